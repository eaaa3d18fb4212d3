library_sources += files('districts.c', 'evaluation.c', 'layers.c', 'periods.c', 'timeline.c', 'verdicts.c')

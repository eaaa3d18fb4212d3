library_sources += files('evaluation.c', 'layers.c', 'periods.c', 'timeline.c', 'verdicts.c')

library_sources += files('fields.c', 'figures.c', 'treatments.c')

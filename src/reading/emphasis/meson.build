library_sources += files('focus.c', 'formula.c')

library_sources += files('compare.c')

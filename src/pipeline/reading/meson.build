library_sources += files('reading.c')

library_sources += files('excess.c')

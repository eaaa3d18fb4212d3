library_sources += files('direction.c', 'patterns.c', 'restating.c')

library_sources += files('growth.c', 'guards.c', 'same_options.c', 'shift.c')

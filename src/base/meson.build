library_sources += files('calendar.c', 'context.c', 'locale.c', 'memory.c', 'random.c', 'sort.c', 'text.c')

library_sources += files('calendar.c', 'context.c', 'memory.c', 'random.c', 'sort.c', 'text.c')

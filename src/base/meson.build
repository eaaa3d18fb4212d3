library_sources += files(
  'calendar.c',
  'context.c',
  'dictionary.c',
  'locale.c',
  'memory.c',
  'name_list.c',
  'random.c',
  'sort.c',
  'text.c',
)

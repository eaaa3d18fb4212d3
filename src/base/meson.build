library_sources += files(
  'calendar.c',
  'context.c',
  'countdown.c',
  'dictionary.c',
  'hash.c',
  'memory.c',
  'name_list.c',
  'processors.c',
  'random.c',
  'secrets.c',
  'sort.c',
  'text.c',
)
subdir('language')
subdir('system')

library_sources += files(
  'days.c',
  'description.c',
  'loading.c',
  'reading.c',
  'selection.c',
  'stacks.c',
  'weighing.c',
)
subdir('harm')

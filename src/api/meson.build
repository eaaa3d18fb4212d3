library_sources += files(
  'arrays.c',
  'task.c',
  'versions.c',
)

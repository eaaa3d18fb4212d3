library_sources += files(
  'days.c',
  'description.c',
  'findings.c',
  'loading.c',
  'precision.c',
  'reading.c',
  'selection.c',
  'ways.c',
  'weighing.c',
)
subdir('harm')
subdir('rows')
subdir('emphasis')
subdir('treatments')

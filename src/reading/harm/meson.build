library_sources += files(
  'categories.c',
  'codes.c',
  'columns.c',
  'evidence.c',
  'finding.c',
  'harm.c',
  'vocabulary.c',
)

library_sources += files(
  'categories.c',
  'columns.c',
  'evidence.c',
  'finding.c',
  'harm.c',
  'schemas.c',
  'vocabulary.c',
)

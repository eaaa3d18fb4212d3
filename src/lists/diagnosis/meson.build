library_sources += files(
  'aspects.c',
  'diagnosis.c',
  'field_aspects.c',
  'phrases.c',
  'years.c',
)

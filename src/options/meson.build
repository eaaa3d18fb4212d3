library_sources += files(
  'config.c',
  'option_table.c',
  'option_values.c',
)

library_dependencies += [
  dependency('libzip', include_type: 'system'),
  compiler.find_library('deflate', has_headers: 'libdeflate.h'),
]

# The build machine's locale sources give the month names, so the program needs no locales.
library_sources += custom_target(
  'locale_months',
  input: 'text/month_names.py',
  output: 'locale_months.h',
  command: [find_program('python3'), '@INPUT@', '/usr/share/i18n/locales', '@OUTPUT@'],
)

library_sources += files(
  'accidents.c',
  'crs/anchor.c',
  'crs/fit.c',
  'crs/frame.c',
  'crs/sample.c',
  'crs/working_crs.c',
  'dates/date_fields.c',
  'dates/date_names.c',
  'dates/date_parts.c',
  'dates/precision.c',
  'dates/times.c',
  'field_choice.c',
  'files/archive.c',
  'files/contents.c',
  'files/layer_reader.c',
  'files/shapes.c',
  'files/source.c',
  'files/table_reader.c',
  'filter.c',
  'gdal_scope.c',
  'input.c',
  'raster.c',
  'roads.c',
  'text/clock.c',
  'text/column_types.c',
  'text/coordinate_columns.c',
  'text/csv.c',
  'text/date_spelling.c',
  'text/dates.c',
  'text/encoding.c',
  'text/grid.c',
  'text/month_names.c',
  'text/numerals.c',
  'text/tables.c',
  'text/weights.c',
  'text/words.c',
  'zones.c',
)

subdir('feeds')
subdir('osm')

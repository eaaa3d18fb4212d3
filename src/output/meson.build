library_dependencies += dependency('spatialite', include_type: 'system')
library_sources += files(
  'additions.c',
  'batch.c',
  'blob_decode.c',
  'blob_encode.c',
  'catalog.c',
  'columns.c',
  'extension.c',
  'geopackage.c',
  'guard.c',
  'inserter.c',
  'output.c',
  'rtree.c',
  'run_table.c',
  'spatialite.c',
  'sql.c',
  'staged_file.c',
  'summary.c',
  'table_writer.c',
)
subdir('view')
subdir('qgis')
subdir('report')
subdir('report/evaluation')
subdir('spreadsheet')

library_dependencies += dependency('xlsxwriter', include_type: 'system')
library_sources += files('csv.c', 'ods.c', 'sheets.c', 'spreadsheet.c', 'xlsx.c')
library_sources += custom_target(
  'spreadsheet_files',
  input: view_queries + result_queries + files(
    'templates/cell.xml',
    'templates/content_start.xml',
    'templates/manifest.xml',
    'templates/meta.xml',
    'templates/settings.xml',
    'templates/sheet_start.xml',
    'templates/sheets.sql',
  ),
  output: 'spreadsheet_files.c',
  command: embed + ['rs_spreadsheet_files', '@INPUT@'],
)

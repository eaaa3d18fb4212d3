# Its compiler flags would put minizip's zip.h before libzip's, on Debian 13.
library_dependencies += dependency('xlsxwriter').partial_dependency(link_args: true, links: true)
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

library_dependencies += dependency('libcurl', version: '>=7.68', include_type: 'system')

library_sources += files(
  'arcgis.c',
  'ckan.c',
  'csv_pages.c',
  'download.c',
  'feature_pages.c',
  'feed.c',
  'gml_pages.c',
  'http.c',
  'ogc_api.c',
  'pages.c',
  'partial.c',
  'record_pages.c',
  'services.c',
  'socrata.c',
  'temp_folder.c',
  'url.c',
  'wfs.c',
)

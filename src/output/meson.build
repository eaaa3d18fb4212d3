library_sources += files('output.c')
subdir('qgis')
subdir('report')

library_sources += files('qgis.c')

library_sources += files('raster.c')

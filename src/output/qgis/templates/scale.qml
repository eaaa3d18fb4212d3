{{! Without a CRS, QGIS reckons the scale as if in degrees. This takes a map 25 cm wide. }}{{#crs_wkt}}@map_scale{{/crs_wkt}}{{^crs_wkt}}(@map_extent_width * 4){{/crs_wkt}}

labelsEnabled="{{labelled}}"{{#widest}}{{#crs_wkt}} hasScaleBasedVisibilityFlag="1" minScale="{{widest}}" maxScale="0"{{/crs_wkt}}{{/widest}}

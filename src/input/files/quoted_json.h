/// GeoJSON whose coordinates are strings, which GDAL would read as no geometry.
#ifndef RS_INPUT_FILES_QUOTED_JSON_H
#define RS_INPUT_FILES_QUOTED_JSON_H

#include <stdbool.h>

/// Blanks out the quotes of numbers in "coordinates" arrays. Returns whether there were any.
bool rs_unquote_coordinates(char *json);

#endif

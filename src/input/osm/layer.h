/// Finds the roads among the layers of an OpenStreetMap extract.
#ifndef RS_INPUT_OSM_LAYER_H
#define RS_INPUT_OSM_LAYER_H

#include "input/files/contents.h"

/// The layer of roads, ready to be read. NULL when this is no such extract, or when `wanted`, the
/// value of --roads-layer, names another layer.
const rs_part *rs_osm_road_part(const rs_contents *catalog, const char *wanted);

#endif

/// What a road's fields say of its form and level, in OpenStreetMap's words or a portal's.
#ifndef RS_INPUT_OSM_FORMS_H
#define RS_INPUT_OSM_FORMS_H

#include "base/table.h"

/// Adds RS_ROAD_ONE_WAY, RS_ROAD_ROUNDABOUT and RS_ROAD_LINK to each row's `forms`.
void rs_read_portal_forms(const rs_table *table, uint8_t *forms);

/// The same from OpenStreetMap's tags. A row's level is 0 on the ground, and below 256.
void rs_read_osm_forms(const rs_table *table, uint32_t highway, uint8_t *forms, uint32_t *levels);

#endif

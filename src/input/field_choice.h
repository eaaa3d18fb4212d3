/// Finds the fields that name a road or a zone, when no option does.
#ifndef RS_INPUT_FIELD_CHOICE_H
#define RS_INPUT_FIELD_CHOICE_H

#include "base/table.h"

/// These give a column, or RS_NONE.
uint32_t rs_choose_road_name(const rs_table *table);
uint32_t rs_choose_zone_name(const rs_table *table);

#endif

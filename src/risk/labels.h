/// Tells a road field that only labels or measures its rows from one that describes the road.
#ifndef RS_RISK_LABELS_H
#define RS_RISK_LABELS_H

#include "base/sort.h"
#include "base/table.h"

/// Whether a field's name says that it is a key, a code or the geometry's own size.
bool rs_is_label_name(const char *name);

/// Whether numbers are row numbers, node numbers, coordinates or the roads' own `lengths`. `order`
/// lists the `count` > 0 rows that have a value, by ascending value.
bool rs_are_labels(const rs_value *values, const rs_keyed *order, size_t count,
                   const double *lengths);

static inline double rs_number_of(rs_value value) {
    return value.type == RS_REAL ? value.real : (double)value.integer;
}

#endif

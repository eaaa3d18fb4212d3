/// Chooses each accident's road.
#ifndef RS_PLACEMENT_SNAPPING_H
#define RS_PLACEMENT_SNAPPING_H

#include "base/sort.h"
#include "options/work.h"
#include "placement/basis.h"
#include "placement/street_fields.h"

/// Set the first four members; rs_snap_accidents fills the rest.
typedef struct {
    const rs_work *work;
    rs_atlas *atlas;
    rs_accidents *accidents;
    bool later;

    rs_pool pool;
    rs_street_fields streets;
    rs_foot *feet;          ///< Per row; RS_NO_FOOT for one that is unusable or too far.
    uint8_t *bases;         ///< Per row, an rs_snap_basis.
    double median_distance; ///< To the nearest street, of the accidents that have one in reach.
    size_t moved;           ///< By their names, off a street that is plainly nearer.
} rs_snapping;

/// Changes no status, and reports nothing.
rs_status rs_snap_accidents(rs_snapping *self);
void rs_snapping_free(rs_snapping *self);

/// Lists the rows in use so that those on one point come together. False when out of memory.
bool rs_list_by_point(const rs_accidents *accidents, rs_pool *pool, rs_keyed **rows, size_t *count);

// The steps that follow it, each in a file of its own.

/// Gives each accident that is coarsely rounded a place drawn on the roads within its cell.
rs_status rs_spread_rounded(rs_snapping *self);
bool rs_is_coarse(const rs_accidents *accidents, size_t row);

/// Says how precise the positions are, and gives the step of most accidents' grid.
rs_status rs_report_precision(const rs_snapping *self, rs_xy *rounding);

/// Excludes the rows on a geocoder's fallback points, and warns of them.
rs_status rs_exclude_fallbacks(rs_snapping *snapping);

#endif

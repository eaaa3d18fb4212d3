/// Puts the accidents on the network, and says what is doubtful about their positions.
#ifndef RS_PLACEMENT_PLACEMENT_H
#define RS_PLACEMENT_PLACEMENT_H

#include "geo/zone_locator.h"
#include "network/events.h"
#include "options/work.h"
#include "reading/dataset.h"

typedef struct {
    const rs_graph *graph;    ///< Without edges when there are no roads.
    rs_zone_locator *locator; ///< NULL without zones.
    rs_pool *pool;            ///< Owns what follows.

    rs_events used, later_used;
    // Per accident row.
    uint32_t *used_of_row; ///< Its place in `used`, or RS_NONE.
    double *distances;
    uint8_t *bases; ///< An rs_snap_basis.
} rs_placement;

/// Set the first three members. It fails when too few accidents are usable.
rs_status rs_place_dataset(const rs_work *work, rs_dataset *data, rs_placement *placement);

/// Lists the largest stacks of accidents, and warns of one that stands out for no known reason.
rs_status rs_report_stacks(const rs_work *work, const rs_accidents *accidents,
                           const rs_events *used, const uint8_t *bases);

// For the files of this folder.

/// Lists the rows in use. `locations` is per row, or NULL without roads. False when out of memory.
bool rs_list_events(const rs_placement *placement, const rs_accidents *all,
                    const rs_location *locations, rs_events *events);

/// Records what became of the rows and their period, and warns or fails when many are unusable.
rs_status rs_account_for_rows(const rs_work *work, const rs_dataset *data,
                              const rs_placement *placement);

#endif

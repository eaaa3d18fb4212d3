/// The cells that a site would have, grown from a junction or from a cell between junctions.
#ifndef RS_RISK_SITES_FOOTPRINT_H
#define RS_RISK_SITES_FOOTPRINT_H

#include "risk/sites/carriageways.h"
#include "risk/sites/junctions.h"
#include "risk/sites/middle.h"

enum {
    RS_MOST_SEED_TWINS = 4
};

/// Where a site starts.
typedef struct {
    uint32_t junction; ///< RS_NONE for a stretch.
    uint32_t cell;     ///< The middle of a stretch.
    rs_xy middle;      ///< It reaches out from here.
    uint32_t twin_count;
    rs_location twins[RS_MOST_SEED_TWINS];
} rs_site_seed;

typedef struct {
    uint32_t cell;
    uint32_t parent; ///< The earlier member that it was reached from, or RS_NONE.
    rs_xy anchor;    ///< Its reach is measured from here.
} rs_footprint_member;

/// Scratch for one thread. Check `pool.failed` after growing.
typedef struct {
    rs_pool pool;
    const rs_layout *layout;
    const rs_junctions *junctions;
    const uint32_t *taken;   ///< Per cell: not RS_NONE where another site lies. May be NULL.
    const double *strengths; ///< Per junction: its accidents to expect. NULL takes them as equal.

    rs_footprint_member *members;
    size_t count, capacity;
    bool *holds; ///< Per cell.
} rs_footprint;

rs_footprint rs_footprint_new(const rs_layout *layout, const rs_junctions *junctions);
void rs_footprint_free(rs_footprint *footprint);

/// The seed of the site at `cell`: its junction, or else a stretch. It has no twins yet.
static inline rs_site_seed rs_seed_at(const rs_cells *cells, const rs_junctions *junctions,
                                      uint32_t cell) {
    uint32_t junction = junctions->of_cell[cell];
    return (rs_site_seed){.junction = junction,
                          .cell = cell,
                          .middle = junction == RS_NONE ? rs_cell_point(cells, cell)
                                                        : junctions->centres[junction]};
}

/// Looks across the median for the seed's other carriageways.
void rs_seed_find_twins(const rs_layout *layout, const rs_junctions *junctions,
                        const rs_segment_index *index, rs_site_seed *seed);

/// Replaces the members with those of the site at `seed`; none if the seed is taken.
void rs_footprint_grow(rs_footprint *footprint, const rs_site_seed *seed, double reach);

#endif

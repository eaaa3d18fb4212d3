/// Divides the road that has accidents into sites: whole junctions, and the stretches between.
#ifndef RS_RISK_SITES_SITES_H
#define RS_RISK_SITES_SITES_H

#include "geo/segment_index.h"
#include "risk/sites/junctions.h"

typedef struct {
    uint32_t cell;
    uint32_t parent; ///< The earlier member of its site that it hangs from, or RS_NONE.
} rs_site_member;

typedef struct {
    uint32_t junction;     ///< The one at its middle; RS_NONE for a stretch.
    uint32_t first, count; ///< Its members.
} rs_site;

/// Every accident lies in one site. Road far from any accident lies in none.
typedef struct {
    rs_pool pool;
    const rs_layout *layout;
    rs_junctions junctions;
    rs_segment_index index; ///< For rs_find_twins.
    rs_site *items;
    size_t count;
    rs_site_member *members;
    uint32_t *of_cell; ///< RS_NONE outside all sites.
} rs_sites;

/// The site whose cells have the highest sum of `values` takes its road first. Free `sites`
/// after a failure too.
rs_status rs_sites_find(const rs_layout *layout, const double *values, rs_sites *sites,
                        rs_context *context);
void rs_sites_free(rs_sites *sites);

#endif

/// Gives each hotspot a `site_id` that lasts from run to run.
#ifndef RS_COMPARE_SITE_IDS_H
#define RS_COMPARE_SITE_IDS_H

#include "compare/result.h"
#include "compare/rows.h"
#include "options/work.h"

/// The layer of every site that was once on the list and is not now.
#define RS_FORMER_HOTSPOTS "hotspots_former"

/// Fills `site_id` in the written hotspots, from `old` where it has the site. `old` may be NULL.
/// With `--previous`, it also writes the former hotspots.
rs_status rs_give_site_ids(const rs_work *work, const rs_stored_layer *hotspots,
                           const rs_result *old, const rs_reprojection *reprojection);

#endif

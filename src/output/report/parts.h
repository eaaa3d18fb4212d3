/// The drawn parts of the report. Each adds to the view's records, once their tables are read.
#ifndef RS_OUTPUT_REPORT_PARTS_H
#define RS_OUTPUT_REPORT_PARTS_H

#include "output/report/layout.h"
#include "output/view/globe.h"
#include "output/view/shapes.h"

/// Adds `city`, which holds one record for each large map, and a map to the `regions`.
rs_status rs_report_add_city_maps(const rs_view *view, const rs_globe *globe);

/// Adds the `spots` of hotspots and corridors with their badges, and the `names` of places.
rs_status rs_report_add_labels(const rs_view *view, const rs_viewport *frame, rs_record *city);

/// Draws the map of one of the `sheets`, and gives that record the map's box.
rs_status rs_report_add_site_map(const rs_view *view, rs_record *site);

/// Adds the site's accidents as `marks`, and the others on its map as `dots`.
rs_status rs_report_add_marks(const rs_view *view, const rs_viewport *frame, rs_layout *layout,
                              rs_record *site);

/// Adds the `streets` of a site's map whose names find room along them.
rs_status rs_report_add_street_names(const rs_view *view, const rs_viewport *frame,
                                     rs_layout *layout, rs_record *site);

/// Adds the charts of each zone, of the backtest and of the K function.
rs_status rs_report_add_charts(const rs_view *view);

#endif

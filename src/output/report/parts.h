/// The drawn parts of the report. Each adds to the view's records, once their tables are read.
#ifndef RS_OUTPUT_REPORT_PARTS_H
#define RS_OUTPUT_REPORT_PARTS_H

#include "output/report/viewport.h"
#include "output/view/grades.h"

/// Adds `city`, which holds one record for each large map, and a map to the `regions`.
rs_status rs_report_add_city_maps(const rs_view *view, const rs_road_grades *grades);

/// Adds the `badges` of the first hotspots and the `names` of places, kept clear of each other.
rs_status rs_report_add_labels(const rs_view *view, const rs_viewport *frame, rs_record *city);

/// Adds `map` to each of the `sites`.
rs_status rs_report_add_site_maps(const rs_view *view, const rs_grades *risk);

/// Adds the charts of each zone, of the backtest and of the K function.
rs_status rs_report_add_charts(const rs_view *view);

#endif

/// The report of `roadspot evaluate`, as one HTML page that needs no other file.
#ifndef RS_OUTPUT_REPORT_EVALUATION_EVALUATION_REPORT_H
#define RS_OUTPUT_REPORT_EVALUATION_EVALUATION_REPORT_H

#include "base/text.h"
#include "output/sql.h"

/// Appends the page, from a database whose layers and `run` table are written.
rs_status rs_evaluation_report_render(sqlite3 *database, rs_buffer *html, rs_context *context);

#endif

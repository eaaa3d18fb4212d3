/// The HTML report.
#ifndef RS_OUTPUT_REPORT_REPORT_H
#define RS_OUTPUT_REPORT_REPORT_H

#include <sqlite3.h>

#include "base/text.h"

/// Appends the whole page for the output that `database` holds.
rs_status rs_report_render(sqlite3 *database, rs_buffer *html, rs_context *context);

#endif

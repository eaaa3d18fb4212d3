#include "output/report/report.h"

rs_status rs_report_render(sqlite3 *database, rs_buffer *html, rs_context *context) {
    (void)database, (void)html, (void)context;
    return RS_OK;
}

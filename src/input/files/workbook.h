/// Workbooks whose times GDAL would drop.
#ifndef RS_INPUT_FILES_WORKBOOK_H
#define RS_INPUT_FILES_WORKBOOK_H

#include "base/text.h"

/// GDAL keeps only the day of a cell shown as `yyyy-mm-dd h:mm`, for it looks for `hh`. For an XLSX
/// `file` with such a format, fills `mended` with a copy that has `hh`; else leaves it empty.
rs_status rs_mend_time_formats(const char *file, const char *path, rs_buffer *mended,
                               rs_context *context);

#endif

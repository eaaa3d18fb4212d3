/// Text tables with any usual separator. GDAL's reader lets one stray quote swallow rows.
#ifndef RS_INPUT_TEXT_CSV_H
#define RS_INPUT_TEXT_CSV_H

#include "base/table.h"
#include "base/text.h"

/// Reads UTF-8 `text`, which it cuts up and the table then points into.
rs_status rs_csv_parse(char *text, const char *path, rs_pool *pool, rs_table *table,
                       rs_context *context);

#endif

/// The lists as a spreadsheet, for readers without QGIS.
#ifndef RS_OUTPUT_SPREADSHEET_SPREADSHEET_H
#define RS_OUTPUT_SPREADSHEET_SPREADSHEET_H

#include <sqlite3.h>

#include "output/staged_file.h"

enum {
    RS_SHEET_COUNT = 6
};

/// The files that `--table PATH` stands for, up to a NULL: the one, or for .csv one for each sheet.
/// `paths` starts as all NULL.
rs_status rs_spreadsheet_paths(const char *path, const char *paths[RS_SHEET_COUNT], rs_pool *pool,
                               rs_context *context);

/// Whether the file in its place is one that we wrote, and that nobody has saved since.
bool rs_spreadsheet_is_ours(const rs_staged_file *file, const rs_context *context, rs_pool *pool);

/// Fills the claimed `files` of those paths from the output that `database` holds.
rs_status rs_spreadsheet_write(sqlite3 *database, const rs_staged_file *files, rs_context *context);

#endif

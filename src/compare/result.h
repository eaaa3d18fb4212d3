/// An output of an earlier run, open for reading.
#ifndef RS_COMPARE_RESULT_H
#define RS_COMPARE_RESULT_H

#include "output/catalog.h"

/// The table that only a merged file has: each region's own `run` table.
#define RS_REGION_RUNS "region_runs"

typedef struct {
    const char *path;
    sqlite3 *database;
    rs_catalog catalog;
    bool merged;
} rs_result;

/// Refuses a file that roadspot did not write, or that is of a newer format. Close the zeroed
/// `result` after a failure too.
rs_status rs_result_open(rs_result *result, const char *path, rs_context *context);
void rs_result_close(rs_result *result);

/// Whether two names, of which `a` may be NULL, are equal or lead to one file.
bool rs_same_file(const char *a, const char *b);

#endif

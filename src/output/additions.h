/// Finds what a user added to an output, so that it is not lost when the output is replaced.
#ifndef RS_OUTPUT_ADDITIONS_H
#define RS_OUTPUT_ADDITIONS_H

#include "output/sql.h"

/// Lists the fields of each table in the table `roadspot_fields`. Call it when all are written.
rs_status rs_additions_prepare(sqlite3 *database, rs_context *context);

/// Sets `added` to the first addition, as in "view top_sites", or to NULL.
rs_status rs_additions_find(sqlite3 *database, const char **added, rs_pool *pool,
                            rs_context *context);

#endif

/// Appends rows to a table, many to a statement.
#ifndef RS_OUTPUT_INSERTER_H
#define RS_OUTPUT_INSERTER_H

#include "output/sql.h"

/// Binds the cells of one row from `position` on, and gives SQLite's result code.
typedef int rs_bind_fn(sqlite3_stmt *statement, int position, const void *data, size_t row);

typedef struct {
    sqlite3_stmt *one, *many;
    size_t rows_in_many;
    int width;
} rs_inserter;

/// Rows have `width` cells. With `numbered`, the table's first column is a key before them that
/// SQLite counts up. Free the zeroed `inserter` after a failure too.
rs_status rs_inserter_start(rs_inserter *inserter, sqlite3 *database, const char *table,
                            size_t width, bool numbered, rs_context *context);

rs_status rs_inserter_add(const rs_inserter *inserter, size_t row_count, rs_bind_fn *bind,
                          const void *data, rs_context *context);

void rs_inserter_free(rs_inserter *inserter);

#endif

#include "output/inserter.h"

#include "base/text.h"

enum {
    CELLS_IN_STATEMENT = 512
};

static rs_status prepare(sqlite3 *database, sqlite3_stmt **statement, const char *table,
                         size_t width, bool numbered, size_t rows, rs_context *context) {
    RS_SCOPED(rs_buffer_free) rs_buffer values = {0};
    for (size_t row = 0; row < rows; row++) {
        rs_buffer_print(&values, "%s(%s", row ? "," : "", numbered ? "NULL" : "?");
        for (size_t cell = numbered ? 0 : 1; cell < width; cell++)
            rs_buffer_append(&values, ",?", 2);
        rs_buffer_append(&values, ")", 1);
    }
    if (values.pool.failed)
        return rs_fail_memory(context);
    // OR FAIL spares SQLite the work of being able to undo half a statement.
    return rs_sql_prepare(database, statement, context, "INSERT OR FAIL INTO \"%w\" VALUES %s",
                          table, rs_buffer_text(&values));
}

rs_status rs_inserter_start(rs_inserter *inserter, sqlite3 *database, const char *table,
                            size_t width, bool numbered, rs_context *context) {
    // A power of two divides the callers' batches without a rest.
    size_t rows = 64;
    while (rows > 1 && rows * width > CELLS_IN_STATEMENT)
        rows /= 2;
    *inserter = (rs_inserter){.rows_in_many = rows, .width = (int)width};
    RS_TRY(prepare(database, &inserter->one, table, width, numbered, 1, context));
    return prepare(database, &inserter->many, table, width, numbered, rows, context);
}

rs_status rs_inserter_add(const rs_inserter *inserter, size_t row_count, rs_bind_fn *bind,
                          const void *data, rs_context *context) {
    for (size_t row = 0; row < row_count;) {
        bool many = row_count - row >= inserter->rows_in_many;
        sqlite3_stmt *statement = many ? inserter->many : inserter->one;
        size_t end = row + (many ? inserter->rows_in_many : 1);
        int result = SQLITE_OK;
        for (int position = 1; row < end && result == SQLITE_OK; position += inserter->width)
            result = bind(statement, position, data, row++);
        RS_TRY(rs_sql_check(sqlite3_db_handle(statement), result, context));
        RS_TRY(rs_sql_apply(statement, NULL, 0, context));
    }
    return RS_OK;
}

void rs_inserter_free(rs_inserter *inserter) {
    rs_sql_finalize(&inserter->one);
    rs_sql_finalize(&inserter->many);
}

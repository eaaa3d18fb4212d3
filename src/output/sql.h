/// SQLite calls whose failures name the file, the cause and the way out.
///
/// Formats are those of sqlite3_mprintf: `"%w"` inside double quotes is a name, `%Q` is text or
/// NULL, and `%lld` takes a long long.
#ifndef RS_OUTPUT_SQL_H
#define RS_OUTPUT_SQL_H

#include <sqlite3.h>

#include "base/context.h"
#include "base/table.h"

typedef enum {
    RS_SQL_READ,
    RS_SQL_PEEK,   ///< As RS_SQL_READ, but ignores a write-ahead log, which may be another file's.
    RS_SQL_UPDATE, ///< Of a file that others may have open.
    RS_SQL_PRIVATE ///< Of a file that is ours alone, so without locks.
} rs_sql_access;

/// Opens an existing file, which messages call `shown`; `path` must not be a link. Reading first
/// undoes what a crashed editor left half made. Close the database after a failure too.
rs_status rs_sql_open(const char *path, const char *shown, rs_sql_access how, sqlite3 **database,
                      rs_context *context);

/// Whether a write-ahead log lies beside the file.
bool rs_sql_has_log(const char *path);

/// The name by which the user knows the file.
const char *rs_sql_name(sqlite3 *database);

/// These accept NULL and suit RS_SCOPED.
void rs_sql_close(sqlite3 **database);
void rs_sql_finalize(sqlite3_stmt **statement);

/// Declares a statement that lasts until the end of the block.
#define RS_STATEMENT(name) RS_SCOPED(rs_sql_finalize) sqlite3_stmt *(name) = NULL

/// RS_OK for SQLITE_OK, SQLITE_ROW and SQLITE_DONE; any other result code is reported.
rs_status rs_sql_check(sqlite3 *database, int result, rs_context *context);

/// Runs one or more statements.
rs_status rs_sql_run(sqlite3 *database, rs_context *context, const char *format, ...);

/// Runs and frees what was built with sqlite3_str_new.
rs_status rs_sql_run_built(sqlite3 *database, sqlite3_str *sql, rs_context *context);

rs_status rs_sql_prepare(sqlite3 *database, sqlite3_stmt **statement, rs_context *context,
                         const char *format, ...);

/// Steps to the next row. It returns false at the end, on a failure, which goes to `status`, and
/// once `status` holds one: `while (rs_sql_next(rows, &status, context)) status = use(rows);`
bool rs_sql_next(sqlite3_stmt *statement, rs_status *status, rs_context *context);

/// Binds `values` in order, runs the statement and resets it.
rs_status rs_sql_apply(sqlite3_stmt *statement, const rs_value *values, size_t count,
                       rs_context *context);

/// The first column of the first row; 0 without a row or for NULL.
rs_status rs_sql_integer(sqlite3 *database, int64_t *value, rs_context *context, const char *format,
                         ...);

/// Whether `table` exists and, unless it is NULL, has `column`.
rs_status rs_sql_has(sqlite3 *database, const char *table, const char *column, bool *found,
                     rs_context *context);

/// A cell of the current row, as stored; a blob gives hex text. Text is copied into `pool`.
rs_value rs_sql_value(sqlite3_stmt *statement, int column, rs_pool *pool);

/// A copy in `pool` of a cell as text, or NULL for NULL.
const char *rs_sql_text(sqlite3_stmt *statement, int column, rs_pool *pool);

/// Gives SQLite's result code. Text is not copied.
static inline int rs_sql_bind(sqlite3_stmt *statement, int position, rs_value value) {
    switch (value.type) {
    case RS_NULL:
        return sqlite3_bind_null(statement, position);
    case RS_INTEGER:
    case RS_BOOLEAN:
        return sqlite3_bind_int64(statement, position, value.integer);
    case RS_REAL:
        return sqlite3_bind_double(statement, position, value.real);
    default:
        return sqlite3_bind_text(statement, position, value.text, -1, SQLITE_STATIC);
    }
}

#endif

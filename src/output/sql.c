#include "output/sql.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "base/system/files.h"
#include "base/text.h"

enum {
    STEPS_BETWEEN_POLLS = 200000,
    BUSY_MILLISECONDS = 2000
};

static void append_escaped(rs_buffer *uri, const char *text) {
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        rs_buffer_print(uri, *at < 128 && isalnum(*at) ? "%c" : "%%%02X", *at);
}

static int poll_cancelled(void *context) {
    return rs_check_cancelled(context) != RS_OK;
}

static bool has_beside(const char *path, const char *suffix) {
    char name[PATH_MAX];
    return snprintf(name, sizeof name, "%s%s", path, suffix) < PATH_MAX && access(name, F_OK) == 0;
}

bool rs_sql_has_log(const char *path) {
    return has_beside(path, "-wal");
}

static const char *parameters_for(const char *path, rs_sql_access how) {
    if (how == RS_SQL_PRIVATE)
        return "mode=rw&nolock=1";
    if (how == RS_SQL_UPDATE || has_beside(path, "-journal"))
        return "mode=rw";
    // A file that is taken as immutable needs no locks, and gains no files beside it.
    return how == RS_SQL_READ && rs_sql_has_log(path) ? "mode=ro" : "mode=ro&immutable=1";
}

rs_status rs_sql_open(const char *path, const char *shown, rs_sql_access how, sqlite3 **database,
                      rs_context *context) {
    RS_SCOPED(rs_buffer_free) rs_buffer uri = {0};
    rs_buffer_print(&uri, rs_path_is_absolute(path) ? "file:" : "file:./");
    append_escaped(&uri, path);
    // SQLite keeps parameters that it does not know, so the name travels with the connection.
    rs_buffer_print(&uri, "?%s&shown=", parameters_for(path, how));
    append_escaped(&uri, shown);
    if (uri.pool.failed)
        return rs_fail_memory(context);

    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
    int result = sqlite3_open_v2(rs_buffer_text(&uri), database, flags, NULL);
    if (result == SQLITE_NOMEM)
        return rs_fail_memory(context);
    if (result != SQLITE_OK) {
        int cause = rs_errno_of(sqlite3_system_errno(*database));
        return rs_fail(context, RS_ERROR_IO, "%s: cannot open it: %s.", shown,
                       cause ? strerror(cause) : sqlite3_errstr(result));
    }
    sqlite3_progress_handler(*database, STEPS_BETWEEN_POLLS, poll_cancelled, context);
    return rs_sql_check(*database, sqlite3_busy_timeout(*database, BUSY_MILLISECONDS), context);
}

const char *rs_sql_name(sqlite3 *database) {
    const char *path = sqlite3_db_filename(database, "main");
    const char *shown = path && *path ? sqlite3_uri_parameter(path, "shown") : NULL;
    return shown ? shown : path && *path ? path : "the database";
}

void rs_sql_close(sqlite3 **database) {
    sqlite3_close_v2(*database);
    *database = NULL;
}

void rs_sql_finalize(sqlite3_stmt **statement) {
    sqlite3_finalize(*statement);
    *statement = NULL;
}

static rs_status fail_disk(sqlite3 *database, int result, rs_context *context) {
    int code = 0;
    sqlite3_file_control(database, "main", SQLITE_FCNTL_LAST_ERRNO, &code);
    int cause = result == SQLITE_FULL ? ENOSPC : rs_errno_of(code);
    bool reading = sqlite3_db_readonly(database, "main") == 1;
    return rs_fail(context, RS_ERROR_IO, "%s: cannot %s it: %s.%s", rs_sql_name(database),
                   reading ? "read" : "write", cause ? strerror(cause) : sqlite3_errstr(result),
                   reading ? "" : "\n  Free some space, or write to another disk.");
}

rs_status rs_sql_check(sqlite3 *database, int result, rs_context *context) {
    switch (result & 0xff) {
    case SQLITE_OK:
    case SQLITE_ROW:
    case SQLITE_DONE:
        return RS_OK;
    case SQLITE_NOMEM:
        return rs_fail_memory(context);
    case SQLITE_FULL:
    case SQLITE_IOERR:
        return fail_disk(database, result, context);
    case SQLITE_BUSY:
        return rs_fail(context, RS_ERROR_IO,
                       "%s: another program is writing to it.\n  Try again when it has finished.",
                       rs_sql_name(database));
    case SQLITE_NOTADB:
    case SQLITE_CORRUPT:
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: it is damaged, or is not a GeoPackage or SpatiaLite file.",
                       rs_sql_name(database));
    default:
        RS_TRY(rs_check_cancelled(context));
        return rs_fail(context, RS_ERROR_IO, "%s: %s.", rs_sql_name(database),
                       sqlite3_errmsg(database));
    }
}

rs_status rs_sql_run_built(sqlite3 *database, sqlite3_str *sql, rs_context *context) {
    char *text = sqlite3_str_finish(sql);
    int result = text ? sqlite3_exec(database, text, NULL, NULL, NULL) : SQLITE_NOMEM;
    sqlite3_free(text);
    return rs_sql_check(database, result, context);
}

rs_status rs_sql_run(sqlite3 *database, rs_context *context, const char *format, ...) {
    sqlite3_str *sql = sqlite3_str_new(database);
    va_list arguments;
    va_start(arguments, format);
    sqlite3_str_vappendf(sql, format, arguments);
    va_end(arguments);
    return rs_sql_run_built(database, sql, context);
}

static int prepare(sqlite3 *database, sqlite3_stmt **statement, const char *format,
                   va_list arguments) {
    char *sql = sqlite3_vmprintf(format, arguments);
    int result = sql ? sqlite3_prepare_v2(database, sql, -1, statement, NULL) : SQLITE_NOMEM;
    sqlite3_free(sql);
    return result;
}

rs_status rs_sql_prepare(sqlite3 *database, sqlite3_stmt **statement, rs_context *context,
                         const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int result = prepare(database, statement, format, arguments);
    va_end(arguments);
    return rs_sql_check(database, result, context);
}

bool rs_sql_next(sqlite3_stmt *statement, rs_status *status, rs_context *context) {
    if (*status != RS_OK)
        return false;
    int result = sqlite3_step(statement);
    *status = rs_sql_check(sqlite3_db_handle(statement), result, context);
    return result == SQLITE_ROW;
}

rs_status rs_sql_apply(sqlite3_stmt *statement, const rs_value *values, size_t count,
                       rs_context *context) {
    int result = SQLITE_OK;
    for (size_t i = 0; i < count && result == SQLITE_OK; i++)
        result = rs_sql_bind(statement, (int)i + 1, values[i]);
    if (result == SQLITE_OK)
        result = sqlite3_step(statement);
    rs_status status = rs_sql_check(sqlite3_db_handle(statement), result, context);
    sqlite3_reset(statement);
    return status;
}

rs_status rs_sql_integer(sqlite3 *database, int64_t *value, rs_context *context, const char *format,
                         ...) {
    RS_STATEMENT(query);
    va_list arguments;
    va_start(arguments, format);
    int result = prepare(database, &query, format, arguments);
    va_end(arguments);
    rs_status status = rs_sql_check(database, result, context);
    *value = rs_sql_next(query, &status, context) ? sqlite3_column_int64(query, 0) : 0;
    return status;
}

rs_status rs_sql_has(sqlite3 *database, const char *table, const char *column, bool *found,
                     rs_context *context) {
    int64_t count = 0;
    rs_status status = rs_sql_integer(
        database, &count, context,
        "SELECT count(*) FROM pragma_table_info(%Q) WHERE name = ifnull(%Q, name) COLLATE NOCASE",
        table, column);
    *found = count > 0;
    return status;
}

const char *rs_sql_text(sqlite3_stmt *statement, int column, rs_pool *pool) {
    if (sqlite3_column_type(statement, column) == SQLITE_NULL)
        return NULL;
    const char *text = (const char *)sqlite3_column_text(statement, column);
    pool->failed |= !text;
    return text ? rs_text_copy(pool, text) : NULL;
}

static const char *hex_text(sqlite3_stmt *statement, int column, rs_pool *pool) {
    const unsigned char *bytes = sqlite3_column_blob(statement, column);
    size_t size = bytes ? (size_t)sqlite3_column_bytes(statement, column) : 0;
    char *text = RS_NEW(pool, char, 2 * size + 1);
    for (size_t i = 0; text && i < 2 * size; i++)
        text[i] = "0123456789ABCDEF"[i % 2 ? bytes[i / 2] % 16 : bytes[i / 2] / 16];
    return text;
}

rs_value rs_sql_value(sqlite3_stmt *statement, int column, rs_pool *pool) {
    switch (sqlite3_column_type(statement, column)) {
    case SQLITE_INTEGER:
        return rs_integer(sqlite3_column_int64(statement, column));
    case SQLITE_FLOAT:
        return rs_real(sqlite3_column_double(statement, column));
    case SQLITE_TEXT:
        return rs_text(rs_sql_text(statement, column, pool));
    case SQLITE_BLOB:
        return rs_text(hex_text(statement, column, pool));
    default:
        return rs_null();
    }
}

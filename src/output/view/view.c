#include "output/view/view.h"

static bool in_degrees(const rs_crs *crs) {
    return crs->wkt && strncmp(crs->wkt, "GEOG", 4) == 0;
}

static void translate_in_sql(sqlite3_context *call, int count, sqlite3_value **arguments) {
    RS_SCRATCH(scratch);
    const char **texts = RS_NEW(&scratch, const char *, (size_t)count + 1);
    for (int i = 0; texts && i < count; i++)
        texts[i] = (const char *)sqlite3_value_text(arguments[i]);
    const rs_context *context = sqlite3_user_data(call);
    const char *said = NULL;
    if (texts && texts[0])
        said = count > 1 ? rs_say_with(context->language, &scratch, texts[0], texts + 1)
                         : rs_translate(context->language, texts[0]);
    if (scratch.failed)
        sqlite3_result_error_nomem(call);
    else
        sqlite3_result_text(call, said, -1, SQLITE_TRANSIENT);
}

static void format_in_sql(sqlite3_context *call, int count, sqlite3_value **arguments) {
    (void)count;
    RS_SCRATCH(scratch);
    const rs_language *language = ((const rs_context *)sqlite3_user_data(call))->language;
    double number = sqlite3_value_double(arguments[0]);
    const char *value = (const char *)sqlite3_value_text(arguments[0]);
    const char *format = (const char *)sqlite3_value_text(arguments[1]), *text = NULL;
    if (value && format)
        text = strcmp(format, "date") == 0 ? rs_local_date(language, value, &scratch)
                                           : rs_format_number(language, number, format, &scratch);
    if (scratch.failed)
        sqlite3_result_error_nomem(call);
    else
        sqlite3_result_text(call, text, -1, SQLITE_TRANSIENT);
}

static rs_status add_functions(const rs_view *view) {
    const int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC;
    int result = sqlite3_create_function(view->database, "_", -1, flags, view->context,
                                         translate_in_sql, NULL, NULL);
    if (result == SQLITE_OK)
        result = sqlite3_create_function(view->database, "local", 2, flags, view->context,
                                         format_in_sql, NULL, NULL);
    return rs_sql_check(view->database, result, view->context);
}

rs_status rs_view_start(rs_view *view) {
    const rs_catalog *catalog = &view->catalog;
    RS_TRY(add_functions(view));
    RS_TRY(rs_catalog_read(view->database, &view->catalog, view->context));
    rs_record *root = view->root = rs_record_new(&view->pool, NULL);
    for (size_t i = 0; i < catalog->layer_count; i++) {
        const char *name = rs_text_format(&view->pool, "has_%s", catalog->layers[i].name);
        if (name)
            rs_record_set(root, name, rs_integer(true));
    }
    rs_record_set(root, "spatialite", rs_integer(catalog->spatialite));
    rs_record_set(root, "degrees", rs_integer(in_degrees(&catalog->crs)));
    rs_record_set(root, "language", rs_text(rs_language_code(view->context->language)));
    return rs_view_values(view, "facts", root);
}

void rs_view_free(rs_view *view) {
    rs_catalog_free(&view->catalog);
    rs_pool_free(&view->pool);
}

static rs_status bind_fields(const rs_view *view, const rs_record *record, sqlite3_stmt *rows) {
    for (int i = 1; i <= sqlite3_bind_parameter_count(rows); i++) {
        const rs_field *field = rs_record_find(record, sqlite3_bind_parameter_name(rows, i) + 1);
        RS_TRY(rs_sql_check(view->database, rs_sql_bind(rows, i, field ? field->value : rs_null()),
                            view->context));
    }
    return RS_OK;
}

rs_status rs_view_prepare(const rs_view *view, const char *query, const rs_record *record,
                          sqlite3_stmt **rows) {
    RS_SCOPED(rs_buffer_free) rs_buffer sql = {0};
    RS_TRY(rs_template_render(view->files, query, record, &sql, view->context));
    RS_TRY(rs_sql_prepare(view->database, rows, view->context, "%s", rs_buffer_text(&sql)));
    return bind_fields(view, record, *rows);
}

/// Puts each row in a new record of `list`, or without one on `record` itself.
static rs_status read_rows(const rs_view *view, sqlite3_stmt *rows, rs_record *record,
                           const char *list) {
    rs_pool *pool = record->pool;
    size_t count = (size_t)sqlite3_column_count(rows);
    const char **names = RS_NEW(pool, const char *, count);
    for (size_t i = 0; names && i < count; i++) {
        const char *name = sqlite3_column_name(rows, (int)i);
        if (!name)
            return rs_fail_memory(view->context);
        names[i] = rs_text_copy(pool, name);
    }
    rs_status status = RS_OK;
    while (names && !pool->failed && rs_sql_next(rows, &status, view->context)) {
        rs_record *item = list ? rs_record_append(record, list) : record;
        for (size_t i = 0; i < count; i++)
            rs_record_set(item, names[i], rs_sql_value(rows, (int)i, pool));
    }
    return pool->failed ? rs_fail_memory(view->context) : status;
}

rs_status rs_view_list(const rs_view *view, const char *query, rs_record *record) {
    RS_STATEMENT(rows);
    return rs_view_list_again(view, query, &rows, record);
}

rs_status rs_view_list_again(const rs_view *view, const char *query, sqlite3_stmt **kept,
                             rs_record *record) {
    if (*kept) {
        RS_TRY(rs_sql_check(view->database, sqlite3_reset(*kept), view->context));
        RS_TRY(bind_fields(view, record, *kept));
    } else {
        RS_TRY(rs_view_prepare(view, query, record, kept));
    }
    return read_rows(view, *kept, record, query);
}

rs_status rs_view_values(const rs_view *view, const char *query, rs_record *record) {
    RS_STATEMENT(rows);
    RS_TRY(rs_view_prepare(view, query, record, &rows));
    return read_rows(view, rows, record, NULL);
}

void rs_record_set_box(rs_record *record, rs_box box) {
    rs_record_set(record, "west", rs_real(box.low.x));
    rs_record_set(record, "south", rs_real(box.low.y));
    rs_record_set(record, "east", rs_real(box.high.x));
    rs_record_set(record, "north", rs_real(box.high.y));
}

rs_box rs_record_box(const rs_record *record) {
    return (rs_box){{rs_record_number(record, "west"), rs_record_number(record, "south")},
                    {rs_record_number(record, "east"), rs_record_number(record, "north")}};
}

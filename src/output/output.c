#include "output/output.h"

#include <stdlib.h>

#include "output/additions.h"
#include "output/guard.h"
#include "output/qgis/qgis.h"
#include "output/report/evaluation/evaluation_report.h"
#include "output/report/report.h"
#include "output/spreadsheet/spreadsheet.h"
#include "output/table_writer.h"

enum {
    REPORT,
    TABLES,
    COMPANION_COUNT = TABLES + RS_SHEET_COUNT
};

struct rs_output {
    rs_staged_file file;
    rs_staged_file companions[COMPANION_COUNT]; ///< One that is not wanted has no `path`.
    rs_pool pool;
    bool overwrite;
    rs_store store;
};

// Nobody sees the file before it is whole, so it needs no journal, and one sync at the end.
static const char settings[] = "PRAGMA page_size = 16384; PRAGMA journal_mode = OFF;"
                               "PRAGMA synchronous = OFF; PRAGMA locking_mode = EXCLUSIVE; BEGIN";

static rs_status locate(rs_staged_file *file, const char *path, const rs_output_request *request,
                        rs_context *context) {
    RS_TRY(rs_staged_file_locate(file, path, context));
    for (size_t i = 0; i < request->input_count; i++)
        RS_TRY(rs_guard_input(file, request->inputs[i], context));
    return RS_OK;
}

static rs_status guard(const rs_output *output, rs_context *context) {
    RS_TRY(rs_guard_database(&output->file, output->overwrite, context));
    for (size_t i = 0; i < COMPANION_COUNT; i++)
        if (output->companions[i].path)
            RS_TRY((i == REPORT ? rs_guard_report : rs_guard_table)(&output->companions[i],
                                                                    output->overwrite, context));
    return RS_OK;
}

static rs_status locate_companion(rs_output *output, size_t which, const char *path,
                                  const rs_output_request *request, rs_context *context) {
    const rs_staged_file *report = &output->companions[REPORT];
    rs_staged_file *file = &output->companions[which];
    RS_TRY(locate(file, path, request, context));
    bool is_output = strcmp(file->target, output->file.target) == 0;
    if (is_output || (which != REPORT && report->path && strcmp(file->target, report->target) == 0))
        return rs_fail(context, RS_ERROR_USAGE,
                       "%s: it is both the %s and the %s.\n  Give each its own name.", path,
                       is_output ? "output" : "report", which == REPORT ? "report" : "table");
    return RS_OK;
}

static rs_status claim(rs_output *output, const rs_output_request *request, rs_context *context) {
    const char *paths[COMPANION_COUNT] = {[REPORT] = request->report};
    if (request->table)
        RS_TRY(rs_spreadsheet_paths(request->table, paths + TABLES, &output->pool, context));
    RS_TRY(locate(&output->file, request->path, request, context));
    for (size_t i = 0; i < COMPANION_COUNT; i++)
        if (paths[i])
            RS_TRY(locate_companion(output, i, paths[i], request, context));
    RS_TRY(guard(output, context));
    RS_TRY(rs_staged_file_claim(&output->file, context));
    for (size_t i = 0; i < COMPANION_COUNT; i++)
        if (paths[i])
            RS_TRY(rs_staged_file_claim(&output->companions[i], context));
    return RS_OK;
}

static rs_status start_store(rs_store *store, const rs_staged_file *file, rs_context *context) {
    store->format =
        sqlite3_strlike("%.sqlite", file->path, 0) == 0 ? &rs_spatialite : &rs_geopackage;
    store->file = file;
    store->srs_id = RS_SRS_UNDEFINED;
    RS_TRY(rs_sql_open(file->temporary, file->path, RS_SQL_PRIVATE, &store->database, context));
    // The triggers are for later editors. We fill the indexes and the counts ourselves.
    int result = sqlite3_db_config(store->database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    RS_TRY(rs_sql_check(store->database, result, context));
    RS_TRY(rs_sql_run(store->database, context, settings));
    return store->format->start(store, context);
}

rs_status rs_output_open(const rs_output_request *request, rs_output **output,
                         rs_context *context) {
    *output = NULL;
    rs_output *opened = calloc(1, sizeof *opened);
    if (!opened)
        return rs_fail_memory(context);
    opened->overwrite = request->overwrite;
    rs_status status = claim(opened, request, context);
    if (status == RS_OK)
        status = start_store(&opened->store, &opened->file, context);
    if (status == RS_OK)
        *output = opened;
    else
        rs_output_free(opened);
    return status;
}

rs_status rs_output_set_crs(rs_output *output, const rs_crs *crs, rs_context *context) {
    if (!crs->wkt)
        return RS_OK;
    bool epsg = crs->authority && sqlite3_stricmp(crs->authority, "EPSG") == 0;
    output->store.srs_id = epsg ? crs->code : RS_SRS_CUSTOM;
    rs_crs complete = {.wkt = crs->wkt,
                       .name = crs->name ? crs->name : "unnamed",
                       .authority = crs->authority ? crs->authority : "NONE",
                       .code = crs->authority ? crs->code : RS_SRS_CUSTOM};
    return output->store.format->add_crs(&output->store, &complete, context);
}

rs_status rs_output_write(rs_output *output, const rs_layer *layer, rs_context *context) {
    RS_SCOPED(rs_table_writer_free) rs_table_writer writer = {0};
    RS_TRY(rs_table_writer_start(&writer, &output->store, layer, context));
    RS_TRY(rs_table_writer_add(&writer, layer, context));
    return rs_table_writer_finish(&writer, context);
}

sqlite3 *rs_output_database(rs_output *output) {
    return output->store.database;
}

const rs_store *rs_output_store(const rs_output *output) {
    return &output->store;
}

static rs_status write_report(const rs_output *output, rs_context *context) {
    RS_SCOPED(rs_buffer_free) rs_buffer html = {0};
    sqlite3 *database = output->store.database;
    bool evaluated = false;
    RS_TRY(rs_sql_has(database, "effects", "effect", &evaluated, context));
    RS_TRY((evaluated ? rs_evaluation_report_render : rs_report_render)(database, &html, context));
    if (html.pool.failed)
        return rs_fail_memory(context);
    return rs_staged_file_write(&output->companions[REPORT], html.bytes, html.length, context);
}

static rs_status write_companions(const rs_output *output, rs_context *context) {
    if (output->companions[REPORT].path)
        RS_TRY(write_report(output, context));
    if (output->companions[TABLES].path)
        RS_TRY(rs_spreadsheet_write(output->store.database, output->companions + TABLES, context));
    for (size_t i = 0; i < COMPANION_COUNT; i++)
        if (output->companions[i].path)
            RS_TRY(rs_staged_file_sync(&output->companions[i], context));
    return RS_OK;
}

rs_status rs_output_commit(rs_output *output, rs_context *context) {
    rs_store *store = &output->store;
    RS_TRY(rs_qgis_add(store->database, output->file.target, store->format->spatialite, context));
    RS_TRY(write_companions(output, context));
    RS_TRY(rs_additions_prepare(store->database, context));
    RS_TRY(rs_sql_run(store->database, context, "COMMIT"));
    store->format->close(store);
    RS_TRY(rs_staged_file_sync(&output->file, context));

    // A long run gave others time to open the old file, or to put their own in its place.
    RS_TRY(rs_check_cancelled(context));
    RS_TRY(guard(output, context));
    RS_TRY(rs_guard_clear_journals(&output->file, context));
    // The database goes last, so that a failure always leaves the earlier one.
    for (size_t i = 0; i < COMPANION_COUNT; i++)
        if (output->companions[i].path)
            RS_TRY(rs_staged_file_publish(&output->companions[i], context));
    return rs_staged_file_publish(&output->file, context);
}

void rs_output_free(rs_output *output) {
    if (!output)
        return;
    if (output->store.format)
        output->store.format->close(&output->store);
    for (size_t i = 0; i < COMPANION_COUNT; i++)
        rs_staged_file_free(&output->companions[i]);
    rs_staged_file_free(&output->file);
    rs_pool_free(&output->pool);
    free(output);
}

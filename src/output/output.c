#include "output/output.h"

#include <stdlib.h>

#include "output/additions.h"
#include "output/guard.h"
#include "output/qgis/qgis.h"
#include "output/report/evaluation/evaluation_report.h"
#include "output/report/report.h"
#include "output/table_writer.h"

struct rs_output {
    rs_staged_file file, report; ///< The report's `path` is NULL when there is none.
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
    return output->report.path ? rs_guard_report(&output->report, output->overwrite, context)
                               : RS_OK;
}

static rs_status claim(rs_output *output, const rs_output_request *request, rs_context *context) {
    RS_TRY(locate(&output->file, request->path, request, context));
    if (request->report) {
        RS_TRY(locate(&output->report, request->report, request, context));
        if (strcmp(output->report.target, output->file.target) == 0)
            return rs_fail(context, RS_ERROR_USAGE,
                           "%s: it is both the output and the report.\n  Give each its own name.",
                           request->report);
    }
    RS_TRY(guard(output, context));
    RS_TRY(rs_staged_file_claim(&output->file, context));
    return request->report ? rs_staged_file_claim(&output->report, context) : RS_OK;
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
    RS_TRY(rs_staged_file_write(&output->report, html.bytes, html.length, context));
    return rs_staged_file_sync(&output->report, context);
}

rs_status rs_output_commit(rs_output *output, rs_context *context) {
    rs_store *store = &output->store;
    RS_TRY(rs_qgis_add(store->database, output->file.path, store->format->spatialite, context));
    if (output->report.path)
        RS_TRY(write_report(output, context));
    RS_TRY(rs_additions_prepare(store->database, context));
    RS_TRY(rs_sql_run(store->database, context, "COMMIT"));
    store->format->close(store);
    RS_TRY(rs_staged_file_sync(&output->file, context));

    // A long run gave others time to open the old file, or to put their own in its place.
    RS_TRY(rs_check_cancelled(context));
    RS_TRY(guard(output, context));
    RS_TRY(rs_guard_clear_journals(&output->file, context));
    // The database goes last, so that a failure always leaves the earlier one.
    if (output->report.path)
        RS_TRY(rs_staged_file_publish(&output->report, context));
    return rs_staged_file_publish(&output->file, context);
}

void rs_output_free(rs_output *output) {
    if (!output)
        return;
    if (output->store.format)
        output->store.format->close(&output->store);
    rs_staged_file_free(&output->report);
    rs_staged_file_free(&output->file);
    free(output);
}

#include "compare/result.h"

#include <errno.h>

#include "base/system/files.h"
#include "output/output.h"

static rs_status open_database(rs_result *result, rs_context *context) {
    RS_SCRATCH(scratch);
    const char *real = rs_file_look(result->path, &(rs_file_facts){0})
                           ? rs_path_resolve(result->path, &scratch)
                           : NULL;
    if (scratch.failed)
        return rs_fail_memory(context);
    if (!real)
        return rs_fail(context, RS_ERROR_IO, "%s: cannot open it: %s.", result->path,
                       strerror(errno));
    RS_TRY(rs_sql_open(real, result->path, RS_SQL_READ, &result->database, context));
    // Tables are read once from start to end, and a merge keeps many files open.
    return rs_sql_run(result->database, context, "PRAGMA cache_size = 16");
}

rs_status rs_result_open(rs_result *result, const char *path, rs_context *context) {
    result->path = path;
    RS_TRY(open_database(result, context));
    int64_t version = 0;
    RS_TRY(rs_catalog_format_version(result->database, &version, context));
    if (version < 1)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: roadspot did not write it.\n  Give an output of `roadspot run`.", path);
    if (version > RS_FORMAT_VERSION)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: a newer roadspot wrote it, in format %lld, and this one reads up to "
                       "format %d.\n  Upgrade roadspot.",
                       path, (long long)version, RS_FORMAT_VERSION);
    RS_TRY(rs_catalog_read(result->database, &result->catalog, context));
    result->merged = rs_catalog_find(&result->catalog, RS_REGION_RUNS) != NULL;
    return RS_OK;
}

void rs_result_close(rs_result *result) {
    rs_catalog_free(&result->catalog);
    rs_sql_close(&result->database);
}

bool rs_same_file(const char *a, const char *b) {
    rs_file_facts file;
    return a && (strcmp(a, b) == 0 || (rs_file_look(a, &file) && rs_names_file(b, &file)));
}

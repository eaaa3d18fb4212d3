#include "output/guard.h"

#include <errno.h>
#include <fcntl.h>
#include <strings.h>
#include <unistd.h>

#include "base/system/files.h"
#include "base/text.h"
#include "output/additions.h"
#include "output/catalog.h"
#include "output/spreadsheet/spreadsheet.h"

enum {
    SQLITE_RESERVED_BYTE = 0x40000001, ///< Locked by whoever has begun to write.
    REPORT_HEAD = 4096
};

static const char report_mark[] = "<meta name=\"generator\" content=\"roadspot";
static const char *const journal_suffixes[] = {"-wal", "-shm", "-journal"};
static const char *const sidecar_suffixes[] = {
    ".shp", ".shx", ".dbf", ".prj", ".cpg", ".qix", ".sbn", ".sbx", ".csvt", ".tab", ".dat",
    ".map", ".id",  ".ind", ".mif", ".mid", ".gfs", ".xsd", ".tfw", ".hdr",  ".ovr", ".aux.xml"};

/// Whether `file` is the first `length` bytes of `base` with one of the suffixes, in either case.
static bool is_beside(const char *base, size_t length, const char *const *suffixes, size_t count,
                      const rs_file_facts *file, rs_pool *pool) {
    for (size_t i = 0; i < count; i++) {
        char *path = rs_text_format(pool, "%.*s%s", (int)length, base, suffixes[i]);
        if (rs_names_file(path, file))
            return true;
        for (size_t at = length; path && path[at]; at++)
            path[at] = (char)(path[at] >= 'a' ? path[at] - 'a' + 'A' : path[at]);
        if (rs_names_file(path, file))
            return true;
    }
    return false;
}

/// GDAL also takes names that hold a path: /vsizip/a.zip/roads.shp, GPKG:a.gpkg:roads.
static bool is_named_within(const char *input, const rs_file_facts *file, rs_pool *pool) {
    size_t driver = strcspn(input, ":/"); // One letter is a drive.
    const char *start = input[driver] == ':' && driver > 1 ? input + driver + 1 : input;
    while (strncmp(start, "/vsi", 4) == 0 && strchr(start + 1, '/'))
        start = strchr(start + 1, '/') + 1;
    start += strspn(start, "{\"");
    for (const char *end = start; *end; end++)
        if (strchr("/:}\"", end[1]) &&
            rs_names_file(rs_text_format(pool, "%.*s", (int)(end + 1 - start), start), file))
            return true;
    return false;
}

static bool is_part_of(const char *input, const rs_staged_file *file, const rs_file_facts *old,
                       rs_pool *pool) {
    const char *dot = strrchr(input, '.'), *name = strrchr(file->target, '/');
    size_t length = strlen(input);
    size_t stem = dot && !strchr(dot, '/') ? (size_t)(dot - input) : length;
    if (rs_names_file(input, old) || is_named_within(input, old, pool) ||
        is_beside(input, stem, sidecar_suffixes, RS_COUNT(sidecar_suffixes), old, pool) ||
        is_beside(input, length, sidecar_suffixes, RS_COUNT(sidecar_suffixes), old, pool) ||
        is_beside(input, length, journal_suffixes, RS_COUNT(journal_suffixes), old, pool))
        return true;
    // A folder of shapefiles is one input.
    const char *base = rs_text_format(pool, "%s%s", input, name);
    dot = base ? strrchr(base, '.') : NULL;
    return dot && is_beside(base, (size_t)(dot - base), sidecar_suffixes,
                            RS_COUNT(sidecar_suffixes), old, pool);
}

rs_status rs_guard_input(const rs_staged_file *file, const char *input, rs_context *context) {
    RS_SCRATCH(scratch);
    rs_file_facts old;
    if (input && rs_file_look(file->target, &old) && is_part_of(input, file, &old, &scratch))
        return rs_fail(context, RS_ERROR_IO,
                       "%s: writing it would replace the input %s.\n  Choose another name.",
                       file->path, input);
    return scratch.failed ? rs_fail_memory(context) : RS_OK;
}

/// Sets `objection` to NULL for a file that is wholly ours.
typedef rs_status recognise_fn(const rs_staged_file *file, const char **objection, rs_pool *pool,
                               rs_context *context);

static rs_status look_into_database(const rs_staged_file *file, rs_sql_access how,
                                    const char **objection, rs_pool *pool, rs_context *context) {
    RS_SCOPED(rs_sql_close) sqlite3 *database = NULL;
    RS_TRY(rs_sql_open(file->target, file->path, how, &database, context));
    int64_t version = 0;
    rs_status status = rs_catalog_format_version(database, &version, context);
    if (version > 0) {
        const char *added = NULL;
        status = rs_additions_find(database, &added, pool, context);
        *objection = added ? rs_text_format(pool, "roadspot did not write its %s", added) : NULL;
        status = pool->failed ? rs_fail_memory(context) : status;
    }
    // That a file cannot be read as a database is an answer, not a failure.
    return status == RS_ERROR_MEMORY || status == RS_ERROR_CANCELLED ? status : RS_OK;
}

/// A write-ahead log cannot make a file ours, but may hold what was saved in QGIS before a crash.
static rs_status recognise_database(const rs_staged_file *file, const char **objection,
                                    rs_pool *pool, rs_context *context) {
    RS_TRY(look_into_database(file, RS_SQL_PEEK, objection, pool, context));
    if (*objection || !rs_sql_has_log(file->target))
        return RS_OK;
    return look_into_database(file, RS_SQL_READ, objection, pool, context);
}

static rs_status recognise_report(const rs_staged_file *file, const char **objection, rs_pool *pool,
                                  rs_context *context) {
    (void)pool;
    int descriptor = open(file->target, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return rs_fail(context, RS_ERROR_IO, "%s: cannot open it: %s.", file->path,
                       strerror(errno));
    char head[REPORT_HEAD];
    ssize_t length = read(descriptor, head, sizeof head);
    close(descriptor);
    if (length > 0 && memmem(head, (size_t)length, report_mark, strlen(report_mark)))
        *objection = NULL;
    return RS_OK;
}

static rs_status recognise_table(const rs_staged_file *file, const char **objection, rs_pool *pool,
                                 rs_context *context) {
    *objection = rs_spreadsheet_is_ours(file, context, pool)
                     ? NULL
                     : "roadspot did not write it, or another program has saved it since";
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}

static rs_status guard_file(const rs_staged_file *file, bool overwrite, recognise_fn *recognise,
                            rs_context *context) {
    rs_file_facts old;
    if (!rs_file_look(file->target, &old))
        return RS_OK;
    if (!old.is_plain)
        return rs_fail(context, RS_ERROR_IO, "%s: it is %s.\n  Give the name of a file to write.",
                       file->path, old.is_folder ? "a folder" : "not a plain file");
    if (overwrite)
        return RS_OK;
    RS_SCRATCH(scratch);
    const char *objection = "roadspot did not write it";
    RS_TRY(recognise(file, &objection, &scratch, context));
    if (!objection && !old.is_read_only)
        return RS_OK;
    return rs_fail(context, RS_ERROR_IO,
                   "%s: it exists, and %s.\n  Choose another name, or replace it with --overwrite.",
                   file->path, objection ? objection : "is read-only");
}

rs_status rs_guard_database(const rs_staged_file *file, bool overwrite, rs_context *context) {
    RS_SCRATCH(scratch);
    const char *shared_memory = rs_text_format(&scratch, "%s-shm", file->target);
    if (!shared_memory)
        return rs_fail_memory(context);
    // QGIS edits in write-ahead mode, in which every connection keeps a lock on the -shm file.
    if (rs_file_is_locked(shared_memory, 0, 0) ||
        rs_file_is_locked(file->target, SQLITE_RESERVED_BYTE, 1))
        return rs_fail(context, RS_ERROR_IO,
                       "%s: another program, such as QGIS, has it open for editing.\n"
                       "  Close it there, or choose another name.",
                       file->path);
    return guard_file(file, overwrite, recognise_database, context);
}

rs_status rs_guard_report(const rs_staged_file *file, bool overwrite, rs_context *context) {
    return guard_file(file, overwrite, recognise_report, context);
}

rs_status rs_guard_table(const rs_staged_file *file, bool overwrite, rs_context *context) {
    return guard_file(file, overwrite, recognise_table, context);
}

/// Fails only when the old file is in use: one that is missing or damaged has nothing to keep.
static rs_status apply_journals(const rs_staged_file *file, rs_context *context) {
    RS_SCOPED(rs_sql_close) sqlite3 *database = NULL;
    rs_status status = rs_sql_open(file->target, file->path, RS_SQL_UPDATE, &database, context);
    if (status == RS_OK)
        status = rs_sql_run(database, context,
                            "SELECT 1 FROM sqlite_master LIMIT 1; PRAGMA journal_mode = DELETE");
    int result = sqlite3_errcode(database);
    bool matters = status == RS_ERROR_MEMORY || result == SQLITE_BUSY || result == SQLITE_FULL;
    return matters ? status : RS_OK;
}

rs_status rs_guard_clear_journals(const rs_staged_file *file, rs_context *context) {
    RS_SCRATCH(scratch);
    const char *journals[RS_COUNT(journal_suffixes)];
    bool found = false;
    for (size_t i = 0; i < RS_COUNT(journals); i++) {
        journals[i] = rs_text_format(&scratch, "%s%s", file->target, journal_suffixes[i]);
        if (!journals[i])
            return rs_fail_memory(context);
        found |= access(journals[i], F_OK) == 0;
    }
    if (!found)
        return RS_OK;
    RS_TRY(apply_journals(file, context));
    for (size_t i = 0; i < RS_COUNT(journals); i++)
        if (unlink(journals[i]) != 0 && errno != ENOENT)
            return rs_fail(context, RS_ERROR_IO,
                           "%s: cannot remove %s, which would damage the new file: %s.\n"
                           "  Remove it, or choose another name.",
                           file->path, journals[i], strerror(errno));
    return RS_OK;
}

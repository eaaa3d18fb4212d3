#include "output/spreadsheet/spreadsheet.h"

#include <cpl_vsi.h>
#include <strings.h>

#include "input/gdal_scope.h"
#include "output/spreadsheet/sheets.h"
#include "output/view/globe.h"

enum {
    MARKED_PART_SIZE = 4096
};

extern const rs_file rs_spreadsheet_files[];

/// Another program that saves a workbook puts its own name in place of the `mark` in `part`.
typedef struct {
    const char *ending, *part, *mark;
    rs_sheet_writer *write;
} format;

static const format formats[] = {
    {".xlsx", "docProps/core.xml", "<cp:lastModifiedBy>roadspot<", rs_write_xlsx},
    {".ods", "meta.xml", "<meta:generator>roadspot", rs_write_ods},
    {".csv", NULL, NULL, rs_write_csv}};

static const format *format_of(const char *path) {
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < RS_COUNT(formats); i++)
        if (strcasecmp(ending, formats[i].ending) == 0)
            return &formats[i];
    return NULL;
}

rs_status rs_spreadsheet_paths(const char *path, const char *paths[RS_SHEET_COUNT], rs_pool *pool,
                               rs_context *context) {
    const format *kind = format_of(path);
    if (!kind)
        return rs_fail(context, RS_ERROR_USAGE,
                       "%s: --table cannot tell the format from this name.\n"
                       "  End it in .xlsx, .ods or .csv.",
                       path);
    const char *ending = strrchr(path, '.');
    paths[0] = path;
    for (size_t i = 1; !kind->part && i < RS_SHEET_COUNT; i++)
        paths[i] =
            rs_text_format(pool, "%.*s-%s%s", (int)(ending - path), path, rs_sheet_ids[i], ending);
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}

bool rs_spreadsheet_is_ours(const rs_staged_file *file, const rs_context *context, rs_pool *pool) {
    RS_GDAL_SCOPE(scope);
    const format *kind = format_of(file->path);
    const char *source = kind->part
                             ? rs_text_format(pool, "/vsizip/{%s}/%s", file->target, kind->part)
                             : file->target;
    VSILFILE *stream = source ? VSIFOpenL(source, "rb") : NULL;
    if (!stream)
        return false;
    char head[MARKED_PART_SIZE];
    head[VSIFReadL(head, 1, sizeof head - 1, stream)] = '\0';
    (void)VSIFCloseL(stream);
    return kind->part ? strstr(head, kind->mark) != NULL : rs_csv_is_ours(head, context->language);
}

rs_status rs_spreadsheet_write(sqlite3 *database, const rs_staged_file *files,
                               rs_context *context) {
    RS_SCOPED(rs_view_free)
    rs_view view = {.database = database, .files = rs_spreadsheet_files, .context = context};
    RS_SCOPED(rs_globe_free) rs_globe globe = {0};
    RS_TRY(rs_view_start(&view));
    if (!rs_record_has(view.root, "has_zones"))
        return rs_fail(context, RS_ERROR_USAGE,
                       "these files hold no results to list.\n  Leave out --table.");
    RS_TRY(rs_globe_start(&globe, &view));
    rs_sheet sheets[RS_SHEET_COUNT] = {0};
    RS_TRY(rs_sheets_read(&view, sheets));
    return format_of(files->path)->write(&view, sheets, files);
}

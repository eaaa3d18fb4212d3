#include "input/files/readers.h"

#include "base/dictionary.h"
#include "input/files/bytes.h"
#include "input/text/csv.h"
#include "input/text/dates.h"
#include "input/text/grid.h"
#include "input/text/words.h"

rs_status rs_read_text(const rs_part *part, rs_table *table, rs_encoding *encoding, rs_pool *pool,
                       rs_context *context) {
    rs_buffer file = {.pool = *pool}; // The table points into the text, so they share a pool.
    rs_status status = rs_load_file(part->file, encoding->path, &file, context);
    if (status == RS_OK)
        status = rs_decode_file(&file, encoding, context);
    *pool = file.pool;
    RS_TRY(status);
    char nothing[] = "";
    return rs_csv_parse(file.length ? file.bytes : nothing, encoding->path, pool, table, context);
}

/// GDAL counts every workbook's days from 1900, though some, mostly from Macs, count from 1904.
static rs_status find_day_shift(const rs_part *part, const char *path, int *shift,
                                rs_context *context) {
    const int days_from_1900_to_1904 = 1462;
    RS_SCOPED(rs_buffer_free) rs_buffer settings = {0};
    const char *file = rs_text_format(&settings.pool, "/vsizip/{%s}/xl/workbook.xml", part->file);
    VSIStatBufL facts;
    RS_GDAL_SCOPE(scope); // Other kinds of workbook have no such member.
    if (!file)
        return rs_fail_memory(context);
    if (VSIStatL(file, &facts) == 0)
        RS_TRY(rs_load_file(file, path, &settings, context));
    bool late = rs_holds_any(rs_buffer_text(&settings),
                             "date1904=\"1|date1904=\"t|date1904='1|date1904='t");
    *shift = late ? days_from_1900_to_1904 : 0;
    return RS_OK;
}

/// Moves a date that GDAL wrote as 2015/12/31, perhaps with a time.
static void shift_date(char *text, int shift) {
    bool from_gdal = strlen(text) >= 10 && text[4] == '/' && text[7] == '/';
    int32_t day = from_gdal ? rs_cell_day(rs_text(text), RS_ORDER_YMD) : RS_NO_DAY;
    if (day != RS_NO_DAY)
        memcpy(text, rs_day_text(day + shift).text,
               10); // NOLINT(bugprone-not-null-terminated-result)
}

static bool add_sheet_row(OGRFeatureH feature, int day_shift, rs_grid *grid, rs_arena *arena) {
    for (int field = 0; field < OGR_F_GetFieldCount(feature); field++) {
        const char *text = OGR_F_GetFieldAsString(feature, field);
        size_t length = strlen(text);
        char *copy = rs_arena_copy(arena, text, length);
        if (!copy)
            return false;
        rs_utf8_mend(copy);
        if (day_shift)
            shift_date(copy, day_shift);
        rs_grid_add_cell(grid, copy, length);
    }
    rs_grid_end_row(grid);
    return !grid->pool.failed;
}

rs_status rs_read_sheet(const rs_part *part, rs_table *table, const char *path, rs_pool *pool,
                        rs_context *context) {
    int day_shift = 0;
    RS_TRY(find_day_shift(part, path, &day_shift, context));
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(rs_grid_free) rs_grid grid = {0};
    rs_arena arena = {.pool = pool};
    OGR_L_ResetReading(part->layer);
    for (;;) {
        RS_SCOPED(rs_feature_free) OGRFeatureH feature = OGR_L_GetNextFeature(part->layer);
        if (!feature)
            break;
        if (!add_sheet_row(feature, day_shift, &grid, &arena))
            return rs_fail_memory(context);
        RS_TRY(rs_check_cancelled(context));
    }
    RS_TRY(rs_gdal_check(&scope, path, context));
    return rs_grid_to_table(&grid, path, pool, table, context);
}

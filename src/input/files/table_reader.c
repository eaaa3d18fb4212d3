#include "input/files/readers.h"

#include <cpl_vsi.h>

#include "input/input_limits.h"
#include "input/text/csv.h"
#include "input/text/dictionary.h"
#include "input/text/grid.h"
#include "input/text/tables.h"

static void close_file(VSILFILE **file) {
    if (*file)
        (void)VSIFCloseL(*file);
}

static rs_status load(const char *file, const char *path, rs_buffer *bytes, rs_context *context) {
    const size_t step = 1 << 22, limit = (size_t)RS_MAX_TEXT_FILE_GIB << 30;
    RS_GDAL_SCOPE(scope);
    VSIStatBufL facts;
    // Only inflating it would tell the size of a gzipped file.
    bool sized = strncmp(file, "/vsigzip/", 9) != 0 && VSIStatL(file, &facts) == 0;
    size_t expected = sized ? (size_t)facts.st_size : 0;
    RS_SCOPED(close_file) VSILFILE *stream = VSIFOpenL(file, "rb");
    for (size_t got = step; stream && got == step; bytes->length += got) {
        if (expected > limit || bytes->length > limit)
            return rs_fail(
                context, RS_ERROR_DATA,
                "%s: is beyond the limit of %d GiB of text. Split it, and repeat the option.", path,
                RS_MAX_TEXT_FILE_GIB);
        size_t needed = (bytes->length > expected ? bytes->length : expected) + step + 1;
        if (!RS_RESERVE(&bytes->pool, bytes->bytes, bytes->capacity, needed))
            return rs_fail_memory(context);
        got = VSIFReadL(bytes->bytes + bytes->length, 1, step, stream);
        bytes->bytes[bytes->length + got] = '\0';
        RS_TRY(rs_check_cancelled(context));
    }
    if (!stream || bytes->length < expected || !VSIFEofL(stream))
        CPLError(CE_Failure, CPLE_FileIO, "reading stopped after %zu bytes.", bytes->length);
    return rs_gdal_check(&scope, path, context);
}

rs_status rs_read_text(const rs_part *part, rs_table *table, rs_encoding *encoding, rs_pool *pool,
                       rs_context *context) {
    RS_SCOPED(rs_buffer_free) rs_buffer file = {0};
    RS_TRY(load(part->file, encoding->path, &file, context));
    RS_TRY(rs_decode_file(&file, encoding, context));
    char *text = rs_text_copy(pool, rs_buffer_text(&file));
    rs_buffer_free(&file);
    if (!text)
        return rs_fail_memory(context);
    return rs_csv_parse(text, encoding->path, pool, table, context);
}

static bool add_sheet_row(OGRFeatureH feature, rs_grid *grid, rs_arena *arena) {
    for (int field = 0; field < OGR_F_GetFieldCount(feature); field++) {
        const char *text = OGR_F_GetFieldAsString(feature, field);
        size_t length = strlen(text);
        char *copy = rs_arena_copy(arena, text, length);
        if (!copy)
            return false;
        rs_utf8_mend(copy);
        rs_grid_add_cell(grid, copy, length);
    }
    rs_grid_end_row(grid);
    return !grid->pool.failed;
}

rs_status rs_read_sheet(const rs_part *part, rs_table *table, const char *path, rs_pool *pool,
                        rs_context *context) {
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(rs_grid_free) rs_grid grid = {0};
    rs_arena arena = {.pool = pool};
    OGR_L_ResetReading(part->layer);
    for (;;) {
        RS_SCOPED(rs_feature_free) OGRFeatureH feature = OGR_L_GetNextFeature(part->layer);
        if (!feature)
            break;
        if (!add_sheet_row(feature, &grid, &arena))
            return rs_fail_memory(context);
        RS_TRY(rs_check_cancelled(context));
    }
    RS_TRY(rs_gdal_check(&scope, path, context));
    return rs_grid_to_table(&grid, path, pool, table, context);
}

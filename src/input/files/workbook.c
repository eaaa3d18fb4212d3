#include "input/files/workbook.h"

#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "input/files/bytes.h"
#include "input/gdal_scope.h"

static const char styles_member[] = "xl/styles.xml";

/// Returns whether it doubled any.
static bool double_hours(const char *styles, rs_buffer *out) {
    bool any = false;
    for (const char *at = styles; *at; at++) {
        bool single = (*at | 0x20) == 'h' && at > styles && (at[-1] | 0x20) != 'h' &&
                      at[-1] != '[' && strncmp(at + 1, ":mm", 3) == 0;
        rs_buffer_append(out, at, 1);
        rs_buffer_append(out, at, single);
        any |= single;
    }
    return any;
}

static void source_free(zip_source_t **source) {
    zip_source_free(*source);
}

/// With a copy of its own: libzip 1.7 frees a buffer that it rewrites, even a borrowed one.
static zip_source_t *source_of(const rs_buffer *file) {
    void *copy = malloc(file->length + 1);
    if (!copy)
        return NULL;
    memcpy(copy, rs_buffer_text(file), file->length);
    zip_source_t *source = zip_source_buffer_create(copy, file->length, 1, NULL);
    if (!source)
        free(copy);
    return source; // NOLINT(clang-analyzer-unix.Malloc): the source owns the copy.
}

static bool replace_styles(zip_source_t *book, const rs_buffer *styles) {
    zip_t *zip = zip_open_from_source(book, 0, NULL);
    if (!zip)
        return false;
    zip_source_keep(book);
    zip_source_t *member = zip_source_buffer(zip, styles->bytes, styles->length, 0);
    if (!member || zip_file_add(zip, styles_member, member, ZIP_FL_OVERWRITE) < 0)
        zip_source_free(member);
    else if (zip_close(zip) == 0)
        return true;
    zip_discard(zip);
    return false;
}

static bool read_back(zip_source_t *book, rs_buffer *out) {
    if (zip_source_open(book) != 0)
        return false;
    char chunk[1 << 14];
    zip_int64_t got = 0;
    while ((got = zip_source_read(book, chunk, sizeof chunk)) > 0)
        rs_buffer_append(out, chunk, (size_t)got);
    return zip_source_close(book) == 0 && got == 0;
}

rs_status rs_mend_time_formats(const char *file, const char *path, rs_buffer *mended,
                               rs_context *context) {
    const vsi_l_offset largest_styles = 1 << 26;
    RS_SCOPED(rs_buffer_free) rs_buffer styles = {0};
    RS_SCOPED(rs_buffer_free) rs_buffer doubled = {0};
    RS_SCOPED(rs_buffer_free) rs_buffer original = {0};
    const char *member = rs_text_format(&styles.pool, "/vsizip/{%s}/%s", file, styles_member);
    VSIStatBufL facts;
    RS_GDAL_SCOPE(scope); // Other kinds of workbook have no such member.
    if (!member)
        return rs_fail_memory(context);
    if (VSIStatL(member, &facts) != 0 || (vsi_l_offset)facts.st_size > largest_styles)
        return RS_OK;
    RS_TRY(rs_load_file(member, path, &styles, context));
    bool needed = double_hours(rs_buffer_text(&styles), &doubled);
    if (doubled.pool.failed)
        return rs_fail_memory(context);
    if (!needed)
        return RS_OK;
    RS_TRY(rs_load_file(file, path, &original, context));
    RS_SCOPED(source_free) zip_source_t *book = source_of(&original);
    if (!book)
        return rs_fail_memory(context);
    if (replace_styles(book, &doubled) && read_back(book, mended))
        return mended->pool.failed ? rs_fail_memory(context) : RS_OK;
    return rs_fail(context, RS_ERROR_IO,
                   "%s: the workbook cannot be read.\n"
                   "  It may be damaged or cut short. Download or export it again.",
                   path);
}

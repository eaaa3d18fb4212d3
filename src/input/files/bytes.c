#include "input/files/bytes.h"

#include "input/gdal_scope.h"
#include "input/input_limits.h"

void rs_file_close(VSILFILE **file) {
    if (*file)
        (void)VSIFCloseL(*file);
}

rs_status rs_load_file(const char *file, const char *path, rs_buffer *bytes, rs_context *context) {
    const size_t step = 1 << 22, limit = (size_t)RS_MAX_TEXT_FILE_GIB << 30;
    RS_GDAL_SCOPE(scope);
    VSIStatBufL facts;
    // Only inflating it would tell the size of a gzipped file.
    bool sized = strncmp(file, "/vsigzip/", 9) != 0 && VSIStatL(file, &facts) == 0;
    size_t expected = sized ? (size_t)facts.st_size : 0;
    RS_SCOPED(rs_file_close) VSILFILE *stream = VSIFOpenL(file, "rb");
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
    if (!stream || bytes->length < expected)
        CPLError(CE_Failure, CPLE_FileIO, "reading stopped after %.0f bytes.",
                 (double)bytes->length);
    return rs_gdal_check(&scope, path, context);
}

void rs_peek_file(const char *file, char *start, size_t size) {
    RS_GDAL_SCOPE(scope); // Whoever reads it next reports any failure.
    RS_SCOPED(rs_file_close) VSILFILE *stream = VSIFOpenL(file, "rb");
    size_t got = stream ? VSIFReadL(start, 1, size, stream) : 0;
    memset(start + got, 0, size - got);
}

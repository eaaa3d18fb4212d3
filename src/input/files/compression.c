#include "input/files/compression.h"

#include <bzlib.h>
#include <lzma.h>
#include <string.h>

#include "input/input_limits.h"

enum {
    STEP = 1 << 20,
    XZ_MEMORY = 1 << 28 ///< Four times what the strongest preset needs.
};

typedef enum {
    GOING,
    FINISHED,
    DAMAGED,
    OUT_OF_MEMORY
} progress;

typedef struct {
    char *in, *end;
    bz_stream bzip2;
    lzma_stream xz;
    bool is_xz, open;
} unpacker;

static bool starts_xz(const char *start) {
    return memcmp(start, "\3757zXZ", 6) == 0;
}

bool rs_is_compressed(const char *start) {
    return starts_xz(start) ||
           (memcmp(start, "BZh", 3) == 0 && memcmp(start + 4, "1AY&SY", 6) == 0);
}

static void unpacker_close(unpacker *self) {
    if (self->open && self->is_xz)
        lzma_end(&self->xz);
    else if (self->open)
        (void)BZ2_bzDecompressEnd(&self->bzip2);
    self->open = false;
}

static progress step_xz(unpacker *self, rs_buffer *out) {
    lzma_stream *stream = &self->xz;
    if (!self->open) {
        if (lzma_stream_decoder(stream, XZ_MEMORY, LZMA_CONCATENATED) != LZMA_OK)
            return OUT_OF_MEMORY;
        self->open = true;
        stream->next_in = (const uint8_t *)self->in;
        stream->avail_in = (size_t)(self->end - self->in);
    }
    stream->next_out = (uint8_t *)out->bytes + out->length;
    stream->avail_out = STEP;
    lzma_ret result = lzma_code(stream, LZMA_FINISH);
    out->length += STEP - stream->avail_out;
    if (result == LZMA_OK || result == LZMA_STREAM_END)
        return result == LZMA_OK ? GOING : FINISHED;
    return result == LZMA_MEM_ERROR ? OUT_OF_MEMORY : DAMAGED;
}

/// Parallel compressors write one stream after another.
static progress step_bzip2(unpacker *self, rs_buffer *out) {
    bz_stream *stream = &self->bzip2;
    if (!self->open && BZ2_bzDecompressInit(stream, 0, 0) != BZ_OK)
        return OUT_OF_MEMORY;
    self->open = true;
    size_t left = (size_t)(self->end - self->in);
    stream->next_in = self->in;
    stream->avail_in = (unsigned)(left < STEP ? left : STEP);
    stream->next_out = out->bytes + out->length;
    stream->avail_out = STEP;
    int result = BZ2_bzDecompress(stream);
    self->in = stream->next_in;
    out->length += STEP - stream->avail_out;
    if (result == BZ_STREAM_END) {
        unpacker_close(self);
        return self->in == self->end ? FINISHED : GOING;
    }
    if (result == BZ_OK)
        return left == 0 && stream->avail_out == STEP ? DAMAGED : GOING;
    return result == BZ_MEM_ERROR ? OUT_OF_MEMORY : DAMAGED;
}

rs_status rs_decompress(const rs_buffer *packed, size_t limit, const char *path, rs_buffer *out,
                        rs_context *context) {
    RS_SCOPED(unpacker_close)
    unpacker self = {packed->bytes, packed->bytes + packed->length,
                     .is_xz = packed->length >= RS_MAGIC_BYTES && starts_xz(packed->bytes)};
    progress state = GOING;
    while (state == GOING && out->length <= limit) {
        if (!RS_RESERVE(&out->pool, out->bytes, out->capacity, out->length + STEP + 1))
            return rs_fail_memory(context);
        state = self.is_xz ? step_xz(&self, out) : step_bzip2(&self, out);
        out->bytes[out->length] = '\0';
        RS_TRY(rs_check_cancelled(context));
    }
    if (out->length > limit)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: unpacks to beyond the limit of %d GiB. Unpack it and name one file.",
                       path, RS_MAX_TEXT_FILE_GIB);
    if (state == DAMAGED)
        return rs_fail(context, RS_ERROR_IO,
                       "%s: cannot be unpacked.\n"
                       "  It may be damaged or cut short. Download or export it again.",
                       path);
    return state == FINISHED ? RS_OK : rs_fail_memory(context);
}

/// Files that bzip2 or xz made. GDAL reads gzip's itself.
#ifndef RS_INPUT_FILES_COMPRESSION_H
#define RS_INPUT_FILES_COMPRESSION_H

#include "base/text.h"

enum {
    RS_MAGIC_BYTES = 10
};

/// Whether a file that starts with these RS_MAGIC_BYTES is one of them.
bool rs_is_compressed(const char *start);

/// Unpacks all its streams, checksums verified, into at most `limit` bytes.
rs_status rs_decompress(const rs_buffer *packed, size_t limit, const char *path, rs_buffer *out,
                        rs_context *context);

#endif

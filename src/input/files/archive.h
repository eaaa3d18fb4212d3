/// Zips, with every checksum checked. GDAL checks none, so a changed byte would pass for data.
#ifndef RS_INPUT_FILES_ARCHIVE_H
#define RS_INPUT_FILES_ARCHIVE_H

#include "base/text.h"

typedef struct {
    rs_pool pool;
    const char *root; ///< A folder of its members, as GDAL's file functions take it.
    bool in_memory;
    bool workbook; ///< It is one XLSX or ODS file, whatever its name.
} rs_archive;

/// What one source has unpacked so far. The limits hold for all its containers together.
typedef struct {
    double bytes, files;
} rs_unpacked;

/// Fills a zeroed archive from `file`, as GDAL's file functions take it. The members of an ordinary
/// zip are inflated once, into memory. `path` is for messages.
rs_status rs_archive_open(rs_archive *archive, const char *file, const char *path,
                          rs_unpacked *unpacked, rs_context *context);

/// Makes a zeroed archive take over `bytes` as its one member. Returns that file, or NULL when out
/// of memory.
const char *rs_archive_hold(rs_archive *archive, const char *name, rs_buffer *bytes);

void rs_archive_close(rs_archive *archive);

#endif

/// Zips, with every checksum checked. GDAL checks none, so a changed byte would pass for data.
#ifndef RS_INPUT_FILES_ARCHIVE_H
#define RS_INPUT_FILES_ARCHIVE_H

#include "base/context.h"

typedef struct {
    rs_pool pool;
    const char *root; ///< A folder of its members, as GDAL's file functions take it.
    bool in_memory;
    bool workbook; ///< It is one XLSX or ODS file, whatever its name.
} rs_archive;

/// Fills a zeroed archive. The members of an ordinary zip are inflated once, into memory.
rs_status rs_archive_open(rs_archive *archive, const char *path, rs_context *context);
void rs_archive_close(rs_archive *archive);

#endif

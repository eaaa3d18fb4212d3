// A file's way before its rows are read: bzip2, xz, zips within zips, workbooks' formats, and the
// checks of a shapefile and a MapInfo file.
#include <string.h>

#include "fuzz/fuzz.h"
#include "input/files/archive.h"
#include "input/files/bytes.h"
#include "input/files/compression.h"
#include "input/files/damage.h"
#include "input/files/workbook.h"
#include "input/gdal_scope.h"

enum {
    LIMIT = 1 << 16
};

static void put_file(const char *name, char *bytes, size_t size) {
    VSILFILE *file = VSIFileFromMemBuffer(name, (GByte *)bytes, size, false);
    REQUIRE(file && VSIFCloseL(file) == 0);
}

/// The first half is the shapes, and the second the index.
static void check_parts(const rs_buffer *file, rs_context *context) {
    size_t half = file->length / 2;
    put_file("/vsimem/a.shp", file->bytes, half);
    put_file("/vsimem/a.shx", file->bytes + half, file->length - half);
    put_file("/vsimem/a.dbf", file->bytes, file->length);
    put_file("/vsimem/a.mid", file->bytes, file->length);
    (void)rs_check_shapefile("/vsimem/a.shp", 1, "a.shp", context);
    (void)rs_check_mif("/vsimem/a.mif", 1, "a.mif", context);
}

static void unzip(const rs_buffer *file, rs_context *context) {
    static unsigned runs; // GDAL remembers a zip by its path.
    char name[32];
    (void)snprintf(name, sizeof name, "/vsimem/%u.zip", runs++);
    put_file(name, file->bytes, file->length);
    RS_SCOPED(rs_archive_close) rs_archive archive = {0};
    RS_SCOPED(rs_buffer_free) rs_buffer mended = {0};
    rs_unpacked unpacked = {0};
    if (rs_archive_open(&archive, name, "a.zip", &unpacked, context) == RS_OK && archive.workbook)
        (void)rs_mend_time_formats(name, "a.xlsx", &mended, context);
    REQUIRE(VSIUnlink(name) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < RS_MAGIC_BYTES)
        return 0;
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(rs_context_free) rs_context context;
    RS_SCOPED(rs_buffer_free) rs_buffer file = {0};
    RS_SCOPED(rs_buffer_free) rs_buffer out = {0};
    rs_context_init(&context);
    rs_buffer_append(&file, data, size);
    if (rs_is_compressed(file.bytes))
        REQUIRE(rs_decompress(&file, LIMIT, "a.xz", &out, &context) != RS_OK ||
                out.length <= LIMIT);
    else if (memcmp(data, "PK", 2) == 0)
        unzip(&file, &context);
    else
        check_parts(&file, &context);
    return 0;
}

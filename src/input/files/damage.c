#include "input/files/damage.h"

#include <cpl_conv.h>
#include <string.h>

#include "input/files/bytes.h"

#define ADVICE "\n  It may be damaged or cut short. Download or export it again."

enum {
    SHAPE_HEADER = 100,
    ENTRY = 8, ///< Of the index, and the head of a shape: two numbers.
    POINT = 16
};

static VSILFILE *open_part(const char *file, const char *ending, const char *capitals) {
    VSILFILE *part = VSIFOpenL(CPLResetExtension(file, ending), "rb");
    return part ? part : VSIFOpenL(CPLResetExtension(file, capitals), "rb");
}

static uint64_t little_endian(const unsigned char *bytes, int count) {
    uint64_t value = 0;
    while (count-- > 0)
        value = value << 8 | bytes[count];
    return value;
}

/// The format counts in words of two bytes.
static uint64_t size_at(const unsigned char *bytes) {
    return 2 * little_endian((unsigned char[]){bytes[3], bytes[2], bytes[1], bytes[0]}, 4);
}

static bool is_zero(const unsigned char *bytes, size_t count) {
    return bytes[0] == 0 && memcmp(bytes, bytes + 1, count - 1) == 0;
}

static bool read_at(VSILFILE *file, uint64_t offset, unsigned char *bytes, size_t count) {
    return VSIFSeekL(file, offset, SEEK_SET) == 0 && VSIFReadL(bytes, count, 1, file) == 1;
}

/// A zeroed head passes for a row without a shape, and a zeroed end for a vertex at 0, 0.
static bool is_zeroed(VSILFILE *shapes, uint64_t offset, uint64_t length) {
    enum {
        LINE = 3, ///< With heights or measures, 10 or 20 more.
        POLYGON = 5,
        BOX = ENTRY + 4,
        COUNTS = BOX + 32,
        USUAL = 4096 ///< Most shapes are read whole, which spares a seek.
    };
    unsigned char record[USUAL];
    size_t size = ENTRY + length < USUAL ? (size_t)(ENTRY + length) : USUAL;
    if (offset < SHAPE_HEADER || !read_at(shapes, offset, record, size) || is_zero(record, ENTRY))
        return true;
    double box[4];
    uint64_t type = size >= COUNTS + 8 ? little_endian(record + ENTRY, 4) % 10 : 0;
    if (type != LINE && type != POLYGON)
        return false;
    memcpy(box, record + BOX, sizeof box);
    uint64_t parts = little_endian(record + COUNTS, 4),
             points = little_endian(record + COUNTS + 4, 4);
    if (points == 0)
        return !is_zero(record + BOX, 2 * sizeof *box) &&
               is_zero(record + COUNTS - sizeof *box, sizeof *box);
    uint64_t last_y = COUNTS + 8 + 4 * parts + POINT * points - sizeof *box;
    if (last_y + sizeof *box > size && !read_at(shapes, offset + last_y, record, sizeof *box))
        return true;
    return is_zero(record + (last_y + sizeof *box > size ? 0 : last_y), sizeof *box) &&
           (box[1] > 0 || box[3] < 0);
}

static rs_status check_shapes(const char *file, const char *path, rs_context *context) {
    RS_SCOPED(rs_file_close) VSILFILE *shapes = open_part(file, "shp", "SHP");
    RS_SCOPED(rs_file_close) VSILFILE *index = open_part(file, "shx", "SHX");
    unsigned char entry[ENTRY];
    if (!shapes || !index || VSIFSeekL(index, SHAPE_HEADER, SEEK_SET) != 0)
        return RS_OK;
    for (size_t row = 1; VSIFReadL(entry, ENTRY, 1, index) == 1; row++)
        if (is_zeroed(shapes, size_at(entry), size_at(entry + 4)))
            return rs_fail(context, RS_ERROR_IO,
                           "%s: shape %s is missing or overwritten with zeros." ADVICE, path,
                           rs_grouped((double)row).text);
    return RS_OK;
}

rs_status rs_check_shapefile(const char *file, size_t shape_count, const char *path,
                             rs_context *context) {
    RS_TRY(check_shapes(file, path, context));
    RS_SCOPED(rs_file_close) VSILFILE *table = open_part(file, "dbf", "DBF");
    if (!table)
        return rs_warn(context,
                       "%s: its .dbf file is missing, so it has no fields, such as dates or names. "
                       "Copy all the shapefile's files together.",
                       path);
    // GDAL passes over the shapes that a short table has no rows for, as if they were deleted.
    unsigned char header[12], flag = ' ';
    uint64_t rows = read_at(table, 0, header, sizeof header) ? little_endian(header + 4, 4) : 0;
    if (rows != shape_count)
        return rs_fail(context, RS_ERROR_IO,
                       "%s: has %s shapes, but its .dbf file has %s rows." ADVICE, path,
                       rs_grouped((double)shape_count).text, rs_grouped((double)rows).text);
    if (rows == 0)
        return RS_OK;
    // Some programs start every row with a zero, where most write a space.
    uint64_t first = little_endian(header + 8, 2), width = little_endian(header + 10, 2);
    unsigned char first_flag = 0;
    if (read_at(table, first, &first_flag, 1) && first_flag != 0 &&
        read_at(table, first + (rows - 1) * width, &flag, 1) && flag == 0)
        return rs_fail(context, RS_ERROR_IO, "%s: its .dbf file ends in zeros." ADVICE, path);
    return RS_OK;
}

static size_t count_rows(VSILFILE *table) {
    char chunk[4096];
    size_t rows = 0;
    bool filled = false, quoted = false;
    for (size_t got = 0; (got = VSIFReadL(chunk, 1, sizeof chunk, table)) > 0;) {
        for (size_t i = 0; i < got; i++) {
            quoted ^= chunk[i] == '"';
            rows += !filled && (unsigned char)chunk[i] > ' ';
            filled = (quoted || (chunk[i] != '\n' && chunk[i] != '\r')) &&
                     (filled || (unsigned char)chunk[i] > ' ');
        }
    }
    return rows;
}

rs_status rs_check_mif(const char *file, size_t shape_count, const char *path,
                       rs_context *context) {
    RS_SCOPED(rs_file_close) VSILFILE *table = open_part(file, "mid", "MID");
    size_t rows = table ? count_rows(table) : 0;
    if (rows <= shape_count)
        return RS_OK;
    return rs_fail(context, RS_ERROR_IO, "%s: has %s shapes, but its .mid file has %s rows." ADVICE,
                   path, rs_grouped((double)shape_count).text, rs_grouped((double)rows).text);
}

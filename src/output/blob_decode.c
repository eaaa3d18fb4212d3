#include "output/blob.h"
#include "output/sql.h"

enum {
    GEOPACKAGE_HEADER = 8,
    SPATIALITE_HEADER = 38
};

typedef struct {
    rs_decoder *decoder;
    const unsigned char *at, *end;
    bool swapped;
    size_t point_size;
} cursor;

static size_t left(const cursor *in) {
    return (size_t)(in->end - in->at);
}

static bool read_count(cursor *in, uint32_t *count) {
    if (left(in) < sizeof *count)
        return false;
    memcpy(count, in->at, sizeof *count);
    in->at += sizeof *count;
    if (in->swapped)
        *count = __builtin_bswap32(*count);
    return true;
}

static double real_at(const unsigned char *at, bool swapped) {
    uint64_t bits;
    double real;
    memcpy(&bits, at, sizeof bits);
    bits = swapped ? __builtin_bswap64(bits) : bits;
    memcpy(&real, &bits, sizeof real);
    return real;
}

/// Reads a byte order, or SpatiaLite's mark in its place, and the type after it.
static bool read_type(cursor *in, uint32_t *type) {
    if (left(in) == 0)
        return false;
    unsigned char mark = *in->at++;
    if (mark <= 1)
        in->swapped = mark != RS_WKB_NATIVE;
    uint32_t code = 0;
    if (!read_count(in, &code))
        return false;
    // Z and M come as the two highest bits, or as 1000, 2000 and 3000.
    uint32_t flags = code >> 30, thousands = (code & 0x3fffffff) / 1000;
    in->point_size = sizeof(double) * (2 + (flags + 1) / 2 + (thousands + 1) / 2);
    *type = (code & 0x3fffffff) % 1000;
    return thousands <= 3;
}

static bool read_points(cursor *in, uint32_t count) {
    rs_decoder *out = in->decoder;
    rs_shape *shape = &out->shape;
    if (count > left(in) / in->point_size ||
        !RS_RESERVE(&out->pool, out->points, out->point_capacity, shape->point_count + count) ||
        !RS_RESERVE(&out->pool, out->part_sizes, out->part_capacity, shape->part_count + 1))
        return false;
    out->part_sizes[shape->part_count++] = count;
    for (uint32_t i = 0; i < count; i++, in->at += in->point_size)
        out->points[shape->point_count++] =
            (rs_xy){real_at(in->at, in->swapped), real_at(in->at + sizeof(double), in->swapped)};
    return true;
}

static bool read_line(cursor *in) {
    uint32_t count = 0;
    return read_count(in, &count) && read_points(in, count);
}

static bool read_polygon(cursor *in) {
    rs_decoder *out = in->decoder;
    uint32_t rings = 0;
    if (!read_count(in, &rings) || !RS_RESERVE(&out->pool, out->ring_counts, out->polygon_capacity,
                                               out->shape.polygon_count + 1))
        return false;
    out->ring_counts[out->shape.polygon_count++] = rings;
    for (uint32_t i = 0; i < rings; i++)
        if (!read_line(in))
            return false;
    return true;
}

static bool read_single(cursor *in, uint32_t type) {
    if (type == RS_WKB_POINT)
        return read_points(in, 1);
    return type == RS_WKB_LINE ? read_line(in) : type == RS_WKB_POLYGON && read_polygon(in);
}

static bool read_geometry(cursor *in) {
    uint32_t type = 0, parts = 0;
    if (!read_type(in, &type) || type > RS_WKB_MULTI_POLYGON)
        return false;
    if (type < RS_WKB_MULTI_POINT)
        return read_single(in, type);
    if (!read_count(in, &parts))
        return false;
    for (uint32_t i = 0; i < parts; i++)
        if (!read_type(in, &type) || !read_single(in, type))
            return false;
    return true;
}

static bool skip_header(cursor *in) {
    static const size_t envelope_reals[8] = {0, 4, 6, 6, 8};
    const unsigned char *bytes = in->at;
    size_t header = 0;
    if (left(in) > GEOPACKAGE_HEADER && bytes[0] == 'G' && bytes[1] == 'P') {
        header = GEOPACKAGE_HEADER + sizeof(double) * envelope_reals[(bytes[3] >> 1) & 7];
    } else if (left(in) > SPATIALITE_HEADER && bytes[0] == 0 && bytes[SPATIALITE_HEADER] == 0x7c &&
               in->end[-1] == 0xfe) {
        header = SPATIALITE_HEADER;
        in->swapped = bytes[1] != RS_WKB_NATIVE;
    }
    if (header == 0 || header >= left(in))
        return false;
    in->at += header;
    return true;
}

static bool decode(rs_decoder *decoder, const unsigned char *bytes, size_t size, bool stored) {
    cursor in = {.decoder = decoder, .at = bytes, .end = bytes + size};
    rs_shape *shape = &decoder->shape;
    *shape = (rs_shape){0};
    bool read = (!stored || skip_header(&in)) && read_geometry(&in);
    // An empty point is stored as NaN.
    if (!read || (shape->point_count == 1 && isnan(decoder->points[0].x)))
        *shape = (rs_shape){0};
    shape->points = decoder->points;
    shape->part_sizes = decoder->part_sizes;
    shape->ring_counts = decoder->ring_counts;
    shape->box = rs_box_of(shape->points, shape->point_count);
    return read;
}

bool rs_decode_wkb(rs_decoder *decoder, const void *wkb, size_t size) {
    return decode(decoder, wkb, size, false);
}

bool rs_decode(rs_decoder *decoder, const void *blob, size_t size) {
    return decode(decoder, blob, size, true);
}

rs_status rs_decode_column(rs_decoder *decoder, sqlite3_stmt *row, int column,
                           rs_context *context) {
    decoder->shape = (rs_shape){.box = rs_box_empty()};
    if (sqlite3_column_type(row, column) == SQLITE_NULL)
        return RS_OK;
    const void *blob = sqlite3_column_blob(row, column);
    if (blob && rs_decode(decoder, blob, (size_t)sqlite3_column_bytes(row, column)))
        return RS_OK;
    if (decoder->pool.failed)
        return rs_fail_memory(context);
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: it holds a geometry that is damaged, curved or compressed.\n"
                   "  Use the file as roadspot wrote it.",
                   rs_sql_name(sqlite3_db_handle(row)));
}

void rs_decoder_free(rs_decoder *decoder) {
    rs_pool_free(&decoder->pool);
    *decoder = (rs_decoder){0};
}

#include "output/blob.h"

enum {
    LONGEST_FRAME = 64,
    PART_HEADER = 9,
    // GeoPackage's envelope is optional, and would nearly double the size of a short line.
    MOST_POINTS_WITHOUT_ENVELOPE = 16,
    GEOPACKAGE_HAS_ENVELOPE = 2,
    SPATIALITE_BODY = 0x7c,
    SPATIALITE_PART = 0x69,
    SPATIALITE_END = 0xfe
};

static const struct {
    const char *name;
    uint32_t code;
} types[] = {[RS_NO_GEOMETRY] = {"GEOMETRY", 0},
             [RS_POINT] = {"POINT", RS_WKB_POINT},
             [RS_LINE] = {"LINESTRING", RS_WKB_LINE},
             [RS_MULTI_LINE] = {"MULTILINESTRING", RS_WKB_MULTI_LINE},
             [RS_MULTI_POLYGON] = {"MULTIPOLYGON", RS_WKB_MULTI_POLYGON}};

const char *rs_geometry_name(rs_geometry_type type) {
    return types[type].name;
}

uint32_t rs_geometry_code(rs_geometry_type type) {
    return types[type].code;
}

size_t rs_blob_bound(const rs_shape *shape) {
    return LONGEST_FRAME + PART_HEADER * (shape->part_count + shape->polygon_count + 1) +
           sizeof(rs_xy) * shape->point_count;
}

static unsigned char *put(unsigned char *at, const void *bytes, size_t size) {
    memcpy(at, bytes, size);
    return at + size;
}

static unsigned char *put_count(unsigned char *at, size_t count) {
    return put(at, &(uint32_t){(uint32_t)count}, sizeof(uint32_t));
}

static unsigned char *put_type(unsigned char *at, unsigned char mark, uint32_t code) {
    *at = mark;
    return put_count(at + 1, code);
}

static unsigned char *put_line(unsigned char *at, const rs_xy **points, size_t count) {
    at = put(put_count(at, count), *points, count * sizeof(rs_xy));
    *points += count;
    return at;
}

static unsigned char *put_lines(unsigned char *at, const rs_shape *shape, unsigned char mark) {
    const rs_xy *points = shape->points;
    size_t count = shape->part_sizes ? shape->part_count : 1;
    at = put_count(at, count);
    for (size_t i = 0; i < count; i++)
        at = put_line(put_type(at, mark, RS_WKB_LINE), &points,
                      shape->part_sizes ? shape->part_sizes[i] : shape->point_count);
    return at;
}

static unsigned char *put_polygons(unsigned char *at, const rs_shape *shape, unsigned char mark) {
    const rs_xy *points = shape->points;
    const uint32_t *ring_size = shape->part_sizes;
    at = put_count(at, shape->polygon_count);
    for (size_t i = 0; i < shape->polygon_count; i++) {
        at = put_count(put_type(at, mark, RS_WKB_POLYGON), shape->ring_counts[i]);
        for (uint32_t ring = 0; ring < shape->ring_counts[i]; ring++)
            at = put_line(at, &points, *ring_size++);
    }
    return at;
}

/// SpatiaLite's body is WKB with marks of its own in place of the byte orders.
static unsigned char *put_body(unsigned char *at, rs_geometry_type type, const rs_shape *shape,
                               unsigned char mark, unsigned char part_mark) {
    const rs_xy *points = shape->points;
    at = put_type(at, mark, types[type].code);
    switch (type) {
    case RS_POINT:
        return put(at, points, sizeof *points);
    case RS_LINE:
        return put_line(at, &points, shape->point_count);
    case RS_MULTI_LINE:
        return put_lines(at, shape, part_mark);
    default:
        return put_polygons(at, shape, part_mark);
    }
}

size_t rs_blob_encode(const rs_blob_format *encoding, const rs_shape *shape, unsigned char *blob) {
    const rs_box *box = &shape->box;
    unsigned char *at = blob;
    if (encoding->spatialite) {
        at = put(at, (unsigned char[]){0, RS_WKB_NATIVE}, 2);
        at = put(at, &encoding->srs_id, sizeof encoding->srs_id);
        at = put(at, box, sizeof *box);
        at = put_body(at, encoding->type, shape, SPATIALITE_BODY, SPATIALITE_PART);
        *at++ = SPATIALITE_END;
    } else {
        bool envelope = shape->point_count > MOST_POINTS_WITHOUT_ENVELOPE;
        unsigned char flags = RS_WKB_NATIVE | (envelope ? GEOPACKAGE_HAS_ENVELOPE : 0);
        at = put(at, (unsigned char[]){'G', 'P', 0, flags}, 4);
        at = put(at, &encoding->srs_id, sizeof encoding->srs_id);
        if (envelope)
            at = put(at, (double[]){box->low.x, box->high.x, box->low.y, box->high.y}, sizeof *box);
        at = put_body(at, encoding->type, shape, RS_WKB_NATIVE, RS_WKB_NATIVE);
    }
    return (size_t)(at - blob);
}

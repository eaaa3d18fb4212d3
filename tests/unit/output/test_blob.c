// GDAL makes the WKB, and reads back what we encode.
#include <ogr_api.h>
#include <stdlib.h>

#include "output/blob.h"
#include "unit/unit.h"

enum {
    ROOM = 1024,
    GEOPACKAGE_HEADER = 8
};

static const struct {
    const char *given, *stored;
    rs_geometry_type type;
} cases[] = {
    {"POINT (1.5 -2)", "POINT (1.5 -2)", RS_POINT},
    {"POINT Z (1 2 3)", "POINT (1 2)", RS_POINT},
    {"LINESTRING ZM (1 2 3 4,5 6 7 8)", "LINESTRING (1 2,5 6)", RS_LINE},
    {"LINESTRING (1 2,5 6)", "MULTILINESTRING ((1 2,5 6))", RS_MULTI_LINE},
    {"MULTILINESTRING ((0 0,1 1),(2 2,3 3,4 5))", "MULTILINESTRING ((0 0,1 1),(2 2,3 3,4 5))",
     RS_MULTI_LINE},
    {"POLYGON ((0 0,9 0,0 9,0 0))", "MULTIPOLYGON (((0 0,9 0,0 9,0 0)))", RS_MULTI_POLYGON},
    {"MULTIPOLYGON (((0 0,9 0,0 9,0 0),(1 1,2 1,1 2,1 1)),((20 0,29 0,20 9,20 0)))",
     "MULTIPOLYGON (((0 0,9 0,0 9,0 0),(1 1,2 1,1 2,1 1)),((20 0,29 0,20 9,20 0)))",
     RS_MULTI_POLYGON}};

static size_t wkb_of(const char *wkt, OGRwkbByteOrder order, unsigned char *wkb) {
    char text[ROOM], *at = text;
    memcpy(text, wkt, strlen(wkt) + 1);
    OGRGeometryH geometry = NULL;
    assert_int_equal(OGR_G_CreateFromWkt(&at, NULL, &geometry), OGRERR_NONE);
    assert_int_equal(OGR_G_ExportToIsoWkb(geometry, order, wkb), OGRERR_NONE);
    size_t size = (size_t)OGR_G_WkbSize(geometry);
    OGR_G_DestroyGeometry(geometry);
    return size;
}

static size_t blob_of(size_t index, OGRwkbByteOrder order, bool spatialite, unsigned char *blob) {
    RS_SCOPED(rs_decoder_free) rs_decoder decoder = {0};
    unsigned char wkb[ROOM];
    assert_true(rs_decode_wkb(&decoder, wkb, wkb_of(cases[index].given, order, wkb)));
    size_t size = rs_blob_encode(&(rs_blob_format){spatialite, 32618, cases[index].type},
                                 &decoder.shape, blob);
    assert_true(size <= rs_blob_bound(&decoder.shape));
    return size;
}

TEST(any_wkb_survives_both_formats) {
    RS_SCOPED(rs_decoder_free) rs_decoder decoder = {0};
    for (size_t i = 0; i < RS_COUNT(cases); i++) {
        for (unsigned variant = 0; variant < 4; variant++) {
            unsigned char blob[ROOM], expected[ROOM];
            size_t size = blob_of(i, variant & 1 ? wkbXDR : wkbNDR, variant & 2, blob);
            assert_true(rs_decode(&decoder, blob, size));
            size = rs_blob_encode(&(rs_blob_format){.type = cases[i].type}, &decoder.shape, blob);
            assert_int_equal(size - GEOPACKAGE_HEADER,
                             wkb_of(cases[i].stored, RS_WKB_NATIVE ? wkbNDR : wkbXDR, expected));
            assert_memory_equal(blob + GEOPACKAGE_HEADER, expected, size - GEOPACKAGE_HEADER);
        }
    }
}

// Each copy is on the heap at its exact size, where the sanitizer sees a read past its end.
static bool decodes(const unsigned char *blob, size_t size, size_t damaged) {
    RS_SCOPED(rs_decoder_free) rs_decoder decoder = {0};
    unsigned char *copy = malloc(size);
    assert_non_null(copy);
    for (size_t i = 0; copy && i < size; i++)
        copy[i] = i == damaged ? 0xff : blob[i];
    bool decoded = rs_decode(&decoder, copy, size);
    free(copy);
    assert_true(decoder.shape.point_count <= size / sizeof(rs_xy));
    return decoded;
}

TEST(cut_or_damaged_blobs_are_read_within_bounds) {
    for (size_t i = 0; i < 2 * RS_COUNT(cases); i++) {
        unsigned char blob[ROOM];
        size_t size = blob_of(i / 2, wkbNDR, i % 2, blob);
        for (size_t at = 1; at < size; at++) {
            assert_false(decodes(blob, at, SIZE_MAX));
            decodes(blob, size, at);
        }
    }
}

TEST(empty_geometries_have_no_points_and_curves_are_refused) {
    RS_SCOPED(rs_decoder_free) rs_decoder decoder = {0};
    unsigned char wkb[ROOM];
    const char *empty[] = {"POINT EMPTY", "LINESTRING EMPTY", "MULTIPOLYGON EMPTY"};
    for (size_t i = 0; i < RS_COUNT(empty); i++) {
        assert_true(rs_decode_wkb(&decoder, wkb, wkb_of(empty[i], wkbNDR, wkb)));
        assert_int_equal(decoder.shape.point_count, 0);
    }
    assert_false(rs_decode_wkb(&decoder, wkb, wkb_of("CIRCULARSTRING (0 0,1 1,2 0)", wkbNDR, wkb)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_wkb_survives_both_formats),
        cmocka_unit_test(cut_or_damaged_blobs_are_read_within_bounds),
        cmocka_unit_test(empty_geometries_have_no_points_and_curves_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

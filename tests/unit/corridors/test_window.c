#include <gdal.h>
#include <ogr_api.h>
#include <stdlib.h>

#include "base/text.h"
#include "risk/corridors/window.h"
#include "unit/unit.h"

enum {
    MOST_ROWS = 4000
};

TEST(a_window_counts_each_near_accident_once) {
    // On the border of two pieces, near the last piece, and too far away.
    const rs_xy points[] = {{100, 0}, {750, 15}, {350, 16}};
    const double weights[] = {3, 1, 100}, expected[] = {3, 3, 3, 3, 3, 3, 1, 1};
    RS_SCOPED(rs_window_free) rs_window window;
    assert_true(rs_window_start(&window, points, weights, RS_COUNT(points), RS_COUNT(expected)));
    rs_window_begin_route(&window, RS_COUNT(expected));
    for (uint32_t piece = 0; piece < RS_COUNT(expected); piece++)
        rs_window_add_line(&window, piece, (rs_xy[]){{100. * piece, 0}, {100. * piece + 100, 0}},
                           2);
    for (uint32_t piece = 0; piece < RS_COUNT(expected); piece++)
        assert_near(rs_window_score(&window, piece), expected[piece], 0);
}

static size_t read_rows(GDALDatasetH study, const char *sql, OGRFeatureH *rows) {
    OGRLayerH layer = GDALDatasetExecuteSQL(study, sql, NULL, NULL);
    assert_non_null(layer);
    size_t count = 0;
    while (count < MOST_ROWS && (rows[count] = OGR_L_GetNextFeature(layer)))
        count++;
    GDALDatasetReleaseResultSet(study, layer);
    return count;
}

static rs_xy vertex(OGRGeometryH part, int index) {
    return (rs_xy){OGR_G_GetX(part, index), OGR_G_GetY(part, index)};
}

static void add_piece(rs_window *window, uint32_t piece, OGRGeometryH shape) {
    for (int p = 0; p < OGR_G_GetGeometryCount(shape); p++) {
        OGRGeometryH part = OGR_G_GetGeometryRef(shape, p);
        for (int i = 1; i < OGR_G_GetPointCount(part); i++)
            rs_window_add_line(window, piece, (rs_xy[]){vertex(part, i - 1), vertex(part, i)}, 2);
    }
}

/// Both kinds of row have one field for each mode; a piece's come after its route.
static void mark_misses(OGRFeatureH *crashes, size_t crash_count, OGRFeatureH *pieces,
                        size_t piece_count, int mode, bool *missed) {
    static rs_xy points[MOST_ROWS];
    static double weights[MOST_ROWS];
    for (size_t i = 0; i < crash_count; i++) {
        points[i] = vertex(OGR_G_GetGeometryRef(OGR_F_GetGeometryRef(crashes[i]), 0), 0);
        weights[i] = OGR_F_GetFieldAsDouble(crashes[i], mode);
    }
    RS_SCOPED(rs_window_free) rs_window window;
    assert_true(rs_window_start(&window, points, weights, crash_count, piece_count));
    for (uint32_t first = 0, end = 0; first < piece_count; first = end) {
        while (end < piece_count &&
               OGR_F_GetFieldAsInteger(pieces[end], 0) == OGR_F_GetFieldAsInteger(pieces[first], 0))
            end++;
        rs_window_begin_route(&window, end - first);
        for (uint32_t p = first; p < end; p++)
            add_piece(&window, p, OGR_F_GetGeometryRef(pieces[p]));
        for (uint32_t p = first; p < end; p++)
            missed[p] |= rs_window_score(&window, p) != OGR_F_GetFieldAsDouble(pieces[p], mode + 1);
    }
}

TEST(the_scores_of_albany_s_study_are_reproduced) {
    const char *folder = getenv("ROADSPOT_DATA");
    if (!folder)
        skip();
    RS_SCRATCH(pool);
    static OGRFeatureH crashes[MOST_ROWS], pieces[MOST_ROWS];
    static bool missed[MOST_ROWS];
    GDALAllRegister();
    GDALDatasetH study = GDALOpenEx(
        rs_text_format(&pool, "/vsizip/%s/data/albany/study.zip/study_data_lyu_sub_2019_2023.gpkg",
                       folder),
        GDAL_OF_VECTOR, NULL, NULL, NULL);
    assert_non_null(study);
    size_t crash_count = read_rows(
        study,
        "SELECT w * (crash_mode = 'bike'), w * (crash_mode = 'ped'), w * (crash_mode = 'mv'), geom "
        "FROM (SELECT *, 3 * (crash_severity IN ('K', 'A')) + (crash_severity = 'B') AS w "
        "FROM input_crashes)",
        crashes);
    size_t piece_count =
        read_rows(study,
                  "SELECT dissolved_pkey, bike_crash_score, ped_crash_score, mv_crash_score, geom "
                  "FROM sliding_window_results ORDER BY dissolved_pkey, segment_sequence",
                  pieces);
    assert_int_equal(piece_count, 3231);
    for (int mode = 0; mode < 3; mode++)
        mark_misses(crashes, crash_count, pieces, piece_count, mode, missed);
    size_t misses = 0;
    for (size_t i = 0; i < MOST_ROWS; i++) {
        misses += missed[i];
        OGR_F_Destroy(crashes[i]);
        OGR_F_Destroy(pieces[i]);
    }
    GDALClose(study);
    print_message("%d of %d pieces differ\n", (int)misses, (int)piece_count);
    assert_true(1000 * misses <= piece_count);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_window_counts_each_near_accident_once),
        cmocka_unit_test(the_scores_of_albany_s_study_are_reproduced)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

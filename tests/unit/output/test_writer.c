// The packed index is judged by SQLite's own check, and by brute force on the rows.
#include <stdlib.h>
#include <unistd.h>

#include "base/random.h"
#include "base/text.h"
#include "output/blob.h"
#include "output/output.h"
#include "unit/unit.h"

typedef enum {
    SCATTERED,
    IN_ORDER,
    STACKED
} pattern;

typedef struct {
    rs_context context;
    char folder[32];
    const char *path;
    rs_output *output;
    sqlite3 *database;
} fixture;

static bool lies_nowhere(size_t row) {
    return row % 97 == 96;
}

static rs_xy place(pattern kind, size_t row) {
    rs_random random = rs_random_start(1, RS_STREAM_SIMULATE, row);
    rs_xy unit = {rs_random_uniform(&random), rs_random_uniform(&random)};
    if (kind == IN_ORDER)
        return (rs_xy){5e5 + (double)row * 0.01, 4e6 + unit.y};
    if (kind == STACKED)
        return (rs_xy){5e5, 4e6};
    return row == 77 ? (rs_xy){-1e300, 1e300} : (rs_xy){5e5 + 1e4 * unit.x, 4e6 + 1e4 * unit.y};
}

static void fill(const void *data, size_t index, rs_row *row) {
    row->values[0] = rs_count(index);
    row->room[0] = lies_nowhere(index) ? (rs_xy){NAN, NAN} : place(*(const pattern *)data, index);
    row->shape = (rs_shape){.points = row->room, .point_count = 1};
}

static rs_status write_points(fixture *f, pattern kind, size_t count) {
    rs_layer layer = {.name = "points",
                      .geometry = RS_POINT,
                      .columns = &(rs_column){"row", RS_INTEGER},
                      .column_count = 1,
                      .row_count = count,
                      .room = 1,
                      .fill = fill,
                      .data = &kind};
    return rs_output_write(f->output, &layer, &f->context);
}

static void start(fixture *f, const char *name) {
    *f = (fixture){.folder = "/tmp/roadspot-XXXXXX"};
    rs_context_init(&f->context);
    assert_non_null(mkdtemp(f->folder));
    f->path = rs_text_format(&f->context.pool, "%s/%s", f->folder, name);
    assert_int_equal(rs_output_open(&(rs_output_request){.path = f->path}, &f->output, &f->context),
                     RS_OK);
    f->database = rs_output_database(f->output);
}

static void finish(fixture *f) {
    rs_output_free(f->output);
    assert_int_equal(rmdir(f->folder), 0); // It is empty again.
    rs_context_free(&f->context);
}

static int64_t integer(fixture *f, const char *sql) {
    int64_t value = 0;
    if (rs_sql_integer(f->database, &value, &f->context, "%s", sql) != RS_OK)
        fail_msg("%s", f->context.error);
    return value;
}

/// Every row is in the index once, under a box that holds it tightly.
static void assert_index_holds(fixture *f, const char *index, pattern kind, size_t count) {
    RS_STATEMENT(rows);
    rs_status status = rs_sql_prepare(f->database, &rows, &f->context, "SELECT * FROM %s", index);
    size_t seen = 0;
    for (; rs_sql_next(rows, &status, &f->context); seen++) {
        size_t row = (size_t)sqlite3_column_int64(rows, 0) - 1;
        assert_true(row < count && !lies_nowhere(row));
        rs_xy at = place(kind, row);
        double west = sqlite3_column_double(rows, 1), east = sqlite3_column_double(rows, 2);
        double south = sqlite3_column_double(rows, 3), north = sqlite3_column_double(rows, 4);
        assert_true(west <= at.x && at.x <= east && south <= at.y && at.y <= north);
        assert_true(at.x < 0 || (east - west <= 0.0625 && north - south <= 0.25));
    }
    assert_int_equal(status, RS_OK);
    assert_int_equal(seen, count - count / 97);
}

static void check_layer(const char *name, const char *index, pattern kind, size_t count) {
    fixture f;
    start(&f, name);
    assert_int_equal(write_points(&f, kind, count), RS_OK);
    assert_int_equal(integer(&f, "SELECT count(*) FROM points WHERE fid = row + 1"), count);
    assert_int_equal(integer(&f, "SELECT count(*) FROM points WHERE geom ISNULL"), count / 97);
    assert_true(
        integer(&f, rs_text_format(&f.context.pool, "SELECT rtreecheck('%s') = 'ok'", index)));
    assert_index_holds(&f, index, kind, count);
    finish(&f);
}

// A node holds 51 entries.
TEST(the_index_is_right_at_every_depth) {
    const size_t counts[] = {0, 1, 51, 52, 2628, 2629, 2630, 8192, 8193, 20000};
    for (size_t i = 0; i < RS_COUNT(counts); i++)
        for (pattern kind = SCATTERED; kind <= STACKED; kind++)
            check_layer("a.gpkg", "rtree_points_geom", kind, counts[i]);
    check_layer("a.sqlite", "idx_points_geom", SCATTERED, 3000);
}

TEST(the_index_is_right_when_packed_in_several_goes) {
    check_layer("a.gpkg", "rtree_points_geom", SCATTERED, 1100000);
}

TEST(leaves_hold_neighbours_despite_a_stray_point) {
    fixture f;
    start(&f, "a.gpkg");
    assert_int_equal(write_points(&f, SCATTERED, 20000), RS_OK);
    // The data cover 100 km2, and 400 leaves in the rows' own order would each cover most of it.
    int64_t covered = integer(
        &f,
        "SELECT total(area) / 1e6 FROM (SELECT (max(maxx) - min(minx)) * (max(maxy) - min(miny))"
        " AS area FROM rtree_points_geom t JOIN rtree_points_geom_rowid r ON r.rowid = t.id"
        " WHERE minx > 0 GROUP BY nodeno)");
    assert_in_range(covered, 50, 200);
    finish(&f);
}

static int stop_at_third_poll(void *polls) {
    return ++*(int *)polls >= 3;
}

TEST(a_cancelled_write_stops_early_and_leaves_nothing) {
    fixture f;
    start(&f, "a.gpkg");
    int polls = 0;
    f.context.on_cancel = stop_at_third_poll;
    f.context.cancel_data = &polls;
    assert_int_equal(write_points(&f, SCATTERED, 1000000000), RS_ERROR_CANCELLED);
    finish(&f);
}

TEST(a_full_disk_is_named_as_the_cause) {
    fixture f;
    start(&f, "a.gpkg");
    integer(&f, "PRAGMA max_page_count = 40");
    assert_int_equal(write_points(&f, SCATTERED, 100000), RS_ERROR_IO);
    assert_non_null(strstr(f.context.error, "/a.gpkg: cannot write it: No space left"));
    finish(&f);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_index_is_right_at_every_depth),
        cmocka_unit_test(the_index_is_right_when_packed_in_several_goes),
        cmocka_unit_test(leaves_hold_neighbours_despite_a_stray_point),
        cmocka_unit_test(a_cancelled_write_stops_early_and_leaves_nothing),
        cmocka_unit_test(a_full_disk_is_named_as_the_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

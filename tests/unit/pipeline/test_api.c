// The public API alone, but for the random numbers.
#include "unit/unit.h"

#include <json.h>
#include <stdbool.h>
#include <string.h>

#include "base/random.h"
#include "roadspot/roadspot.h"

enum {
    MOST_POINTS = 600
};

// A comb: one road of 1,000 m and four side streets of very different lengths.
static const double comb[][4] = {{0, 0, 200, 0},     {200, 0, 400, 0},   {400, 0, 600, 0},
                                 {600, 0, 1000, 0},  {200, 0, 200, 30},  {400, 0, 400, -500},
                                 {600, 0, 600, 170}, {600, 0, 600, -300}};
static double points[MOST_POINTS][2], scores[MOST_POINTS];

static void place_on_comb(rs_random *random, double *point) {
    double along = 2000 * rs_random_uniform(random);
    for (const double(*road)[4] = comb;; road++) {
        double east = (*road)[2] - (*road)[0], north = (*road)[3] - (*road)[1];
        double length = hypot(east, north);
        if (along <= length) {
            point[0] = (*road)[0] + east * along / length;
            point[1] = (*road)[1] + north * along / length;
            return;
        }
        along -= length;
    }
}

static rs_status classify(rs_task *task, bool with_roads, size_t count) {
    return rs_task_classify(task, comb[0], with_roads ? sizeof comb / sizeof comb[0] : 0, points[0],
                            count, scores);
}

static double uniform_p(const rs_task *task) {
    json_object *summary = json_tokener_parse(rs_task_summary(task)), *value = NULL;
    assert_int_equal(json_pointer_get(summary, "/zone_results/0/uniform_p", &value), 0);
    double p = json_object_get_double(value);
    json_object_put(summary);
    return p;
}

TEST(uniform_p_is_calibrated) {
    const size_t counts[] = {20, 37, 150, MOST_POINTS}, patterns = 600;
    for (int planar = 0; planar < 2; planar++) {
        rs_task *task = rs_task_new("run");
        assert_int_equal(rs_task_set(task, "k", "1"), RS_OK);
        assert_int_equal(rs_task_set(task, "threads", "1"), RS_OK);
        assert_int_equal(rs_task_set(task, "metric", planar ? "planar" : "network"), RS_OK);
        for (size_t c = 0; c < sizeof counts / sizeof counts[0]; c++) {
            double rejected = 0;
            for (size_t pattern = 0; pattern < patterns; pattern++) {
                rs_random random = rs_random_start(c, RS_STREAM_SIMULATE, pattern);
                for (size_t i = 0; i < counts[c]; i++) {
                    place_on_comb(&random, points[i]);
                    for (int axis = 0; planar && axis < 2; axis++)
                        points[i][axis] = (axis ? 300 : 2000) * rs_random_uniform(&random);
                }
                assert_int_equal(classify(task, !planar, counts[c]), RS_OK);
                rejected += uniform_p(task) < 0.05;
            }
            print_message("%s, %zu accidents: %.1f%% below 0.05\n", planar ? "plane" : "network",
                          counts[c], 100 * rejected / (double)patterns);
            assert_near(rejected / (double)patterns, 0.05, 0.03);
        }
        rs_task_free(task);
    }
}

// 200 accidents anywhere, 100 on the short side street, and two that cannot be used.
static size_t plant_cluster(void) {
    rs_random random = rs_random_start(1, RS_STREAM_SIMULATE, 0);
    for (size_t i = 0; i < 302; i++) {
        place_on_comb(&random, points[i]);
        if (i >= 200) {
            points[i][0] = 200;
            points[i][1] = 30 * rs_random_uniform(&random);
        }
    }
    points[300][0] = NAN;
    points[301][1] = 5000;
    return 302;
}

TEST(a_planted_cluster_is_found) {
    rs_task *task = rs_task_new("run");
    assert_int_equal(classify(task, true, plant_cluster()), RS_OK);
    int features[2] = {0, 0};
    for (size_t i = 0; i < 300; i++)
        features[i >= 200] += scores[i] > 0.5;
    assert_in_range(features[0], 0, 20);
    assert_in_range(features[1], 95, 100);
    assert_true(isnan(scores[300]) && isnan(scores[301]));
    assert_true(uniform_p(task) < 1e-6);
    rs_task_free(task);
}

static void note_progress(const char *stage, double fraction, void *data) {
    assert_true(strlen(stage) > 0 && fraction >= *(double *)data);
    *(double *)data = fraction;
}

static int cancel_halfway(void *data) {
    return *(double *)data > 0.4;
}

TEST(a_cancelled_task_can_run_again) {
    rs_task *task = rs_task_new("run");
    double done = 0;
    rs_task_on_progress(task, note_progress, &done);
    rs_task_on_cancel(task, cancel_halfway, &done);
    assert_int_equal(classify(task, true, plant_cluster()), RS_ERROR_CANCELLED);
    assert_true(done < 1 && rs_task_summary(task) == NULL);
    done = 0;
    rs_task_on_cancel(task, NULL, NULL);
    assert_int_equal(classify(task, true, plant_cluster()), RS_OK);
    assert_near(done, 1, 1e-12);
    rs_task_free(task);
}

TEST(misuse_is_an_error_with_a_message) {
    assert_null(rs_task_new("walk"));
    assert_null(rs_task_new(NULL));
    rs_task_free(NULL);
    rs_task *task = rs_task_new("run");
    assert_int_equal(rs_task_set(task, "k", "-1"), RS_ERROR_USAGE);
    assert_non_null(strstr(rs_task_error(task), "--k"));
    assert_int_equal(rs_task_set(task, "add", "5"), RS_ERROR_USAGE);
    assert_int_equal(rs_task_set(task, "roads", NULL), RS_ERROR_USAGE);
    assert_int_equal(rs_task_run(task), RS_ERROR_USAGE);
    assert_int_equal(classify(task, false, 30), RS_ERROR_USAGE);
    assert_int_equal(classify(task, true, 0), RS_ERROR_DATA);
    rs_task_free(task);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(uniform_p_is_calibrated),
        cmocka_unit_test(a_planted_cluster_is_found),
        cmocka_unit_test(a_cancelled_task_can_run_again),
        cmocka_unit_test(misuse_is_an_error_with_a_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "unit/unit.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/countdown.h"
#include "base/processors.h"

static char scratch_folder[] = "/tmp/roadspot-test-XXXXXX";
static const char *const FOLDERS[] = {"jobs", "jobs/night", "cpu"};
static const char *const FILES[][2] = {{"jobs/cpu.max", "250000 100000\n"},
                                       {"jobs/night/cpu.max", "max 100000\n"},
                                       {"cpu/cpu.cfs_quota_us", "50000\n"},
                                       {"cpu/cpu.cfs_period_us", "100000\n"},
                                       {"nested", "0::/jobs/night\n"},
                                       {"free", "3:cpuset:/\n2:cpuacct:/\nnonsense\n0::/\n"},
                                       {"container", "4:cpuacct,cpu:/docker/abc\n0::/\n"}};

static int write_groups(void **state) {
    (void)state;
    assert_true(mkdtemp(scratch_folder) && chdir(scratch_folder) == 0);
    for (size_t i = 0; i < RS_COUNT(FOLDERS); i++)
        assert_int_equal(mkdir(FOLDERS[i], 0700), 0);
    for (size_t i = 0; i < RS_COUNT(FILES); i++) {
        FILE *file = fopen(FILES[i][0], "w");
        assert_true(file && fputs(FILES[i][1], file) >= 0 && fclose(file) == 0);
    }
    return 0;
}

static int remove_groups(void **state) {
    (void)state;
    for (size_t i = 0; i < RS_COUNT(FILES); i++)
        assert_int_equal(unlink(FILES[i][0]), 0);
    for (size_t i = RS_COUNT(FOLDERS); i-- > 0;)
        assert_int_equal(rmdir(FOLDERS[i]), 0);
    return rmdir(scratch_folder);
}

TEST(an_ancestors_quota_holds_and_is_rounded_up) {
    assert_int_equal(rs_cgroup_processors("nested", "."), 3);
}

TEST(a_container_finds_its_quota_at_the_top_of_the_mount) {
    assert_int_equal(rs_cgroup_processors("container", "."), 1);
}

TEST(without_a_quota_there_is_no_limit) {
    assert_int_equal(rs_cgroup_processors("free", "."), INT_MAX);
    assert_int_equal(rs_cgroup_processors("absent", "."), INT_MAX);
}

static int tick_when_asked(void *countdown) {
    rs_countdown_tick(countdown);
    return 0;
}

static int stop(void *data) {
    (void)data;
    return 1;
}

TEST(a_wait_ends_with_the_last_job_or_a_stop) {
    rs_context context;
    rs_context_init(&context);
    RS_SCOPED(rs_countdown_free) rs_countdown countdown = RS_COUNTDOWN_FROM(2);
    context.on_cancel = tick_when_asked;
    context.cancel_data = &countdown;
    rs_countdown_wait(&countdown, &context);
    assert_int_equal(countdown.left, 0);

    countdown.left = 1;
    context.on_cancel = stop;
    rs_countdown_wait(&countdown, &context);
    assert_int_equal(rs_check_cancelled(&context), RS_ERROR_CANCELLED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ancestors_quota_holds_and_is_rounded_up),
        cmocka_unit_test(a_container_finds_its_quota_at_the_top_of_the_mount),
        cmocka_unit_test(without_a_quota_there_is_no_limit),
        cmocka_unit_test(a_wait_ends_with_the_last_job_or_a_stop),
    };
    return cmocka_run_group_tests(tests, write_groups, remove_groups);
}

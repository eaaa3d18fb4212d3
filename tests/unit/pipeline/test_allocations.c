// Fails each of our allocations in turn. The linker sends the calls of our own objects here, and
// leaves those inside GDAL, GEOS and SQLite alone.
//
// Failing the n-th for every n takes many minutes, and needs ROADSPOT_EVERY_ALLOCATION=1. Otherwise
// it fails one allocation for each distinct call stack.
#include "unit/unit.h"

#include <dirent.h>
#include <execinfo.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/heap.h"
#include "roadspot/roadspot.h"

static bool every;
static atomic_bool armed;
static atomic_long calls, attempts;
static _Atomic(uint64_t) failed_stacks[1 << 15];
static _Atomic(void *) live[8192];

static bool stack_is_new(void) {
    void *frames[7];
    uint64_t hash = 1;
    for (int depth = backtrace(frames, 7); depth > 0; depth--)
        hash = (hash ^ (uintptr_t)frames[depth - 1]) * 0x9E3779B97F4A7C15U;
    size_t slot = hash >> 49;
    while (failed_stacks[slot] && failed_stacks[slot] != hash)
        slot = (slot + 1) % (1 << 15);
    return atomic_exchange(&failed_stacks[slot], hash) != hash;
}

// At most once in an attempt.
static bool should_fail(void) {
    return armed && (every ? ++calls == attempts : stack_is_new()) &&
           atomic_exchange(&armed, false);
}

static void *replace_live(void *old, void *fresh) {
    for (size_t i = 0; old != fresh && i < sizeof live / sizeof live[0]; i++) {
        void *expected = old;
        if (live[i] == old && atomic_compare_exchange_strong(&live[i], &expected, fresh))
            break;
    }
    return fresh;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker fixes these names.
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size), *__wrap_realloc(void *old, size_t size);
void __real_free(void *old), __wrap_free(void *old);

void *__wrap_malloc(size_t size) {
    return should_fail() ? NULL : replace_live(NULL, __real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return should_fail() ? NULL : replace_live(NULL, __real_calloc(count, size));
}

void *__wrap_realloc(void *old, size_t size) {
    if (should_fail())
        return NULL;
    replace_live(old, NULL);
    return replace_live(NULL, __real_realloc(old, size));
}

void __wrap_free(void *old) {
    replace_live(old, NULL);
    __real_free(old);
}
// NOLINTEND(bugprone-reserved-identifier)

static size_t live_count(void) {
    size_t count = 0;
    for (size_t i = 0; i < sizeof live / sizeof live[0]; i++)
        count += live[i] != NULL;
    return count;
}

static size_t files_here(bool remove_them) {
    DIR *folder = opendir(".");
    size_t count = 0;
    for (struct dirent *entry; folder && (entry = readdir(folder)) != NULL;)
        count += entry->d_type == DT_REG && (!remove_them || unlink(entry->d_name) == 0);
    assert_true(folder && closedir(folder) == 0);
    return count;
}

static void write_file(const char *name, const char *text) {
    FILE *file = fopen(name, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static char scratch_folder[] = "/tmp/roadspot-test-XXXXXX";

// Enough accidents on untreated road for a model and a placebo, and works of every shape.
static void write_evaluation_inputs(void) {
    FILE *file = fopen("dated.csv", "w");
    assert_true(file && fputs("x,y,date,severity\n", file) >= 0);
    for (int i = 0; i < 400; i++)
        assert_true(fprintf(file, "%d,1,202%d-%02d-13,%s\n", i * 97 % 900, i % 7, 1 + i % 12,
                            i % 9 ? "slight" : "fatal") > 0);
    assert_int_equal(fclose(file), 0);
    write_file("works.csv", "WKT,name,type,start,end\n"
                            "POINT(200 0),Ash,Signals,2023-02-01,2023-03-01\n"
                            "\"LINESTRING(150 2,260 2)\",Main,Humps,2023-04-01,\n"
                            "\"POLYGON((50 -9,90 -9,90 9,50 9,50 -9))\",Gate,Humps,2023-04-01,\n"
                            "POINT(800 250),Far,Signs,2023-04-01,\n");
}

// OpenStreetMap with a river and a path. Accidents in a legacy code page, with dates in parts, a
// row for each person, street names, rounded places and a geocoder's fallback point.
static void write_messy_inputs(void) {
    static const char *const streets[] = {"Rua S\xE3o Jo\xE3o", "Av. Brasil", "R. Azul",
                                          "Rua Verde", "Rua Nova"};
    FILE *file = fopen("ways.csv", "w");
    assert_true(file && fputs("WKT,osm_id,highway,waterway,name,bridge\n", file) >= 0);
    for (int i = 0; i < 7; i++)
        assert_true(fprintf(file, "\"LINESTRING(500000 %d,500900 %d)\",%d,%s,%s,%s\n", 200 * i,
                            200 * i, i + 1,
                            i < 5    ? "residential,"
                            : i == 5 ? "path,"
                                     : ",river",
                            i > 0 && i < 5 ? streets[i] : "Rua Sao Joao", i == 1 ? "yes" : "") > 0);
    assert_int_equal(fclose(file), 0);
    file = fopen("persons.csv", "w");
    assert_true(file && fputs("num_acc;ano;mes;dia;rua;x;y\n", file) >= 0);
    for (int row = 0, i = 0; row < 240; i = ++row / 2)
        assert_true(fprintf(file, "%d;2021;%d;%d;%s;%d;%d\n", i + 1, 1 + i % 12, 1 + i % 27,
                            streets[i % 5], i < 15 ? 500450 : 500000 + i * 7 % 19 * 50,
                            i < 15 ? 0 : 200 * (i % 5) + 200 * (i == 99)) > 0);
    assert_int_equal(fclose(file), 0);
}

static int write_inputs(void **state) {
    (void)state;
    assert_true(mkdtemp(scratch_folder) && chdir(scratch_folder) == 0);
    write_file("roads.csv", "WKT,name,lanes\n\"LINESTRING(0 0,400 0,900 0)\",Main,4\n"
                            "\"LINESTRING(400 0,400 300)\",Elm,2\n"
                            "\"LINESTRING(700 0.5,700 200)\",Oak,1\n"
                            "\"LINESTRING(200 -90,200 90)\",Ash,2\n");
    write_file("zones.csv", "WKT,name\n\"POLYGON((-9 -99,800 -99,800 400,-9 400,-9 -99))\",Old\n");
    write_file("grid.asc", "ncols 2\nnrows 1\nxllcorner -50\nyllcorner -150\ncellsize 500\n1 3\n");
    write_file("city.ini", "accidents = accidents.csv\nthreads = 2\nk-max = 4\n");
    char table[4096] = "id;x;y;date;severity\n";
    for (int i = 0; i < 90; i++) {
        size_t length = strlen(table);
        (void)snprintf(table + length, sizeof table - length, "%d;%d,5;1;13/01/202%d;%s\n", i % 88,
                       i % 2 ? i * 97 % 900 : 390 + i % 21, i % 5, i % 3 ? "slight" : "fatal");
    }
    write_file("accidents.csv", table);
    write_evaluation_inputs();
    write_messy_inputs();
    return 0;
}

static int remove_inputs(void **state) {
    (void)state;
    files_here(true);
    return rmdir(scratch_folder);
}

// `options` holds names and values in turn, and ends with NULL.
static rs_status attempt(const char *command, const char *const *options) {
    rs_task *task = rs_task_new(command);
    rs_status status = task ? RS_OK : RS_ERROR_MEMORY;
    for (; status == RS_OK && *options; options += 2)
        status = rs_task_set(task, options[0], options[1]);
    if (status == RS_OK)
        status = rs_task_run(task);
    if (status != RS_OK && status != RS_ERROR_MEMORY)
        print_error("%s\n", rs_task_error(task));
    rs_task_free(task);
    return status;
}

static void fail_each_allocation(const char *command, const char *const *options) {
    size_t files = files_here(false), blocks = live_count();
    for (size_t i = 0; i < sizeof failed_stacks / sizeof failed_stacks[0]; i++)
        failed_stacks[i] = 0; // No case depends on those before it.
    for (attempts = 1;; attempts++) {
        calls = 0;
        armed = true;
        rs_status status = attempt(command, options);
        bool failed_one = !atomic_exchange(&armed, false);
        if (status != (failed_one ? RS_ERROR_MEMORY : RS_OK) || live_count() != blocks ||
            (failed_one && files_here(false) != files))
            fail_msg("attempt %ld: status %d, %zu blocks leaked, %zu files left", (long)attempts,
                     status, live_count() - blocks, files_here(false) - files);
        if (!failed_one)
            break;
    }
    print_message("%s: failed %ld allocations\n", command, attempts - 1);
    assert_true(attempts > 20);
}

// clang-format off
TEST(a_full_run) {
    static const char *const first[] = {
        "roads", "roads.csv", "config", "city.ini", "output", "before.gpkg", NULL};
    static const char *const options[] = {
        "roads", "roads.csv", "zones", "zones.csv", "config", "city.ini", "id-field", "id",
        "join-tolerance", "1", "node-crossings", "yes", "passes", "2", "correction", "diggle",
        "weight-field", "severity", "weights", "fatal=5,slight=1", "backtest-from", "2024-01-01",
        "previous", "full.gpkg", "report", "full.html", "output", "full.gpkg", NULL};
    assert_int_equal(attempt("run", first), RS_OK);
    assert_int_equal(attempt("run", options), RS_OK); // So that the guards compare two nights.
    fail_each_allocation("run", options);
}

TEST(the_excess_test) {
    static const char *const options[] = {
        "roads", "roads.csv", "config", "city.ini", "test", "matern", "simulations", "40",
        "covariate", "log(lanes)", "covariate", "grid.asc", "output", "test.gpkg", NULL};
    fail_each_allocation("run", options);
}

TEST(the_plane) {
    static const char *const options[] = {
        "metric", "planar", "config", "city.ini", "output", "plane.sqlite", NULL};
    fail_each_allocation("run", options);
}

TEST(simulating) {
    static const char *const options[] = {
        "roads", "roads.csv", "add", "9", "add", "5:name = 'Elm'", "output", "fake.gpkg", NULL};
    fail_each_allocation("simulate", options);
}

TEST(evaluating) {
    static const char *const options[] = {
        "roads", "roads.csv", "accidents", "dated.csv", "treatments", "works.csv",
        "focus", "severity = 'slight'", "language", "es", "report", "works.html",
        "output", "works.gpkg", NULL};
    fail_each_allocation("evaluate", options);
}

TEST(checking_messy_inputs) {
    static const char *const options[] = {
        "roads", "ways.csv", "accidents", "persons.csv", "accidents", "persons.csv",
        "accidents-where", "mes <> 3 OR NOT dia = 4", "backtest", "persons.csv", NULL};
    fail_each_allocation("check", options);
}

TEST(merging) {
    static const char *const options[] = {
        "input", "before.gpkg", "input", "full.gpkg", "output", "merged.gpkg", NULL};
    fail_each_allocation("merge", options);
}
// clang-format on

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_run),
        cmocka_unit_test(the_excess_test),
        cmocka_unit_test(the_plane),
        cmocka_unit_test(simulating),
        cmocka_unit_test(merging),
        cmocka_unit_test(evaluating),
        cmocka_unit_test(checking_messy_inputs),
    };
    every = getenv("ROADSPOT_EVERY_ALLOCATION") != NULL;
    tune_heap(); // Thousands of runs would otherwise spend their time in page faults.
    return cmocka_run_group_tests(tests, write_inputs, remove_inputs);
}

// Runs roadspot's main job through the C API, with progress, warnings and Ctrl-C.
//
//     cc find_hotspots.c $(pkg-config --cflags --libs roadspot) -o find_hotspots
//     ./find_hotspots roads.shp accidents.csv town.gpkg

#include <roadspot/roadspot.h>

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static volatile sig_atomic_t interrupted;

static void interrupt(int number) {
    (void)number;
    interrupted = 1;
}

static int should_cancel(void *data) {
    (void)data;
    return interrupted;
}

static void show_progress(const char *stage, double fraction, void *stream) {
    fprintf(stream, "%3.0f%% %s\n", 100 * fraction, stage);
}

static void show_warning(const char *message, void *stream) {
    fprintf(stream, "warning: %s\n", message);
}

static rs_status find_hotspots(rs_task *task, const char *roads, const char *accidents,
                               const char *output) {
    const char *const options[][2] = {
        {"roads", roads}, {"accidents", accidents}, {"output", output}, {"snap-distance", "30"}};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        rs_status status = rs_task_set(task, options[i][0], options[i][1]);
        if (status != RS_OK)
            return status;
    }
    rs_task_on_progress(task, show_progress, stderr);
    rs_task_on_warning(task, show_warning, stderr);
    rs_task_on_cancel(task, should_cancel, NULL);
    return rs_task_run(task);
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fprintf(stderr, "usage: %s ROADS ACCIDENTS OUTPUT.gpkg\n", argv[0]);
        return 2;
    }
    rs_task *task = rs_task_new("run");
    if (!task) {
        fputs("out of memory\n", stderr);
        return EXIT_FAILURE;
    }
    signal(SIGINT, interrupt);

    rs_status status = find_hotspots(task, argv[1], argv[2], argv[3]);
    if (status == RS_OK)
        puts(rs_task_summary(task));
    else
        fprintf(stderr, "%s\n", rs_task_error(task));
    rs_task_free(task);
    return status == RS_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}

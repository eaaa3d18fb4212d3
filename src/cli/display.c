#include "cli/display.h"

#include <stdio.h>

#include "cli/process.h"

enum {
    BAR_WIDTH = 30
};

// Names come from other people's files, and must not steer the terminal.
static void print_plain(FILE *stream, const char *prefix, const char *text, const char *suffix) {
    (void)fputs(prefix, stream);
    while (*text) {
        // In runs, since a Windows console garbles a character that arrives byte by byte.
        size_t run = 0;
        while ((unsigned char)text[run] >= ' ' || text[run] == '\n')
            run++;
        (void)fwrite(run ? text : " ", 1, run ? run : 1, stream);
        text += run ? run : 1;
    }
    (void)fputs(suffix, stream);
}

static void hide_bar(display *screen) {
    if (screen->bar_shown)
        (void)fputs("\r\033[K", stderr);
    screen->bar_shown = false;
}

static void show_progress(const char *stage, double fraction, void *data) {
    display *screen = data;
    const rs_options *options = &screen->task->options;
    int percent = (int)(100 * fraction + 1e-6), filled = percent * BAR_WIDTH / 100;
    if (percent == screen->percent && strcmp(stage, screen->stage) == 0)
        return;
    screen->percent = percent;
    screen->stage = stage;
    if (options->progress) {
        (void)fprintf(stderr, "progress: %d %s\n", percent, stage);
    } else if (screen->on_terminal && !options->quiet) {
        (void)fprintf(stderr, "\r[%.*s%*s] %3d%% %s\033[K", filled,
                      "##############################", BAR_WIDTH - filled, "", percent, stage);
        screen->bar_shown = true;
    }
}

// The summary of `check` ends with the warnings, so they need not come twice.
static bool lists_warnings(const rs_task *task) {
    return task->command->flag & RS_CHECK && !task->options.quiet && !task->options.json;
}

static void show_warning(const char *message, void *data) {
    if (lists_warnings(((display *)data)->task))
        return;
    hide_bar(data);
    print_plain(stderr, "roadspot: warning: ", message, "\n");
}

void display_attach(display *screen, rs_task *task) {
    *screen = (display){.task = task, .on_terminal = process_has_terminal(), .stage = ""};
    rs_task_on_progress(task, show_progress, screen);
    rs_task_on_warning(task, show_warning, screen);
}

static void print_timings(const rs_timings *timings) {
    double total = 0;
    for (size_t i = 0; i < timings->count; i++) {
        (void)fprintf(stderr, "%-12s %8.3f s\n", timings->items[i].stage,
                      timings->items[i].seconds);
        total += timings->items[i].seconds;
    }
    (void)fprintf(stderr, "%-12s %8.3f s\n", "total", total);
}

void display_outcome(display *screen, rs_status status) {
    const rs_task *task = screen->task;
    const rs_options *options = &task->options;
    hide_bar(screen);
    if (status != RS_OK) {
        for (size_t i = 0; lists_warnings(task) && i < task->context.warning_count; i++)
            print_plain(stderr, "roadspot: warning: ", task->context.warnings[i], "\n");
        print_plain(stderr, "roadspot: ", rs_task_error(task), "\n");
        return;
    }
    if (options->timings)
        print_timings(&task->timings);
    if (options->json || options->dry_run) {
        (void)puts(rs_task_summary(task));
    } else if (!options->quiet) {
        print_plain(stdout, "", rs_buffer_text(&task->summary.text), "");
        if (task->command->flag & RS_CHECK)
            return;
        print_plain(stdout, "Wrote ", options->output, "");
        if (options->report)
            print_plain(stdout, options->table ? ", " : " and ", options->report, "");
        if (options->table)
            print_plain(stdout, " and ", options->table, "");
        (void)puts(".");
    }
}

#include <stdio.h>

#include "cli/display.h"
#include "cli/heap.h"
#include "cli/help.h"
#include "cli/process.h"
#include "cli/stopping.h"
#include "options/option_values.h"

enum {
    DONE = 0,
    FAILED = 1,
    WRONG_USAGE = 2
};

// Takes one option and its value from `*arguments`, and moves past them.
static rs_status take_option(rs_task *task, char ***arguments) {
    char *word = *(*arguments)++, *value = strchr(word, '=');
    if (value)
        *value++ = '\0';
    const char *name = strcmp(word, "-o") == 0 ? "output" : word + strspn(word, "-");
    const rs_option *option = NULL;
    RS_TRY(rs_option_find(task->command->flag, name, &option, &task->context));
    if (!value && option->kind != RS_OPTION_SWITCH && **arguments &&
        strncmp(**arguments, "--", 2) != 0)
        value = *(*arguments)++;
    return rs_task_set(task, name, value);
}

static rs_status take_arguments(rs_task *task, char **arguments) {
    bool options_ended = false;
    while (*arguments) {
        if (!options_ended && strcmp(*arguments, "--") == 0) {
            options_ended = true;
            arguments++;
        } else if (!options_ended && **arguments == '-') {
            RS_TRY(take_option(task, &arguments));
        } else if (task->command->bare_option) {
            RS_TRY(rs_task_set(task, task->command->bare_option, *arguments++));
        } else {
            return rs_fail(&task->context, RS_ERROR_USAGE,
                           "\"%s\" follows no option. Give each file its own flag, as in "
                           "--accidents a.csv --accidents b.csv, and quote values with spaces.",
                           *arguments);
        }
    }
    return RS_OK;
}

static int run_command(const char *command, char **arguments) {
    tune_heap();
    rs_task *task =
        process_on_interrupt(request_stop) && watch_input() ? rs_task_new(command) : NULL;
    if (!task) {
        (void)fputs("roadspot: cannot start: out of memory.\n", stderr);
        return FAILED;
    }
    display screen;
    display_attach(&screen, task);
    rs_task_on_cancel(task, stop_was_requested, NULL);
    rs_status status = take_arguments(task, arguments);
    if (status == RS_OK)
        status = rs_task_run(task);
    display_outcome(&screen, status);
    rs_task_free(task);
    // Status 1 promises an untouched output, so a summary that was lost is only reported.
    if (fflush(stdout) != 0)
        perror("roadspot: warning: the summary could not be printed");
    return status == RS_OK ? DONE : status == RS_ERROR_USAGE ? WRONG_USAGE : FAILED;
}

static bool asks_for_help(char **arguments) {
    for (; *arguments && strcmp(*arguments, "--") != 0; arguments++)
        if (strcmp(*arguments, "--help") == 0 || strcmp(*arguments, "-h") == 0)
            return true;
    return false;
}

static void refuse_command(const char *name) {
    (void)fprintf(stderr, "roadspot: unknown command \"%s\". Use", name);
    for (size_t i = 0; i < rs_command_count; i++)
        (void)fprintf(stderr, " %s,", rs_commands[i].name);
    (void)fputs(" or --help.\n", stderr);
}

int main(int count, char **arguments) {
    if (!process_start())
        return FAILED;
    if (count < 2) {
        print_help(stderr, NULL);
        return WRONG_USAGE;
    }
    const rs_command_row *command = rs_command_named(arguments[1]);
    if (strcmp(arguments[1], "--version") == 0) {
        (void)printf("roadspot %s\n", rs_version());
    } else if (asks_for_help(arguments + 1)) {
        print_help(stdout, command);
    } else if (command) {
        // Only for a list of files, since a * elsewhere may be part of a value.
        if (command->bare_option)
            arguments = process_expand_wildcards(arguments);
        return run_command(arguments[1], arguments + 2);
    } else {
        refuse_command(arguments[1]);
        return WRONG_USAGE;
    }
    return fflush(stdout) == 0 ? DONE : FAILED;
}

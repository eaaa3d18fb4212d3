/// What is behind the public handle. The program reads it to print; others use the API.
#ifndef RS_API_TASK_H
#define RS_API_TASK_H

#include "pipeline/commands.h"

typedef struct {
    const rs_option *option;
    const char *text;
} rs_setting;

struct rs_task {
    const rs_command_row *command;
    rs_context context;

    // Kept as text, since a config file or a date such as 3y may mean something new at each run.
    rs_pool pool;
    rs_setting *settings;
    size_t setting_count, setting_capacity;

    // Of the last run
    rs_pool run_pool;
    rs_options options;
    rs_summary summary;
    rs_timings timings;
};

#endif

/// What is behind the public handle. The program reads it to print; others use the API.
#ifndef RS_PIPELINE_TASK_H
#define RS_PIPELINE_TASK_H

#include "pipeline/commands.h"

typedef struct {
    const rs_option *option;
    const char *text;
} rs_setting;

struct rs_task {
    rs_command command;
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

/// The command of that name, or 0.
rs_command rs_command_named(const char *name);

#endif

/// Progress, warnings and the summary, as the person or program that started us sees them.
#ifndef RS_CLI_DISPLAY_H
#define RS_CLI_DISPLAY_H

#include "api/task.h"

typedef struct {
    const rs_task *task;
    bool on_terminal, bar_shown;
    const char *stage;
    int percent;
} display;

/// Makes `screen` receive the task's progress and warnings.
void display_attach(display *screen, rs_task *task);

/// Prints the error or the summary of a task that has ended with `status`.
void display_outcome(display *screen, rs_status status);

#endif

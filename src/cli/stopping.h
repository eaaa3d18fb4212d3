/// Requests to stop a run, after which it removes its unfinished files.
#ifndef RS_CLI_STOPPING_H
#define RS_CLI_STOPPING_H

#include <stdbool.h>

/// Safe in a signal handler and on any thread.
void request_stop(void);

/// An rs_cancel_fn.
int stop_was_requested(void *data);

/// With ROADSPOT_STOP_WITH_STDIN=1, the end of standard input requests a stop. Windows has no
/// signal for a program without a console, and this way a run also ends with whoever started it.
bool watch_input(void);

#endif

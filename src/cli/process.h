/// What the program, unlike the library, sets up for its whole process.
#ifndef RS_CLI_PROCESS_H
#define RS_CLI_PROCESS_H

#include <stdbool.h>

/// Call it first. When it gives false, it has said why the program cannot run.
bool process_start(void);

/// The arguments with names such as *.gpkg expanded, where no shell has done that.
char **process_expand_wildcards(char **arguments);

/// Has `stop` called on Ctrl-C and the like.
/// It may run in a signal handler or on another thread.
bool process_on_interrupt(void (*stop)(void));

/// Whether standard error is a terminal that understands escape sequences.
bool process_has_terminal(void);

#endif

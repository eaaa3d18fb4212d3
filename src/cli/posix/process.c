#include "cli/process.h"

#include <signal.h>
#include <unistd.h>

static void (*request_stop)(void);

bool process_start(void) {
    return true;
}

char **process_expand_wildcards(char **arguments) {
    return arguments;
}

static void note_signal(int number) {
    (void)number;
    request_stop();
}

bool process_on_interrupt(void (*stop)(void)) {
    request_stop = stop;
    struct sigaction note = {.sa_handler = note_signal}, ignore = {.sa_handler = SIG_IGN}, hangup;
    // With the last two ignored, a closed pipe or a file size limit is an error that we clean up
    // after. nohup ignores SIGHUP for us, and that must stay so.
    return sigaction(SIGINT, &note, NULL) == 0 && sigaction(SIGTERM, &note, NULL) == 0 &&
           sigaction(SIGHUP, NULL, &hangup) == 0 &&
           (hangup.sa_handler == SIG_IGN || sigaction(SIGHUP, &note, NULL) == 0) &&
           sigaction(SIGPIPE, &ignore, NULL) == 0 && sigaction(SIGXFSZ, &ignore, NULL) == 0;
}

bool process_has_terminal(void) {
    return isatty(STDERR_FILENO);
}

#include "cli/stopping.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static atomic_bool requested;

void request_stop(void) {
    requested = true;
}

int stop_was_requested(void *data) {
    (void)data;
    return requested;
}

static void *wait_for_end_of_input(void *unused) {
    char ignored = 0;
    ssize_t count = 0;
    do
        count = read(STDIN_FILENO, &ignored, 1);
    while (count > 0 || (count < 0 && errno == EINTR));
    request_stop();
    return unused;
}

bool watch_input(void) {
    const char *wanted = getenv("ROADSPOT_STOP_WITH_STDIN");
    if (!wanted || strcmp(wanted, "1") != 0)
        return true;
    pthread_t watcher;
    return pthread_create(&watcher, NULL, wait_for_end_of_input, NULL) == 0 &&
           pthread_detach(watcher) == 0;
}

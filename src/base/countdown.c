#include "base/countdown.h"

#include <time.h>

// In nanoseconds. A stop is heard through a callback, so the owner must wake to ask for it.
static const long SECOND = 1000000000, BETWEEN_ASKING = 100000000;

void rs_countdown_tick(rs_countdown *countdown) {
    pthread_mutex_lock(&countdown->lock);
    if (--countdown->left == 0)
        pthread_cond_signal(&countdown->finished);
    pthread_mutex_unlock(&countdown->lock);
}

static bool finishes_soon(rs_countdown *countdown) {
    struct timespec until = {0};
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + BETWEEN_ASKING) / SECOND;
    until.tv_nsec = (until.tv_nsec + BETWEEN_ASKING) % SECOND;
    pthread_mutex_lock(&countdown->lock);
    for (int error = 0; countdown->left > 0 && !error;)
        error = pthread_cond_timedwait(&countdown->finished, &countdown->lock, &until);
    bool finished = countdown->left == 0;
    pthread_mutex_unlock(&countdown->lock);
    return finished;
}

void rs_countdown_wait(rs_countdown *countdown, rs_context *context) {
    while (!finishes_soon(countdown))
        if (!rs_progress(context, 1))
            return;
}

void rs_countdown_free(rs_countdown *countdown) {
    pthread_cond_destroy(&countdown->finished);
    pthread_mutex_destroy(&countdown->lock);
}

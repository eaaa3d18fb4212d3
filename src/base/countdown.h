/// Lets a task's owner sleep until other threads have finished, and still hear of a stop.
#ifndef RS_BASE_COUNTDOWN_H
#define RS_BASE_COUNTDOWN_H

#include "base/context.h"

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t finished;
    size_t left;
} rs_countdown;

#define RS_COUNTDOWN_FROM(count)                                                                   \
    ((rs_countdown){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, (count)})

/// One of the jobs is done. Any thread may call it.
void rs_countdown_tick(rs_countdown *countdown);

/// Returns once no job is left, or the task is cancelled.
void rs_countdown_wait(rs_countdown *countdown, rs_context *context);

/// Call it once no thread can tick any more.
void rs_countdown_free(rs_countdown *countdown);

#endif

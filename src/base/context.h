/// What every stage of a task shares: its error, warnings, progress, threads and seed.
#ifndef RS_BASE_CONTEXT_H
#define RS_BASE_CONTEXT_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

#include "base/memory.h"
#include "roadspot/roadspot.h"

#ifdef __MINGW_PRINTF_FORMAT // There, "printf" stands for Microsoft's, which lacks %zu.
#define RS_PRINTF(at, first_at) __attribute__((format(__MINGW_PRINTF_FORMAT, at, first_at)))
#else
#define RS_PRINTF(at, first_at) __attribute__((format(printf, at, first_at)))
#endif

enum {
    RS_MESSAGE_SIZE = 4096
};

typedef struct {
    int threads; ///< Give it to every parallel region: `num_threads(context->threads)`.
    uint64_t seed;
    const struct rs_language *language; ///< Of the results; messages stay in English.
    char error[RS_MESSAGE_SIZE];

    const char **warnings;
    size_t warning_count, warning_capacity;
    rs_pool pool;

    const char *stage;
    double stage_start, stage_share, done; ///< As shares of the whole task.
    atomic_bool cancelled;
    pthread_t owner;
    rs_progress_fn *on_progress;
    rs_warning_fn *on_warning;
    rs_cancel_fn *on_cancel;
    void *progress_data, *warning_data, *cancel_data;
} rs_context;

/// All cores, seed 1 and no callbacks, owned by the calling thread.
void rs_context_init(rs_context *context);
void rs_context_free(rs_context *context);

/// Readies a context for another run on the calling thread, keeping its callbacks.
void rs_context_restart(rs_context *context);

/// Starts the next stage, which is expected to take `share` of the task.
void rs_context_begin_stage(rs_context *context, const char *name, double share);

void rs_context_set_error(rs_context *context, const char *format, ...) RS_PRINTF(2, 3);

/// Records why a call fails and gives `status`. Only the owner may use it. Further lines of a
/// message start with two spaces.
#define rs_fail(context, status, ...)                                                              \
    (rs_context_set_error((context), __VA_ARGS__), (rs_status)(status))
#define rs_fail_memory(context)                                                                    \
    rs_fail((context), RS_ERROR_MEMORY, "out of memory. Free some, or run a smaller area.")

/// Tells the user, and keeps the text for the `run` table. Not for use inside a parallel region.
rs_status rs_warn(rs_context *context, const char *format, ...) RS_PRINTF(2, 3);

/// Reports how far the stage is, and returns false once the task is cancelled. Any thread may call
/// it; only the owner reaches the callbacks.
bool rs_progress(rs_context *context, double fraction);

/// The same for each short step of a loop; it reports only now and then.
static inline bool rs_progress_at(rs_context *context, size_t done, size_t total) {
    if (done % 64 == 0)
        return rs_progress(context, (double)done / (double)total);
    return !atomic_load_explicit(&context->cancelled, memory_order_relaxed);
}

/// The steps in each task, for a loop of `count` steps that is cut into tasks.
static inline size_t rs_task_size(size_t count, int threads) {
    const size_t tasks_per_thread = 24; // GCC queues at most 64.
    return count / (tasks_per_thread * (size_t)threads) + 1;
}

/// RS_ERROR_CANCELLED once the task is cancelled. Call it after a loop that rs_progress can stop.
rs_status rs_check_cancelled(rs_context *context);

/// Returns from the calling function unless `call` gives RS_OK.
#define RS_TRY(call)                                                                               \
    do {                                                                                           \
        rs_status tried = (call);                                                                  \
        if (tried != RS_OK)                                                                        \
            return tried;                                                                          \
    } while (0)

#endif

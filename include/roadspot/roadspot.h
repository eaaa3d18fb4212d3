/// roadspot finds where road accidents concentrate.
///
/// Make a task, set its options under the names of the command line, and run it. The library
/// never exits or prints. A task belongs to one thread at a time; separate tasks are independent.
/// All text is UTF-8. Text that a task returns is the task's, and lasts until it runs again or is
/// freed.
#ifndef ROADSPOT_ROADSPOT_H
#define ROADSPOT_ROADSPOT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define RS_API __attribute__((visibility("default")))
#else
#define RS_API
#endif

typedef enum rs_status {
    RS_OK = 0,
    RS_ERROR_USAGE = 1,    ///< An unknown option, a bad value, or options that do not go together.
    RS_ERROR_DATA = 2,     ///< An input that cannot be used as it is.
    RS_ERROR_IO = 3,       ///< A file that cannot be read or written.
    RS_ERROR_MEMORY = 4,   ///< Out of memory.
    RS_ERROR_CANCELLED = 5 ///< The cancel callback asked to stop.
} rs_status;

typedef struct rs_task rs_task;

/// Callbacks are called on the thread that runs the task. `fraction` of the task goes from 0 to 1.
typedef void rs_progress_fn(const char *stage, double fraction, void *data);
typedef void rs_warning_fn(const char *message, void *data);
/// Returns non-zero to stop the task. An earlier output is then left untouched.
typedef int rs_cancel_fn(void *data);

/// The library's version, such as "1.0.0".
RS_API const char *rs_version(void);

/// Makes a task for "run", "check", "evaluate", "simulate" or "merge". Returns NULL for any other
/// command, or when out of memory. Free it with rs_task_free, which also accepts NULL.
RS_API rs_task *rs_task_new(const char *command);
RS_API void rs_task_free(rs_task *task);

/// Sets the option `--name`, copying `value`. A repeatable option gains a value with each call.
/// A switch takes "true", "false", or NULL for true. The files of "merge" are the option "input".
RS_API rs_status rs_task_set(rs_task *task, const char *name, const char *value);

RS_API void rs_task_on_progress(rs_task *task, rs_progress_fn *callback, void *data);
RS_API void rs_task_on_warning(rs_task *task, rs_warning_fn *callback, void *data);
RS_API void rs_task_on_cancel(rs_task *task, rs_cancel_fn *callback, void *data);

/// Does what the command does. The output is replaced as a whole or not at all.
RS_API rs_status rs_task_run(rs_task *task);

/// Classifies accidents held in plain arrays, as "run" does without zones, and touches no file.
///
/// `segments` holds x1, y1, x2, y2 for each straight stretch of road and `points` holds x, y for
/// each accident, in metres. Segments meet where their ends are equal; the planar metric needs
/// none. `scores` receives each point's feature score, which exceeds 0.5 for a feature, or NaN for
/// a point that was not classified. The options in force are k, k-max, metric, passes,
/// position-error, snap-distance and threads.
RS_API rs_status rs_task_classify(rs_task *task, const double *segments, size_t segment_count,
                                  const double *points, size_t point_count, double *scores);

/// Why the last call on `task` failed: the file, the cause and the way out.
RS_API const char *rs_task_error(const rs_task *task);

/// The JSON object that `--json` prints, or NULL unless the last run or classification succeeded.
RS_API const char *rs_task_summary(const rs_task *task);

#ifdef __cplusplus
}
#endif

#endif

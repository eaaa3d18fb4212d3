// The public API.
#include "api/task.h"

#include <gsl/gsl_errno.h>
#include <stdlib.h>

#include "api/arrays.h"
#include "api/versions.h"
#include "base/language/language.h"
#include "base/locale.h"
#include "base/processors.h"
#include "options/config.h"
#include "options/option_values.h"

const char *rs_version(void) {
    return RS_VERSION;
}

rs_task *rs_task_new(const char *command) {
    rs_task *task = rs_command_named(command) ? calloc(1, sizeof *task) : NULL;
    if (task) {
        task->command = rs_command_named(command);
        rs_context_init(&task->context);
    }
    return task;
}

static void forget_last_run(rs_task *task) {
    rs_summary_free(&task->summary);
    rs_pool_free(&task->run_pool);
    rs_context_free(&task->context);
    task->timings = (rs_timings){0};
}

void rs_task_free(rs_task *task) {
    if (!task)
        return;
    forget_last_run(task);
    rs_pool_free(&task->pool);
    free(task);
}

rs_status rs_task_set(rs_task *task, const char *name, const char *value) {
    RS_SCRATCH(scratch);
    RS_SCOPED(rs_locale_restore) rs_locale locale = rs_locale_use_c(1);
    rs_context *context = &task->context;
    rs_setting setting = {0};
    rs_options trial = {0};
    RS_TRY(rs_option_find(task->command->flag, name ? name : "", &setting.option, context));
    RS_TRY(rs_option_apply(setting.option, value, &trial, &scratch, context));
    setting.text = value ? rs_text_copy(&task->pool, value) : NULL;
    if ((value && !setting.text) ||
        !RS_RESERVE(&task->pool, task->settings, task->setting_capacity, task->setting_count + 1))
        return rs_fail_memory(context);
    task->settings[task->setting_count++] = setting;
    return RS_OK;
}

void rs_task_on_progress(rs_task *task, rs_progress_fn *callback, void *data) {
    task->context.on_progress = callback;
    task->context.progress_data = data;
}

void rs_task_on_warning(rs_task *task, rs_warning_fn *callback, void *data) {
    task->context.on_warning = callback;
    task->context.warning_data = data;
}

void rs_task_on_cancel(rs_task *task, rs_cancel_fn *callback, void *data) {
    task->context.on_cancel = callback;
    task->context.cancel_data = data;
}

static rs_status settle_options(rs_task *task) {
    rs_context *context = &task->context;
    rs_pool *pool = &task->run_pool;
    bool *given = RS_NEW(pool, bool, rs_option_count);
    if (!given)
        return rs_fail_memory(context);
    RS_TRY(rs_options_set_defaults(&task->options, pool, context));
    for (size_t i = 0; i < task->setting_count; i++) {
        const rs_setting *setting = &task->settings[i];
        given[setting->option - rs_option_table] = true;
        RS_TRY(rs_option_apply(setting->option, setting->text, &task->options, pool, context));
    }
    rs_config config = {task->command->flag, task->options.config, given, &task->options, pool};
    return config.path ? rs_config_read(&config, context) : RS_OK;
}

static rs_status begin(rs_task *task) {
    RS_SCOPED(rs_locale_restore) rs_locale locale = rs_locale_use_c(1);
    rs_context *context = &task->context;
    forget_last_run(task);
    rs_context_restart(context);
    gsl_set_error_handler_off(); // Its default is to abort.
    RS_TRY(settle_options(task));
    context->threads = task->options.threads ? (int)task->options.threads : rs_default_threads();
    context->seed = (uint64_t)task->options.seed;
    RS_TRY(rs_language_find(task->options.language, &context->language, context));
    rs_summary_set(&task->summary, "format_version", rs_integer(RS_FORMAT_VERSION));
    rs_summary_set(&task->summary, "command", rs_text(task->command->name));
    rs_versions_record(&task->summary);
    rs_options_record(&task->options, task->command->flag, &task->summary);
    return RS_OK;
}

static void fill_timing(const void *data, size_t index, rs_row *row) {
    const rs_timings *timings = data;
    row->values[0] = rs_text(timings->items[index].stage);
    row->values[1] = rs_real(timings->items[index].seconds);
}

// The output is already in place, so without the memory for this the summary just lacks it.
static void add_timings(rs_task *task) {
    static const rs_column columns[] = {{"stage", RS_TEXT}, {"seconds", RS_REAL}};
    const rs_layer timings = {.columns = columns,
                              .column_count = RS_COUNT(columns),
                              .row_count = task->timings.count,
                              .fill = fill_timing,
                              .data = &task->timings};
    rs_summary_add_rows(&task->summary, "stages", &timings, timings.row_count);
    (void)rs_summary_finish(&task->summary, &task->context);
}

static rs_job job_of(rs_task *task) {
    return (rs_job){
        .context = &task->context, .options = &task->options, .summary = &task->summary};
}

rs_status rs_task_run(rs_task *task) {
    RS_TRY(begin(task));
    RS_TRY(rs_options_check(&task->options, task->command->flag, &task->context));
    RS_SCOPED(rs_locale_restore) rs_locale locale = rs_locale_use_c(task->context.threads);
    RS_SCOPED(rs_job_free) rs_job job = job_of(task);
    if (task->options.dry_run)
        return rs_summary_finish(&task->summary, &task->context);
    rs_status status = rs_command_run(task->command, &job, &task->timings);
    if (status != RS_OK)
        rs_summary_free(&task->summary);
    else if (task->options.timings)
        add_timings(task);
    return status;
}

rs_status rs_task_classify(rs_task *task, const double *segments, size_t segment_count,
                           const double *points, size_t point_count, double *scores) {
    RS_TRY(begin(task));
    RS_SCOPED(rs_locale_restore) rs_locale locale = rs_locale_use_c(1);
    RS_SCOPED(rs_job_free) rs_job job = job_of(task);
    RS_TRY(rs_job_load_arrays(&job, segments, segment_count, points, point_count));
    RS_TRY(rs_command_classify(&job, &task->timings));
    rs_job_copy_scores(&job, scores);
    return rs_summary_finish(&task->summary, &task->context);
}

const char *rs_task_error(const rs_task *task) {
    return task->context.error;
}

const char *rs_task_summary(const rs_task *task) {
    return task->summary.json.length ? task->summary.json.bytes : NULL;
}

#include "base/context.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/numeric.h"
#include "base/secrets.h"
#include "base/text.h"

void rs_context_init(rs_context *context) {
    *context = (rs_context){
        .threads = omp_get_max_threads(), .seed = 1, .stage = "", .owner = pthread_self()};
}

void rs_context_free(rs_context *context) {
    rs_pool_free(&context->pool);
    context->warnings = NULL;
    context->warning_count = context->warning_capacity = 0;
}

void rs_context_restart(rs_context *context) {
    context->error[0] = '\0';
    context->stage_start = context->stage_share = context->done = 0;
    context->owner = pthread_self();
    atomic_store(&context->cancelled, false);
}

void rs_context_begin_stage(rs_context *context, const char *name, double share) {
    context->stage = name;
    context->stage_start += context->stage_share;
    context->stage_share = share;
    rs_progress(context, 0);
}

RS_PRINTF(2, 0) static void format_message(char *message, const char *format, va_list arguments) {
    if (vsnprintf(message, RS_MESSAGE_SIZE, format, arguments) < 0)
        message[0] = '\0';
    // Paths and cut-off values can hold any bytes, and messages end up in JSON and in the output.
    rs_utf8_mend(message);
    rs_mask_secrets(message);
}

void rs_context_set_error(rs_context *context, const char *format, ...) {
    char message[RS_MESSAGE_SIZE]; // An argument may be the previous error.
    va_list arguments;
    va_start(arguments, format);
    format_message(message, format, arguments);
    va_end(arguments);
    (void)snprintf(context->error, sizeof context->error, "%s", message);
}

rs_status rs_warn(rs_context *context, const char *format, ...) {
    char message[RS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_message(message, format, arguments);
    va_end(arguments);

    const char *kept = rs_text_copy(&context->pool, message);
    if (!kept || !RS_RESERVE(&context->pool, context->warnings, context->warning_capacity,
                             context->warning_count + 1))
        return rs_fail_memory(context);
    context->warnings[context->warning_count++] = kept;
    if (context->on_warning)
        context->on_warning(kept, context->warning_data);
    return RS_OK;
}

static bool poll_cancelled(rs_context *context) {
    if (context->on_cancel && pthread_equal(pthread_self(), context->owner) &&
        context->on_cancel(context->cancel_data))
        atomic_store(&context->cancelled, true);
    return atomic_load_explicit(&context->cancelled, memory_order_relaxed);
}

bool rs_progress(rs_context *context, double fraction) {
    if (context->on_progress && pthread_equal(pthread_self(), context->owner)) {
        // A stage may run several loops, and the bar never moves back.
        double done = context->stage_start + context->stage_share * rs_clamp(fraction, 0, 1);
        context->done = rs_clamp(done, context->done, 1);
        context->on_progress(context->stage, context->done, context->progress_data);
    }
    return !poll_cancelled(context);
}

rs_status rs_check_cancelled(rs_context *context) {
    if (poll_cancelled(context))
        return rs_fail(context, RS_ERROR_CANCELLED, "stopped. Any earlier output is untouched.");
    return RS_OK;
}

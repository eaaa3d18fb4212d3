#include "reading/state.h"

#include "input/feeds/feed.h"

#include "base/countdown.h"

/// One input's reading, with a context of its own so that it may fail and warn on any thread.
typedef struct {
    rs_input *input;
    const rs_list *paths;
    rs_context context, *parent;
    double fraction;
    rs_status status;
} errand;

static void note_progress(const char *stage, double fraction, void *data) {
    (void)stage;
    ((errand *)data)->fraction = fraction;
}

static int ask_parent(void *data) {
    errand *self = data;
    return !rs_progress(self->parent, self->fraction);
}

static void run_errand(errand *self) {
    rs_context_init(&self->context);
    self->context.threads = self->parent->threads;
    self->context.on_progress = note_progress;
    self->context.on_cancel = ask_parent;
    self->context.progress_data = self->context.cancel_data = self;
    if (self->paths->count > 0)
        self->status =
            rs_input_read(self->input, self->paths->items, self->paths->count, &self->context);
}

/// In the order of the inputs, so that messages do not depend on which thread was faster.
static rs_status pass_on(const errand *self) {
    for (size_t i = 0; i < self->context.warning_count; i++)
        RS_TRY(rs_warn(self->parent, "%s", self->context.warnings[i]));
    return self->status == RS_OK ? RS_OK
                                 : rs_fail(self->parent, self->status, "%s", self->context.error);
}

static rs_request request_of(rs_role role, const rs_source_options *source,
                             const rs_options *options) {
    bool points = role == RS_ACCIDENTS;
    return (rs_request){.role = role,
                        .layers = source->layers.items,
                        .layer_count = source->layers.count,
                        .crs = source->crs,
                        .encoding = source->encoding,
                        .where = source->where,
                        .x_field = points ? options->x_field : NULL,
                        .y_field = points ? options->y_field : NULL};
}

rs_status rs_reading_load(rs_reading *reading) {
    rs_dataset *data = reading->data;
    const rs_options *options = reading->work.options;
    const rs_source_options *sources[] = {&options->roads, &options->accidents, &options->zones,
                                          &options->accidents};
    rs_pool *pools[] = {&data->roads.pool, &data->accidents.pool, &data->zones.pool,
                        &data->later.pool};
    errand errands[RS_INPUT_COUNT];
    for (int i = 0; i < RS_INPUT_COUNT; i++) {
        bool later = i == RS_BACKTEST;
        rs_input *input = &reading->inputs[i];
        input->request = request_of(later ? RS_ACCIDENTS : (rs_role)i, sources[i], options);
        input->request.borrowed = later;
        input->field_pool = pools[i];
        errands[i] = (errand){.input = input,
                              .paths = later ? &options->backtest : &sources[i]->paths,
                              .parent = reading->work.context};
    }
    RS_SCOPED(rs_countdown_free) rs_countdown others = RS_COUNTDOWN_FROM(RS_INPUT_COUNT - 1);
#pragma omp parallel num_threads(reading->work.context->threads)
    {
#pragma omp master
        run_errand(&errands[RS_ROADS]); // The longest, on the thread that can show its progress.
#pragma omp for schedule(dynamic) nowait
        for (int i = RS_ROADS + 1; i < RS_INPUT_COUNT; i++) {
            run_errand(&errands[i]);
            rs_countdown_tick(&others);
        }
#pragma omp master
        rs_countdown_wait(&others, reading->work.context); // Only this thread can hear of a stop.
    }
    rs_status status = RS_OK;
    for (int i = 0; i < RS_INPUT_COUNT; i++) {
        if (status == RS_OK)
            status = pass_on(&errands[i]);
        rs_context_free(&errands[i].context);
    }
    rs_summary *summary = reading->work.summary;
    const char *digest = rs_feeds_digest(reading->inputs, RS_INPUT_COUNT, &summary->pool);
    if (digest)
        rs_summary_set(summary, "feed_digest", rs_text(digest));
    return status;
}

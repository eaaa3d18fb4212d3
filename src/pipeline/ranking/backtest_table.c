#include "pipeline/ranking/backtest_table.h"

#include "risk/backtest.h"

enum {
    METHODS = 3,
    SHARES = 3
};

static const char *const methods[METHODS] = {"risk", "intensity", "past_counts"};
static const char *const method_labels[METHODS] = {"risk", "intensity", "past counts"};
static const double road_shares[SHARES] = {0.01, 0.05, 0.10};

static const rs_column columns[] = {{"method", RS_TEXT},
                                    {"road_share", RS_REAL},
                                    {"accident_share", RS_REAL},
                                    {"weight_share", RS_REAL}};

/// NaN where there is nothing to score.
typedef struct {
    double accidents[METHODS][SHARES], weight[METHODS][SHARES];
} results;

static void fill_row(const void *data, size_t index, rs_row *row) {
    const results *caught = data;
    size_t method = index / SHARES, share = index % SHARES;
    row->values[0] = rs_text(methods[method]);
    row->values[1] = rs_real(road_shares[share]);
    row->values[2] = rs_real(caught->accidents[method][share]);
    row->values[3] = rs_real(caught->weight[method][share]);
}

/// Scores each method on the later accidents, each counted with its weight or, without any, once.
static rs_status score(const rs_job *job, const double *const scores[METHODS],
                       const double *weights, double caught[METHODS][SHARES]) {
    RS_SCRATCH(scratch);
    double *later = RS_NEW(&scratch, double, job->pieces.count), total = 0;
    if (!later)
        return rs_fail_memory(job->context);
    for (size_t i = 0; i < job->later_used.count; i++) {
        later[rs_pieces_find(&job->pieces, job->later_used.locations[i])] +=
            weights ? weights[i] : 1;
        total += weights ? weights[i] : 1;
    }
    for (size_t m = 0; m < METHODS && total > 0; m++)
        RS_TRY(rs_backtest(&job->pieces, scores[m], later, road_shares, SHARES, caught[m],
                           job->context));
    return RS_OK;
}

static rs_status score_methods(const rs_job *job, results *caught) {
    RS_SCRATCH(scratch);
    double *past = RS_NEW(&scratch, double, job->pieces.count);
    if (!past)
        return rs_fail_memory(job->context);
    for (size_t i = 0; i < job->used.count; i++)
        past[job->piece_of_used[i]]++;
    for (size_t p = 0; p < job->pieces.count; p++)
        past[p] /= rs_piece_length(&job->pieces.items[p]);
    for (size_t m = 0; m < METHODS; m++)
        for (size_t s = 0; s < SHARES; s++)
            caught->accidents[m][s] = caught->weight[m][s] = NAN;
    const double *const scores[METHODS] = {job->piece_risk, job->piece_intensity, past};
    RS_TRY(score(job, scores, NULL, caught->accidents));
    const double *weights = job->later_used.weights;
    return weights ? score(job, scores, weights, caught->weight) : RS_OK;
}

static void summarise(const rs_job *job, const results *caught) {
    rs_buffer *text = &job->summary->text;
    rs_buffer_print(text,
                    "Backtest: share of %s later accidents on the top 1%%, 5%% and 10%% of road.\n",
                    rs_grouped((double)job->later_used.count).text);
    for (size_t m = 0; m < METHODS; m++) {
        rs_buffer_print(text, "  by %-12s", method_labels[m]);
        for (size_t s = 0; s < SHARES; s++)
            rs_buffer_print(text, " %5.1f%%", 100 * caught->accidents[m][s]);
        rs_buffer_print(text, "\n");
    }
}

rs_status rs_write_backtest(rs_job *job) {
    results caught;
    RS_TRY(score_methods(job, &caught));
    rs_layer layer = {.name = "backtest",
                      .description = "Share of later accidents on the top-ranked road",
                      .columns = columns,
                      .column_count = RS_COUNT(columns),
                      .row_count = (size_t)METHODS * SHARES,
                      .fill = fill_row,
                      .data = &caught};
    rs_summary_set(job->summary, "backtest_accidents", rs_count(job->later_used.count));
    rs_summary_add_rows(job->summary, "backtest_results", &layer, layer.row_count);
    if (job->later_used.count)
        summarise(job, &caught);
    return rs_output_write(job->output, &layer, job->context);
}

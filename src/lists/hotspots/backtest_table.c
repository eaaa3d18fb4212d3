#include "lists/hotspots/backtest_table.h"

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
static rs_status score(const rs_ranking *ranking, const rs_pieces *pieces,
                       const double *const scores[METHODS], const double *weights,
                       double caught[METHODS][SHARES]) {
    RS_SCRATCH(scratch);
    double *later = RS_NEW(&scratch, double, pieces->count), total = 0;
    if (!later)
        return rs_fail_memory(ranking->work.context);
    for (size_t i = 0; i < ranking->later->count; i++) {
        later[rs_pieces_find(pieces, ranking->later->locations[i])] += weights ? weights[i] : 1;
        total += weights ? weights[i] : 1;
    }
    for (size_t m = 0; m < METHODS && total > 0; m++)
        RS_TRY(rs_backtest(pieces, scores[m], later, road_shares, SHARES, caught[m],
                           ranking->work.context));
    return RS_OK;
}

static rs_status score_methods(const rs_ranking *ranking, const rs_scored_pieces *scored,
                               results *caught) {
    RS_SCRATCH(scratch);
    const rs_pieces *pieces = scored->pieces;
    double *past = RS_NEW(&scratch, double, pieces->count);
    if (!past)
        return rs_fail_memory(ranking->work.context);
    for (size_t i = 0; i < ranking->used->count; i++)
        past[rs_pieces_find(pieces, ranking->used->locations[i])]++;
    for (size_t p = 0; p < pieces->count; p++)
        past[p] /= rs_piece_length(&pieces->items[p]);
    for (size_t m = 0; m < METHODS; m++)
        for (size_t s = 0; s < SHARES; s++)
            caught->accidents[m][s] = caught->weight[m][s] = NAN;
    const double *const scores[METHODS] = {scored->risks, scored->intensities, past};
    RS_TRY(score(ranking, pieces, scores, NULL, caught->accidents));
    const double *weights = ranking->later->weights;
    return weights ? score(ranking, pieces, scores, weights, caught->weight) : RS_OK;
}

static void summarise(const rs_ranking *ranking, const results *caught) {
    rs_buffer *text = &ranking->work.summary->text;
    rs_buffer_print(text,
                    "Backtest: share of %s later accidents on the top 1%%, 5%% and 10%% of road.\n",
                    rs_grouped((double)ranking->later->count).text);
    for (size_t m = 0; m < METHODS; m++) {
        rs_buffer_print(text, "  by %-12s", method_labels[m]);
        for (size_t s = 0; s < SHARES; s++)
            rs_buffer_print(text, " %5.1f%%", 100 * caught->accidents[m][s]);
        rs_buffer_print(text, "\n");
    }
}

rs_status rs_write_backtest(const rs_ranking *ranking, const rs_scored_pieces *scored) {
    results caught;
    RS_TRY(score_methods(ranking, scored, &caught));
    rs_layer layer = {.name = "backtest",
                      .description = "Share of later accidents on the top-ranked road",
                      .columns = columns,
                      .column_count = RS_COUNT(columns),
                      .row_count = (size_t)METHODS * SHARES,
                      .fill = fill_row,
                      .data = &caught};
    rs_summary_set(ranking->work.summary, "backtest_accidents", rs_count(ranking->later->count));
    rs_summary_add_rows(ranking->work.summary, "backtest_results", &layer, layer.row_count);
    if (ranking->later->count)
        summarise(ranking, &caught);
    return rs_output_write(ranking->work.output, &layer, ranking->work.context);
}

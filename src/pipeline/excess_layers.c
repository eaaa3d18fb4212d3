// The test's layers and its part of the summary.
#include "pipeline/excess_result.h"

#include "pipeline/stages.h"

static const double PER_KM = 1000;
static const size_t MOST_TERMS_NAMED = 6;

static const rs_column ENVELOPE_COLUMNS[] = {{"observed", RS_REAL},
                                             {"expected", RS_REAL},
                                             {"upper", RS_REAL},
                                             {"significant", RS_INTEGER},
                                             {"exceedance", RS_REAL}};

static void fill_envelope(const void *data, size_t index, rs_row *row) {
    const rs_excess *excess = data;
    double observed = excess->observed[index];
    double mean = excess->envelope.mean[index], upper = excess->envelope.upper[index];
    row->values[0] = rs_real(observed * PER_KM);
    row->values[1] = rs_real(mean * PER_KM);
    row->values[2] = rs_real(upper * PER_KM);
    row->values[3] = rs_integer(rs_excess_is_significant(excess, index));
    // Where almost no simulation comes near, a few lift the mean above the envelope.
    if (upper > mean)
        row->values[4] = rs_real((observed - upper) / (upper - mean));
    const rs_piece *piece = &excess->locations[index];
    row->shape.points = row->room;
    row->shape.point_count =
        rs_graph_trace(excess->graph, piece->edge, piece->start, piece->end, row->room);
}

static const rs_column MODEL_COLUMNS[] = {{"term", RS_TEXT},      {"estimate", RS_REAL},
                                          {"std_error", RS_REAL}, {"cluster_std_error", RS_REAL},
                                          {"p_value", RS_REAL},   {"effect", RS_TEXT}};

static const struct {
    const char *value, *words;
} EFFECTS[] = {[RS_EFFECT_MORE] = {"more", "More accidents with"},
               [RS_EFFECT_FEWER] = {"fewer", "Fewer accidents with"},
               [RS_EFFECT_UNCLEAR] = {"unclear", "No clear effect of"}};

static void fill_model(const void *data, size_t index, rs_row *row) {
    const rs_excess *excess = data;
    if (index >= excess->term_count) {
        bool size = index == excess->term_count;
        row->values[0] = rs_text(size ? "cluster_size" : "cluster_radius");
        row->values[1] = rs_real(size ? excess->clusters.size : excess->clusters.radius);
        return;
    }
    row->values[0] = rs_text(excess->term_names[index]);
    if (isnan(excess->std_errors[index]))
        return;
    row->values[1] = rs_real(excess->estimates[index] + (index == 0 ? log(PER_KM) : 0));
    row->values[2] = rs_real(excess->std_errors[index]);
    const rs_verdict *verdict = &excess->verdicts[index];
    if (!isnan(verdict->cluster_std_error))
        row->values[3] = rs_real(verdict->cluster_std_error);
    if (verdict->effect == RS_EFFECT_NONE)
        return;
    row->values[4] = rs_real(verdict->p_value);
    row->values[5] = rs_text(EFFECTS[verdict->effect].value);
}

rs_layer rs_excess_model_layer(const rs_excess *excess) {
    return (rs_layer){.name = "model",
                      .description = "The null model of the excess-risk test",
                      .columns = MODEL_COLUMNS,
                      .column_count = RS_COUNT(MODEL_COLUMNS),
                      .row_count = excess->term_count + (excess->clusters.radius > 0 ? 2 : 0),
                      .fill = fill_model,
                      .data = excess};
}

static const rs_column K_COLUMNS[] = {{"r", RS_REAL}, {"observed", RS_REAL}, {"fitted", RS_REAL}};

static void fill_k_function(const void *data, size_t index, rs_row *row) {
    const rs_excess *excess = data;
    row->values[0] = rs_real((double)index * excess->k_step);
    row->values[1] = rs_real(excess->k_observed.total[index]);
    row->values[2] = rs_real(excess->k_fitted.total[index]);
}

rs_status rs_stage_write_excess(rs_job *job) {
    const rs_excess *excess = job->excess;
    if (!excess)
        return RS_OK;
    const rs_layer layers[] = {
        {.name = "envelope",
         .description = "Accidents per km against the most that the null model explains",
         .geometry = RS_LINE,
         .columns = ENVELOPE_COLUMNS,
         .column_count = RS_COUNT(ENVELOPE_COLUMNS),
         .row_count = excess->location_count,
         .room = rs_graph_longest_trace(excess->graph),
         .fill = fill_envelope,
         .data = excess},
        rs_excess_model_layer(excess),
        {.name = "k_function",
         .description = "The K function of the accidents and of the null model",
         .columns = K_COLUMNS,
         .column_count = RS_COUNT(K_COLUMNS),
         .row_count = RS_K_STEPS,
         .fill = fill_k_function,
         .data = excess}};
    for (size_t i = 0; i < RS_COUNT(layers); i++)
        RS_TRY(rs_output_write(job->output, &layers[i], job->context));
    return RS_OK;
}

static void list_terms(const rs_excess *excess, rs_effect effect, rs_buffer *text) {
    size_t count = 0;
    for (size_t t = 0; t < excess->term_count; t++) {
        if (excess->verdicts[t].effect != effect || ++count > MOST_TERMS_NAMED)
            continue;
        rs_buffer_print(text, "%s%s %s", count == 1 ? "  " : ",",
                        count == 1 ? EFFECTS[effect].words : "", excess->term_names[t]);
    }
    if (count > MOST_TERMS_NAMED)
        rs_buffer_print(text, " and %zu more in the table model", count - MOST_TERMS_NAMED);
    if (count > 0)
        rs_buffer_print(text, "\n");
}

static void summarise_verdicts(const rs_excess *excess, rs_buffer *text) {
    if (excess->term_count == 1)
        return;
    const char *basis = excess->too_clustered ? "unreliable, because the accidents cluster"
                                              : "taking the accidents as independent";
    rs_buffer_print(text, "Covariates at the %g%% level, %s:\n", 100 * RS_VERDICT_LEVEL,
                    excess->clusters.radius > 0 ? "allowing for the clusters" : basis);
    list_terms(excess, RS_EFFECT_MORE, text);
    list_terms(excess, RS_EFFECT_FEWER, text);
    list_terms(excess, RS_EFFECT_UNCLEAR, text);
}

void rs_excess_summarise(const rs_job *job) {
    const rs_excess *excess = job->excess;
    rs_summary *summary = job->summary;
    size_t significant = 0;
    double length = 0;
    for (size_t i = 0; i < excess->location_count; i++)
        if (rs_excess_is_significant(excess, i)) {
            significant++;
            length += rs_piece_length(&excess->locations[i]);
        }
    rs_summary_set(summary, "test_spacing", rs_real(excess->spacing));
    rs_summary_set(summary, "test_locations", rs_count(excess->location_count));
    rs_summary_set(summary, "significant_locations", rs_count(significant));
    rs_summary_set(summary, "significant_length", rs_real(length));
    rs_summary_set(summary, "envelope_rank", rs_real(excess->envelope.rank));
    rs_summary_set(summary, "null_share", rs_real(excess->envelope.null_share));
    rs_layer model = rs_excess_model_layer(excess);
    rs_summary_add_rows(summary, "model", &model, model.row_count);

    rs_buffer_print(&summary->text,
                    "Excess risk: %.1f km of road (%s of %s locations) at a false discovery rate "
                    "of %g%%, against ",
                    length / 1000, rs_grouped((double)significant).text,
                    rs_grouped((double)excess->location_count).text, 100 * job->options->fdr);
    if (excess->clusters.radius > 0) {
        rs_summary_set(summary, "cluster_size", rs_real(excess->clusters.size));
        rs_summary_set(summary, "cluster_radius", rs_real(excess->clusters.radius));
        rs_buffer_print(&summary->text, "clusters of %.1f accidents within %s m\n",
                        excess->clusters.size, rs_grouped(excess->clusters.radius).text);
    } else {
        rs_buffer_print(&summary->text, "a Poisson model\n");
    }
    summarise_verdicts(excess, &summary->text);
}

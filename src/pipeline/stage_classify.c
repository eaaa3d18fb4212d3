#include "base/name_list.h"
#include "geo/unroll.h"
#include "pipeline/stages.h"
#include "stats/classify.h"
#include "stats/uniformity.h"

#define SAME_SPOT 0.01
#define SMALLEST_MAP 100.0 // Metres.

static rs_neighbour_rule neighbour_rule(const rs_job *job) {
    const rs_options *options = job->options;
    rs_neighbour_rule rule = {.last_k = (uint32_t)(options->k ? options->k : options->k_max),
                              .within_zone = options->borders == RS_BORDERS_CUT,
                              .same_spot = SAME_SPOT,
                              .position_error = options->position_error};
    // In a unit square most neighbours are within "1 cm". Such a window is no map in metres, so
    // both lengths shrink to what they would be on a map 1 km wide.
    rs_box box = rs_job_extent(job);
    double width = rs_max(box.high.x - box.low.x, box.high.y - box.low.y);
    if (!job->data.crs.wkt && !rs_job_has_roads(job) && width > 0 && width < SMALLEST_MAP) {
        rule.same_spot *= width / 1000;
        rule.position_error = rs_min(rule.position_error, width / 100);
        rs_summary_set(job->summary, "position_error", rs_real(rule.position_error));
    }
    return rule;
}

static bool looks_uniform(const rs_zone_fit *fit) {
    return fit->passes > 0 && fit->uniform_p > RS_UNIFORM_LEVEL;
}

static bool has_no_fit(const rs_zone_fit *fit) {
    return fit->passes > 0 && !fit->mixture.converged;
}

static bool ran_out_of_features(const rs_zone_fit *fit) {
    return fit->passes > 0 && fit->stop == RS_STOPPED_TOO_FEW;
}

static bool ran_out_of_clusters(const rs_zone_fit *fit) {
    return fit->stop == RS_STOPPED_UNIFORM;
}

static rs_status warn_of_zones(const rs_job *job) {
    static const struct {
        bool (*applies)(const rs_zone_fit *fit);
        const char *finding, *advice;
    } warnings[] = {
        {looks_uniform, "the accidents look uniform (uniform_p above 0.05) in",
         "Chance alone makes about half of them features, so do not rely on the labels there."},
        {has_no_fit, "the mixture did not converge in",
         "The volumes there do not split into two rates. Try another --k, or larger zones."},
        {ran_out_of_features, "passes stopped early, as too few features remain in",
         "The field passes of the zones layer says how many ran."},
        {ran_out_of_clusters, "passes stopped early, as the features look uniform in",
         "The field passes of the zones layer says how many ran."},
    };
    for (size_t w = 0; w < RS_COUNT(warnings); w++) {
        RS_SCOPED(rs_name_list_free) rs_name_list zones = {0};
        for (size_t zone = 0; zone < job->data.zones.count; zone++)
            if (warnings[w].applies(&job->classes->zones[zone]))
                rs_name_list_add(&zones, job->data.zones.items[zone].name);
        RS_TRY(rs_name_list_warn(&zones, job->context, warnings[w].finding, warnings[w].advice));
    }
    return RS_OK;
}

static rs_status describe(rs_job *job) {
    size_t zones = 0, accidents = 0, features = 0;
    uint32_t lowest_k = UINT32_MAX, highest_k = 0;
    for (const rs_zone_fit *fit = job->classes->zones;
         fit < job->classes->zones + job->data.zones.count; fit++) {
        if (fit->passes == 0)
            continue;
        zones++;
        accidents += fit->accidents;
        features += fit->features;
        lowest_k = fit->k < lowest_k ? fit->k : lowest_k;
        highest_k = fit->k > highest_k ? fit->k : highest_k;
    }
    rs_summary *summary = job->summary;
    rs_layer layer = rs_zones_layer(job);
    rs_summary_set(summary, "features", rs_count(features));
    rs_summary_set(summary, "clutter", rs_count(accidents - features));
    rs_summary_add_rows(summary, "zone_results", &layer, layer.row_count);
    if (zones == 0)
        return rs_warn(job->context,
                       "no zone has the %d accidents that classifying needs, so none is labelled.\n"
                       "  Use a longer period, or larger zones.",
                       RS_FEWEST_TO_CLASSIFY);
    rs_buffer_print(&summary->text, "Classified: %s features and %s clutter, with K = %u",
                    rs_grouped((double)features).text,
                    rs_grouped((double)(accidents - features)).text, lowest_k);
    if (highest_k > lowest_k)
        rs_buffer_print(&summary->text, " to %u", highest_k);
    if (job->locator)
        rs_buffer_print(&summary->text, ", in %zu of %zu zones", zones, layer.row_count);
    rs_buffer_print(&summary->text, ".\n");
    return warn_of_zones(job);
}

static rs_status unroll(const rs_job *job, double *positions) {
    const rs_events *used = &job->used;
    const rs_plane plane = {&job->data.zones, job->locator, used};
    return rs_job_has_roads(job)
               ? rs_unroll_network(&job->graph, job->data.zones.count, used->locations, used->count,
                                   positions, job->context)
               : rs_unroll_plane(&plane, positions, job->context);
}

rs_status rs_stage_classify(rs_job *job) {
    RS_SCRATCH(scratch);
    const rs_options *options = job->options;
    const rs_events *used = &job->used;
    double *positions = RS_NEW(&scratch, double, used->count);
    job->classes = RS_NEW(&job->pool, rs_classes, 1);
    if (!positions || !job->classes)
        return rs_fail_memory(job->context);
    RS_TRY(unroll(job, positions));
    rs_classifier classifier = {
        .graph = options->metric == RS_METRIC_PLANAR ? NULL : &job->graph,
        .pattern = {used->count, used->locations, used->points, used->zones},
        .zone_count = job->data.zones.count,
        .positions = positions,
        .rule = neighbour_rule(job),
        .choose_k = options->k == 0,
        .passes = (uint32_t)options->passes};
    RS_TRY(rs_classify(&classifier, &job->pool, job->classes, job->context));
    return describe(job);
}

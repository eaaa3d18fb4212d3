#include "geo/repair.h"
#include "geo/zone_cut.h"
#include "pipeline/stages.h"
#include "placement/minor_ways.h"

static rs_status repair(rs_job *job, size_t *joins, size_t *crossings) {
    const rs_options *options = job->options;
    double tolerance = options->join_tolerance;
    if (isnan(tolerance))
        tolerance = job->data.crs.wkt ? 1 : 0;
    rs_summary_set(job->summary, "join_tolerance", rs_real(tolerance));
    if (options->node_crossings)
        RS_TRY(rs_join_crossings(&job->graph, job->data.roads.levels, crossings, job->context));
    if (tolerance > 0)
        RS_TRY(
            rs_join_dead_ends(&job->graph, tolerance, job->data.roads.levels, joins, job->context));
    return RS_OK;
}

static rs_status describe(rs_job *job, size_t joins, size_t crossings) {
    rs_summary *summary = job->summary;
    double length = job->graph.length;
    rs_components components;
    RS_TRY(rs_graph_components(&job->graph, &components, job->context));
    rs_summary_set(summary, "network_length", rs_real(length));
    rs_summary_set(summary, "components", rs_count(components.count));
    rs_summary_set(summary, "joins", rs_count(joins));
    rs_summary_set(summary, "crossings", rs_count(crossings));
    rs_buffer_print(&summary->text, "Network: %s km in %s component%s, after joining %s dead end%s",
                    length < 1e5 ? rs_shortest(round(length / 10) / 100).text
                                 : rs_grouped(length / 1000).text,
                    rs_grouped(components.count).text, rs_plural(components.count),
                    rs_grouped((double)joins).text, rs_plural(joins));
    if (job->options->node_crossings)
        rs_buffer_print(&summary->text, " and %s crossing%s", rs_grouped((double)crossings).text,
                        rs_plural(crossings));
    rs_buffer_print(&summary->text, ".\n");
    if (components.count < 5 || components.largest_length > length / 2)
        return RS_OK;
    return rs_warn(job->context,
                   "the network is badly fragmented: the largest of its %s components holds %.0f%% "
                   "of its length.\n  If the roads do meet, try a larger --join-tolerance, or "
                   "--node-crossings.",
                   rs_grouped(components.count).text, 100 * components.largest_length / length);
}

static rs_status build_graph(rs_job *job) {
    size_t joins = 0, crossings = 0;
    const rs_work work = rs_job_work(job);
    RS_TRY(rs_settle_minor_ways(&work, &job->data));
    RS_TRY(rs_graph_rebuild(&job->data.roads.lines, &job->graph, job->context));
    RS_TRY(repair(job, &joins, &crossings));
    if (job->locator)
        RS_TRY(rs_zones_cut(job->locator, &job->graph, job->context));
    return describe(job, joins, crossings);
}

// Adds the zone of whatever lies in no polygon. It is written only if something does.
static rs_status add_last_zone(rs_job *job) {
    rs_zones *zones = &job->data.zones;
    rs_zone *items = RS_NEW(&zones->pool, rs_zone, zones->count + 1);
    job->zone_lengths = RS_NEW(&job->pool, double, zones->count + 1);
    if (!items || !job->zone_lengths)
        return rs_fail_memory(job->context);
    if (zones->count)
        memcpy(items, zones->items, zones->count * sizeof *items);
    items[zones->count] = (rs_zone){.name = job->locator ? "(outside)" : "(all)"};
    zones->items = items;
    zones->count++;
    for (uint32_t e = 0; e < job->graph.edge_count; e++)
        job->zone_lengths[job->graph.edges[e].zone] += job->graph.edges[e].length;
    return RS_OK;
}

rs_status rs_stage_build_network(rs_job *job) {
    if (job->data.zones.count) {
        job->locator = RS_NEW(&job->pool, rs_zone_locator, 1);
        if (!job->locator)
            return rs_fail_memory(job->context);
        RS_TRY(rs_zone_locator_build(&job->data.zones, job->locator, job->context));
    }
    if (job->data.roads.lines.count)
        RS_TRY(build_graph(job));
    RS_TRY(add_last_zone(job));
    if (job->locator && rs_job_has_roads(job) &&
        job->zone_lengths[job->data.zones.count - 1] >= job->graph.length)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "%s: the zones do not overlap the roads.\n"
                       "  Check that both cover the same place, or give the CRS with --zones-crs.",
                       job->options->zones.paths.items[0]);
    return RS_OK;
}

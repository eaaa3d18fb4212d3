// The layers of every run: for each, its columns and then its rows in the same order.
#include "lists/corridors/corridor_layer.h"
#include "pipeline/stages.h"
#include "placement/basis.h"
#include "reading/harm/columns.h"
#include "stats/classify.h"

static const char *zone_name(const rs_job *job, uint32_t zone) {
    return job->data.zones.items[zone].name;
}

static rs_value hotspot_of(const rs_job *job, size_t piece) {
    return rs_ordinal(job->profile.cells ? job->risk.hotspots.of_cell[job->profile.cells[piece]]
                                         : RS_NONE);
}

static const rs_column accident_columns[] = {
    {"source_row", RS_INTEGER},  {"status", RS_TEXT},
    {"snap_distance", RS_REAL},  {"road_row", RS_INTEGER},
    {"zone", RS_TEXT},           {"class", RS_TEXT},
    {"feature_score", RS_REAL},  {"feature_posterior", RS_REAL},
    {"neighbours", RS_INTEGER},  {"knn_distance", RS_REAL},
    {"knn_volume", RS_REAL},     {"intensity", RS_REAL},
    {"passes_kept", RS_INTEGER}, {"hotspot", RS_INTEGER},
    {"snap_basis", RS_TEXT}};

/// Rows come in the file's order and results in the network's, so each read would wait for memory.
RS_INLINE void read_ahead(const rs_job *job, size_t index) {
    size_t soon = index + RS_READ_AHEAD / 2, later = index + RS_READ_AHEAD;
    if (later >= job->data.accidents.count || !job->profile.cells)
        return;
    uint32_t used = job->used_of_row[later];
    if (used != RS_NONE) {
        __builtin_prefetch(&job->used.points[used]);
        __builtin_prefetch(&job->used.zones[used]);
        __builtin_prefetch(&job->used_intensity[used]);
        __builtin_prefetch(&job->piece_of_used[used]);
        __builtin_prefetch(&job->classes->labels[used].classified);
        __builtin_prefetch(&job->classes->labels[used].volume);
    }
    used = job->used_of_row[soon];
    if (used != RS_NONE) {
        __builtin_prefetch(&job->pieces.items[job->piece_of_used[used]].row);
        __builtin_prefetch(&job->profile.cells[job->piece_of_used[used]]);
    }
}

static void fill_accident(const void *data, size_t index, rs_row *row) {
    const rs_job *job = data;
    read_ahead(job, index);
    rs_value *value = row->values;
    uint32_t used = job->used_of_row[index];
    const rs_xy *point =
        used == RS_NONE ? &job->data.accidents.points[index] : &job->used.points[used];
    if (isfinite(point->x) && isfinite(point->y))
        row->shape = (rs_shape){.points = point, .point_count = 1};
    *value++ = rs_count(index + 1);
    *value++ = rs_text(rs_row_status_name(job->data.accidents.statuses[index]));
    if (used == RS_NONE)
        return;
    const rs_label *label = &job->classes->labels[used];
    bool on_road = rs_job_has_roads(job), labelled = label->classified;
    *value++ = rs_real(job->snap_distances[index]);
    *value++ = on_road ? rs_ordinal(job->pieces.items[job->piece_of_used[used]].row) : rs_null();
    *value++ = rs_text(zone_name(job, job->used.zones[used]));
    *value++ = labelled ? rs_text(label->feature ? "feature" : "clutter") : rs_null();
    *value++ = labelled ? rs_real(label->score) : rs_null();
    *value++ = labelled ? rs_real(label->posterior) : rs_null();
    *value++ = labelled ? rs_integer(label->neighbours) : rs_null();
    *value++ = labelled ? rs_real(label->distance) : rs_null();
    *value++ = labelled ? rs_real(label->volume) : rs_null();
    *value++ = on_road ? rs_real(job->used_intensity[used]) : rs_null();
    *value++ = labelled ? rs_integer(label->passes_kept) : rs_null();
    *value++ = on_road ? hotspot_of(job, job->piece_of_used[used]) : rs_null();
    *value = on_road ? rs_text(rs_snap_basis_name(job->snap_bases[index])) : rs_null();
}

static const rs_column road_columns[] = {
    {"road_row", RS_INTEGER}, {"name", RS_TEXT},         {"zone", RS_TEXT},
    {"length", RS_REAL},      {"accidents", RS_INTEGER}, {"features", RS_INTEGER},
    {"intensity", RS_REAL},   {"risk", RS_REAL},         {"hotspot", RS_INTEGER}};

typedef struct {
    const rs_job *job;
    uint32_t *accidents, *features; // Per piece.
} road_rows;

static void fill_road(const void *data, size_t index, rs_row *row) {
    const road_rows *roads = data;
    const rs_job *job = roads->job;
    const rs_piece *piece = &job->pieces.items[index];
    size_t count = rs_graph_trace(&job->graph, piece->edge, piece->start, piece->end, row->room);
    row->shape = (rs_shape){.points = row->room, .point_count = count};
    rs_value *value = row->values;
    *value++ = rs_ordinal(piece->row);
    *value++ = rs_text(job->data.roads.names ? job->data.roads.names[piece->row] : NULL);
    *value++ = rs_text(zone_name(job, job->graph.edges[piece->edge].zone));
    *value++ = rs_real(rs_piece_length(piece));
    *value++ = rs_integer(roads->accidents[index]);
    *value++ = rs_integer(roads->features[index]);
    *value++ = rs_real(job->piece_intensity[index]);
    *value++ = job->profile.risks ? rs_real(job->profile.risks[index]) : rs_null();
    *value = hotspot_of(job, index);
}

static rs_status write_roads(rs_job *job) {
    RS_SCRATCH(scratch);
    road_rows roads = {job, RS_NEW(&scratch, uint32_t, job->pieces.count),
                       RS_NEW(&scratch, uint32_t, job->pieces.count)};
    if (scratch.failed)
        return rs_fail_memory(job->context);
    for (size_t i = 0; i < job->used.count; i++) {
        roads.accidents[job->piece_of_used[i]]++;
        roads.features[job->piece_of_used[i]] += job->classes->labels[i].feature;
    }
    rs_layer layer = {.name = "roads",
                      .description = "The whole network in pieces, with intensity and risk",
                      .geometry = RS_LINE,
                      .columns = road_columns,
                      .column_count = RS_COUNT(road_columns),
                      .row_count = job->pieces.count,
                      .room = rs_graph_longest_trace(&job->graph),
                      .fill = fill_road,
                      .data = &roads};
    const rs_ranking ranking = rs_job_ranking(job);
    RS_TRY(rs_add_road_corridors(&ranking, &job->corridors, job->profile.cells, &layer));
    return rs_output_write(job->output, &layer, job->context);
}

static const rs_column zone_columns[] = {
    {"zone", RS_TEXT},         {"status", RS_TEXT},       {"length", RS_REAL},
    {"accidents", RS_INTEGER}, {"features", RS_INTEGER},  {"k", RS_INTEGER},
    {"feature_rate", RS_REAL}, {"clutter_rate", RS_REAL}, {"feature_share", RS_REAL},
    {"uniform_p", RS_REAL},    {"changepoint", RS_REAL},  {"passes", RS_INTEGER}};

static const char *zone_status(const rs_job *job, size_t zone) {
    const rs_zone_fit *fit = &job->classes->zones[zone];
    if (rs_job_has_roads(job) && job->zone_lengths[zone] == 0)
        return "no_roads";
    if (fit->passes == 0)
        return "too_few_accidents";
    return fit->mixture.converged ? "ok" : "not_converged";
}

static void fill_zone(const void *data, size_t index, rs_row *row) {
    const rs_job *job = data;
    const rs_zone *zone = &job->data.zones.items[index];
    const rs_zone_fit *fit = &job->classes->zones[index];
    if (zone->wkb)
        row->shape = (rs_shape){.wkb = zone->wkb, .wkb_size = zone->wkb_size, .box = zone->box};
    rs_value *value = row->values;
    *value++ = rs_text(zone->name);
    *value++ = rs_text(zone_status(job, index));
    *value++ = rs_job_has_roads(job) ? rs_real(job->zone_lengths[index]) : rs_null();
    *value++ = rs_count(fit->accidents);
    *value++ = rs_count(fit->features);
    if (fit->passes == 0)
        return;
    double per_km = job->options->metric == RS_METRIC_PLANAR ? 1e6 : 1e3;
    *value++ = rs_integer(fit->k);
    *value++ = rs_real(fit->mixture.feature_rate * per_km);
    *value++ = rs_real(fit->mixture.clutter_rate * per_km);
    *value++ = rs_real(fit->mixture.share);
    *value++ = rs_real(fit->uniform_p);
    *value++ = rs_real(fit->changepoint);
    *value = rs_integer(fit->passes);
}

rs_layer rs_zones_layer(const rs_job *job) {
    size_t last = job->data.zones.count - 1;
    bool last_is_empty = job->zone_lengths[last] == 0 && job->classes->zones[last].accidents == 0;
    return (rs_layer){.name = "zones",
                      .description = "Each zone's fit of features and clutter",
                      .geometry = RS_MULTI_POLYGON,
                      .columns = zone_columns,
                      .column_count = RS_COUNT(zone_columns),
                      .row_count = job->data.zones.count - last_is_empty,
                      .fill = fill_zone,
                      .data = job};
}

static const rs_column entropy_columns[] = {{"zone", RS_TEXT},
                                            {"pass", RS_INTEGER},
                                            {"k", RS_INTEGER},
                                            {"entropy", RS_REAL},
                                            {"fitted", RS_REAL}};

static void fill_entropy(const void *data, size_t index, rs_row *row) {
    const rs_job *job = data;
    const rs_entropy *entry = &job->classes->curve[index];
    rs_value *value = row->values;
    *value++ = rs_text(zone_name(job, entry->zone));
    *value++ = rs_integer(entry->pass);
    *value++ = rs_integer(entry->k);
    *value++ = rs_real(entry->entropy);
    *value = rs_real(entry->fitted);
}

rs_status rs_stage_write_layers(rs_job *job) {
    rs_layer accidents = {.name = "accidents",
                          .description = "Every input row, with its status and class",
                          .geometry = RS_POINT,
                          .columns = accident_columns,
                          .column_count = RS_COUNT(accident_columns),
                          .source_fields = &job->data.accidents.fields,
                          .row_count = job->data.accidents.count,
                          .fill = fill_accident,
                          .data = job};
    const rs_layer curves = {.name = "k_selection",
                             .description = "The entropy curves from which K was chosen",
                             .columns = entropy_columns,
                             .column_count = RS_COUNT(entropy_columns),
                             .row_count = job->classes->curve_count,
                             .fill = fill_entropy,
                             .data = job};
    rs_layer zones = rs_zones_layer(job);
    const rs_harm_tally *zone_harms = rs_harm_tally_groups(
        &job->data.accidents, &job->used, job->used.zones, job->data.zones.count, &job->pool);
    RS_TRY(rs_add_harm_counts(&zones, zone_harms, &job->pool, job->context));
    const rs_ranking ranking = rs_job_ranking(job);
    RS_TRY(rs_add_accident_corridors(&ranking, &job->corridors, &accidents));
    RS_TRY(rs_add_harm_columns(&accidents, &job->data.accidents, &job->pool, job->context));
    if (!job->locator && !rs_zone_outline_box(&job->data.zones, 0, rs_job_extent(job)))
        return rs_fail_memory(job->context);
    RS_TRY(rs_output_set_crs(job->output, &job->data.crs, job->context));
    RS_TRY(rs_output_write(job->output, &accidents, job->context));
    if (rs_job_has_roads(job))
        RS_TRY(write_roads(job));
    RS_TRY(rs_output_write(job->output, &zones, job->context));
    return rs_output_write(job->output, &curves, job->context);
}

#include "compare/merge.h"

#include "compare/changes.h"
#include "compare/compare.h"

/// How far a region's CRS may stretch another region and still serve for both.
static const double most_distortion = 0.02;

static void merge_free(rs_merge *merge) {
    for (size_t i = 0; i < merge->input_count; i++) {
        rs_reprojection_free(&merge->inputs[i].reprojection);
        rs_result_close(&merge->inputs[i].result);
    }
    rs_pool_free(&merge->pool);
}

/// Accidents come last, because unusable ones can lie anywhere.
static rs_box extent_of(const rs_catalog *catalog) {
    static const char *const names[] = {"roads", "zones", "accidents"};
    for (size_t i = 0; i < RS_COUNT(names); i++) {
        const rs_stored_layer *layer = rs_catalog_find(catalog, names[i]);
        if (layer && layer->extent.low.x <= layer->extent.high.x)
            return layer->extent;
    }
    return rs_box_empty();
}

static bool suits_all(const rs_merge *merge, const rs_crs *crs) {
    for (size_t i = 0; i < merge->input_count; i++) {
        const rs_catalog *catalog = &merge->inputs[i].result.catalog;
        RS_SCOPED(rs_reprojection_free) rs_reprojection trial = {0};
        if (!rs_reprojection_start(&trial, &catalog->crs, crs) ||
            !rs_reprojection_keeps_shape(&trial, extent_of(catalog), most_distortion))
            return false;
    }
    return true;
}

static rs_status choose_crs(rs_merge *merge, rs_crs *crs) {
    const char *given = merge->work->options->crs;
    for (size_t i = 0; !given && i < merge->input_count; i++) {
        *crs = merge->inputs[i].result.catalog.crs;
        if (suits_all(merge, crs))
            return RS_OK;
    }
    return rs_crs_from_text(given ? given : "EPSG:4326", crs, &merge->pool, merge->work->context);
}

static rs_status settle_crs(rs_merge *merge, rs_crs *crs) {
    rs_context *context = merge->work->context;
    RS_TRY(choose_crs(merge, crs));
    for (size_t i = 0; i < merge->input_count; i++) {
        const rs_result *result = &merge->inputs[i].result;
        if (rs_reprojection_start(&merge->inputs[i].reprojection, &result->catalog.crs, crs))
            continue;
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: %s, so it cannot be placed beside the other regions.\n"
                       "  Run that region again, and give its CRS with --roads-crs.",
                       result->path,
                       result->catalog.crs.wkt ? "its CRS cannot be converted" : "it has no CRS");
    }
    return rs_output_set_crs(merge->work->output, crs, context);
}

static bool has_own_step(const char *layer) {
    return sqlite3_stricmp(layer, "run") == 0 || sqlite3_stricmp(layer, RS_REGION_RUNS) == 0 ||
           sqlite3_stricmp(layer, RS_CHANGES) == 0;
}

static rs_status merge_other_layers(rs_merge *merge, const rs_merge_input *input) {
    rs_context *context = merge->work->context;
    const rs_catalog *catalog = &input->result.catalog;
    for (size_t i = 0; i < catalog->layer_count; i++) {
        const rs_stored_layer *layer = &catalog->layers[i];
        bool written = false;
        RS_TRY(rs_sql_has(rs_output_database(merge->work->output), layer->name, NULL, &written,
                          context));
        if (!rs_merge_takes(input, layer))
            RS_TRY(rs_warn(context,
                           "%s: layer %s is left out, as its CRS or geometry type is not one that "
                           "roadspot wrote.",
                           input->result.path, layer->name));
        else if (!written && !has_own_step(layer->name))
            RS_TRY(rs_merge_layer(merge, layer->name));
    }
    return RS_OK;
}

static void summarise(rs_merge *merge, const rs_crs *crs) {
    rs_summary *summary = merge->work->summary;
    const char *label = crs->authority
                            ? rs_text_format(&summary->pool, "%s:%d", crs->authority, crs->code)
                            : crs->name;
    rs_summary_set(summary, "crs", rs_text(label));
    rs_summary_set(summary, "regions", rs_count(merge->region_count));
    rs_summary_set(summary, "hotspots", rs_count(merge->hotspot_count));
    rs_buffer_print(&summary->text, "Merged %s region%s with %s hotspot%s, in %s.\n",
                    rs_grouped((double)merge->region_count).text, rs_plural(merge->region_count),
                    rs_grouped((double)merge->hotspot_count).text, rs_plural(merge->hotspot_count),
                    crs->name ? crs->name : "metres without a CRS");
}

rs_status rs_merge_outputs(const rs_work *work) {
    RS_SCOPED(merge_free) rs_merge merge = {.work = work};
    rs_crs crs = {0};
    RS_TRY(rs_merge_open_inputs(&merge));
    RS_TRY(settle_crs(&merge, &crs));
    for (size_t list = 0; list < RS_LIST_COUNT; list++)
        RS_TRY(rs_merge_list(&merge, list));
    for (size_t i = 0; i < merge.input_count; i++)
        RS_TRY(merge_other_layers(&merge, &merge.inputs[i]));
    RS_TRY(rs_merge_changes(&merge));
    summarise(&merge, &crs);
    RS_TRY(rs_merge_runs(&merge));
    return rs_merge_corridor_shares(&merge);
}

// Cuts the roads exactly at the borders of a raster's cells, so that the regression needs no
// quadrature and an accident always has the value of the road under it.
#include "covariates/profile.h"

#include "input/gdal_scope.h"
#include "input/raster.h"
#include "stats/excess/grid_walk.h"

// Over this distance a straight line stays straight, to millimetres, in another CRS.
static const double STRAIGHT = 200;

typedef struct {
    const char *path;
    const rs_graph *graph;
    rs_raster *raster;
    rs_profile *profile;
    rs_pool scratch;
    rs_xy *places; ///< Along one edge, in the raster's columns and rows.
    double *offsets;
    size_t count, place_capacity, offset_capacity;
} raster_reader;

static void reader_free(raster_reader *reader) {
    rs_raster_close(&reader->raster);
    rs_pool_free(&reader->scratch);
}

static rs_status fail_to_meet(const raster_reader *reader, rs_context *context) {
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: the raster misses the roads: none of them lies on a cell with data.\n"
                   "  Check its extent and its CRS, as with gdalinfo.",
                   reader->path);
}

static bool add_place(raster_reader *reader, rs_xy point, double offset) {
    size_t needed = reader->count + 1;
    if (!RS_RESERVE(&reader->scratch, reader->places, reader->place_capacity, needed) ||
        !RS_RESERVE(&reader->scratch, reader->offsets, reader->offset_capacity, needed))
        return false;
    reader->places[reader->count] = point;
    reader->offsets[reader->count++] = offset;
    return true;
}

static rs_status locate_edge(raster_reader *reader, const rs_edge *edge, rs_context *context) {
    const rs_graph *graph = reader->graph;
    reader->count = 0;
    for (uint32_t p = edge->first; p < edge->last; p++) {
        double length = graph->along[p + 1] - graph->along[p];
        size_t parts = (size_t)ceil(length / STRAIGHT);
        for (size_t part = 0; part < parts; part++) {
            double share = (double)part / (double)parts;
            if (!add_place(reader, rs_xy_between(graph->points[p], graph->points[p + 1], share),
                           graph->along[p] + length * share))
                return rs_fail_memory(context);
        }
    }
    if (!add_place(reader, graph->points[edge->last], graph->along[edge->last]))
        return rs_fail_memory(context);
    if (!rs_raster_locate(reader->raster, reader->places, reader->count))
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: the raster misses the roads: its CRS does not reach them all.\n"
                       "  Check its extent and its CRS, as with gdalinfo.",
                       reader->path);
    return RS_OK;
}

// NaN never equals the value before it, so each cell without data stays a stretch of its own.
static bool read_edge(raster_reader *reader, uint32_t edge) {
    for (size_t k = 0; k + 1 < reader->count; k++) {
        double start = reader->offsets[k], end = reader->offsets[k + 1];
        rs_grid_walk walk = rs_grid_walk_start(reader->places[k], reader->places[k + 1],
                                               rs_raster_size(reader->raster));
        while (rs_grid_walk_next(&walk)) {
            double value = rs_raster_value(reader->raster, rs_grid_walk_point(&walk, 0.5));
            double reached = walk.end < 1 ? rs_min(start + (end - start) * walk.end, end) : end;
            if (!rs_profile_extend(reader->profile, reader->graph, edge, 0, reached, value))
                return false;
        }
    }
    return true;
}

// Measures the cells on the ground at `point`, as those of degrees are not square.
static double nearest_value(rs_raster *raster, rs_xy point) {
    rs_xy places[] = {point, {point.x + 1, point.y}, {point.x, point.y + 1}};
    if (!rs_raster_locate(raster, places, RS_COUNT(places)))
        return NAN;
    rs_xy cell = {1 / hypot(places[1].x - places[0].x, places[2].x - places[0].x),
                  1 / hypot(places[1].y - places[0].y, places[2].y - places[0].y)};
    return rs_raster_nearest_value(raster, places[0], cell);
}

static rs_status fill_gaps(raster_reader *reader, double *filled, rs_context *context) {
    const rs_pieces *stretches = &reader->profile->stretches;
    double *values = reader->profile->values;
    bool met = false;
    for (size_t i = 0; i < stretches->count; i++)
        met |= !isnan(values[i]);
    if (!met)
        return fail_to_meet(reader, context);
    for (size_t i = 0; i < stretches->count; i++) {
        if (!isnan(values[i]))
            continue;
        if (!rs_progress(context, 0))
            break;
        const rs_piece *stretch = &stretches->items[i];
        values[i] =
            nearest_value(reader->raster, rs_graph_point(reader->graph, rs_piece_middle(stretch)));
        if (isnan(values[i]))
            return rs_fail_memory(context);
        *filled += rs_piece_length(stretch);
    }
    return rs_check_cancelled(context);
}

rs_status rs_profile_of_raster(const char *path, const rs_crs *crs, const rs_graph *graph,
                               rs_profile *profile, double *filled, rs_context *context) {
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(reader_free)
    raster_reader reader = {.path = path, .graph = graph, .profile = profile};
    *filled = 0;
    RS_TRY(rs_raster_open(path, crs, &reader.raster, context));
    RS_TRY(rs_gdal_check(&scope, path, context));
    if (!reader.raster)
        return RS_OK;
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        if (!rs_progress(context, 0))
            return rs_check_cancelled(context);
        RS_TRY(locate_edge(&reader, &graph->edges[e], context));
        if (!read_edge(&reader, e))
            return rs_fail_memory(context);
        RS_TRY(rs_gdal_check(&scope, path, context));
    }
    rs_status status = fill_gaps(&reader, filled, context);
    RS_TRY(rs_gdal_check(&scope, path, context));
    return status;
}

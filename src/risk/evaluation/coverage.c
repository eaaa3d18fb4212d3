#include "risk/evaluation/coverage.h"

#include <stdlib.h>

#include "geo/snap.h"

/// A point this many metres from a junction's node stands for the junction.
static const double junction_pull = 30;
/// Metres to each side of a line within which a road may be the one that was meant.
static const double line_width = 20;
/// The cosine of 35 degrees: a line drawn with few vertices cuts the corners of its road.
static const double roughly_parallel = 0.82;
/// Cells are short within this many metres of a point: the widest site, seen from its edge.
static const double surveyed_reach = 150;
/// Below the length of a cell, so that each of them holds a mark.
static const double mark_spacing = 5;

/// Collects the part of each visited segment that lies in one figure.
typedef struct {
    const rs_graph *graph;
    rs_spans *road;
    rs_pool *pool;
    rs_xy from, to; ///< The centre of a circle, or the ends of a strip.
    double reach;
    const rs_xy *points; ///< These and the rest are for a polygon.
    const rs_figure *rings;
    size_t ring_count;
    double *crossings;
} clipper;

static double dot(rs_xy a, rs_xy b) {
    return a.x * b.x + a.y * b.y;
}

static double cross(rs_xy a, rs_xy b) {
    return a.x * b.y - a.y * b.x;
}

static rs_xy step(rs_xy from, rs_xy to) {
    return (rs_xy){to.x - from.x, to.y - from.y};
}

/// `low` and `high` are shares of the way along the segment, and may lie beyond it.
static void keep(const clipper *self, uint32_t edge, uint32_t segment, double low, double high) {
    double start = self->graph->along[segment], end = self->graph->along[segment + 1];
    rs_spans_add(self->road,
                 (rs_span){edge, start + rs_max(low, 0) * (end - start),
                           high >= 1 ? end : start + high * (end - start)},
                 self->pool);
}

static void clip_to_circle(void *data, uint32_t edge, uint32_t segment) {
    const clipper *self = data;
    const rs_xy *ends = self->graph->points + segment;
    rs_xy way = step(ends[0], ends[1]), to_centre = step(ends[0], self->from);
    double length2 = dot(way, way), aside = cross(way, to_centre);
    double half_chord2 = self->reach * self->reach * length2 - aside * aside;
    if (half_chord2 > 0)
        keep(self, edge, segment, (dot(way, to_centre) - sqrt(half_chord2)) / length2,
             (dot(way, to_centre) + sqrt(half_chord2)) / length2);
}

void rs_cover_circle(const rs_survey *survey, rs_xy centre, double radius, rs_spans *road,
                     rs_pool *pool) {
    clipper self = {survey->graph, road, pool, .from = centre, .reach = radius};
    rs_segment_index_query(&survey->index, rs_box_widen((rs_box){centre, centre}, radius),
                           clip_to_circle, &self);
}

/// Narrows `shares` to where `start` + share * `slope` lies between `low` and `high`.
static void narrow(double start, double slope, double low, double high, double shares[2]) {
    if (slope == 0) {
        shares[1] = start < low || start > high ? -1 : shares[1];
        return;
    }
    double one = (low - start) / slope, other = (high - start) / slope;
    shares[0] = rs_max(shares[0], rs_min(one, other));
    shares[1] = rs_min(shares[1], rs_max(one, other));
}

static void clip_to_strip(void *data, uint32_t edge, uint32_t segment) {
    const clipper *self = data;
    const rs_xy *ends = self->graph->points + segment;
    rs_xy axis = step(self->from, self->to), way = step(ends[0], ends[1]);
    rs_xy start = step(self->from, ends[0]);
    double length = sqrt(dot(axis, axis)), shares[2] = {0, 1};
    if (fabs(dot(axis, way)) < roughly_parallel * length * sqrt(dot(way, way)))
        return;
    narrow(dot(axis, start), dot(axis, way), 0, length * length, shares);
    narrow(cross(axis, start), cross(axis, way), -self->reach * length, self->reach * length,
           shares);
    keep(self, edge, segment, shares[0], shares[1]);
}

/// Wide enough for the road beside the line, with all its carriageways.
static double strip_width(const rs_survey *survey, rs_xy from, rs_xy to, double snap_distance) {
    const double margin = 5;
    rs_foot foot =
        rs_snap(&survey->index, rs_xy_between(from, to, 0.5), snap_distance, (rs_road_filter){0});
    if (foot.edge == RS_NONE)
        return line_width;
    rs_location beside[1 + RS_MOST_TWINS] = {rs_foot_location(survey->graph, foot)};
    size_t count = 1 + rs_find_twins(&survey->layout, &survey->index, beside[0], beside + 1);
    double width = line_width;
    for (size_t i = 0; i < count; i++) {
        double aside = cross(step(from, to), step(from, rs_graph_point(survey->graph, beside[i])));
        width = rs_max(width, fabs(aside) / rs_xy_distance(from, to) + margin);
    }
    return width;
}

static void add_cell(const rs_survey *survey, uint32_t cell, rs_spans *road, rs_pool *pool) {
    const rs_piece *piece = &survey->cells.spans.items[cell];
    rs_spans_add(road, (rs_span){piece->edge, piece->start, piece->end}, pool);
}

/// A junction's accidents fall on any of its arms, so a line takes each that it enters whole.
static void add_entered_junctions(const rs_survey *survey, rs_spans *road, size_t count,
                                  rs_pool *pool) {
    const rs_pieces *cells = &survey->cells.spans;
    const rs_groups *own = &survey->junctions.cells;
    for (size_t i = 0; i < count; i++) {
        rs_span span = road->items[i];
        for (uint32_t c = cells->first[span.edge]; c < cells->first[span.edge + 1]; c++) {
            uint32_t junction = survey->junctions.of_cell[c];
            if (junction == RS_NONE || cells->items[c].end <= span.start ||
                cells->items[c].start >= span.end)
                continue;
            for (uint32_t m = own->first[junction]; m < own->first[junction + 1]; m++)
                add_cell(survey, own->members[m], road, pool);
        }
    }
}

static void cover_line(const rs_survey *survey, const rs_xy *points, size_t count,
                       double snap_distance, rs_spans *road, rs_pool *pool) {
    rs_spans along = {0};
    for (size_t i = 0; i + 1 < count; i++) {
        if (rs_xy_equal(points[i], points[i + 1]))
            continue;
        clipper self = {survey->graph, &along, pool, .from = points[i], .to = points[i + 1]};
        self.reach = strip_width(survey, self.from, self.to, snap_distance);
        rs_segment_index_query(&survey->index, rs_box_widen(rs_box_of(points + i, 2), self.reach),
                               clip_to_strip, &self);
    }
    rs_spans_tidy(&along, line_width); // Strips leave a gap on the outside of each bend.
    add_entered_junctions(survey, &along, along.count, pool);
    for (size_t i = 0; i < along.count; i++)
        rs_spans_add(road, along.items[i], pool);
    rs_pool_release(pool, along.items);
}

static int compare_reals(const void *one, const void *other) {
    double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

/// The segment's whole line is inside from each odd crossing to the next, even where the polygon
/// is not valid.
static void clip_to_polygon(void *data, uint32_t edge, uint32_t segment) {
    const clipper *self = data;
    const rs_xy *ends = self->graph->points + segment;
    rs_xy way = step(ends[0], ends[1]);
    size_t count = 0;
    for (const rs_figure *ring = self->rings; ring < self->rings + self->ring_count; ring++) {
        rs_xy behind = step(ends[0], self->points[ring->first + ring->count - 1]);
        for (size_t i = 0; i < ring->count; i++) {
            rs_xy ahead = step(ends[0], self->points[ring->first + i]);
            double a = cross(way, behind), b = cross(way, ahead);
            if ((a > 0) != (b > 0))
                self->crossings[count++] =
                    dot(way, rs_xy_between(behind, ahead, a / (a - b))) / dot(way, way);
            behind = ahead;
        }
    }
    qsort(self->crossings, count, sizeof *self->crossings, compare_reals);
    for (size_t i = 0; i + 1 < count; i += 2)
        keep(self, edge, segment, self->crossings[i], self->crossings[i + 1]);
}

static void cover_polygon(const rs_survey *survey, const rs_xy *points, const rs_figure *ring,
                          const rs_figure *figures_end, rs_spans *road, rs_pool *pool) {
    clipper self = {survey->graph, road, pool, .points = points, .rings = ring, .ring_count = 1};
    size_t point_count = ring->count;
    while (ring + self.ring_count < figures_end && ring[self.ring_count].kind == RS_FIGURE_HOLE)
        point_count += ring[self.ring_count++].count;
    self.crossings = RS_NEW(pool, double, point_count);
    if (self.crossings)
        rs_segment_index_query(&survey->index, rs_box_of(points + ring->first, ring->count),
                               clip_to_polygon, &self);
    rs_pool_release(pool, self.crossings);
}

static uint32_t seed_cell(const rs_survey *survey, rs_location location) {
    const rs_pieces *cells = &survey->cells.spans;
    const uint32_t *junction_of = survey->junctions.of_cell;
    uint32_t own = rs_pieces_find(cells, location);
    uint32_t first = cells->first[location.edge], last = cells->first[location.edge + 1] - 1;
    double behind = location.offset, ahead = survey->graph->edges[location.edge].length - behind;
    behind = junction_of[first] == RS_NONE ? (double)INFINITY : behind;
    ahead = junction_of[last] == RS_NONE ? (double)INFINITY : ahead;
    if (junction_of[own] != RS_NONE || rs_min(behind, ahead) > junction_pull)
        return own;
    return behind <= ahead ? first : last;
}

static void cover_site(rs_survey *survey, rs_xy point, double snap_distance, rs_spans *road,
                       rs_pool *pool) {
    rs_foot foot = rs_snap(&survey->index, point, snap_distance, (rs_road_filter){0});
    if (foot.edge == RS_NONE)
        return;
    rs_site_seed seed = rs_seed_at(&survey->cells, &survey->junctions,
                                   seed_cell(survey, rs_foot_location(survey->graph, foot)));
    rs_seed_find_twins(&survey->layout, &survey->junctions, &survey->index, &seed);
    rs_footprint_grow(&survey->footprint, &seed, RS_SITE_REACH);
    pool->failed |= survey->footprint.pool.failed;
    for (size_t i = 0; i < survey->footprint.count; i++)
        add_cell(survey, survey->footprint.members[i].cell, road, pool);
}

rs_spans rs_cover_treatment(rs_survey *survey, const rs_treatments *treatments,
                            const rs_treatment *treatment, rs_cover_rules rules, rs_pool *pool) {
    rs_spans road = {0};
    for (size_t i = 0; i < treatment->figure_count; i++) {
        const rs_figure *figure = &treatments->figures[treatment->first_figure + i];
        const rs_xy *points = treatments->points + figure->first;
        if (figure->kind == RS_FIGURE_POINT && isnan(rules.radius))
            cover_site(survey, *points, rules.snap_distance, &road, pool);
        else if (figure->kind == RS_FIGURE_POINT)
            rs_cover_circle(survey, *points, rules.radius, &road, pool);
        else if (figure->kind == RS_FIGURE_LINE)
            cover_line(survey, points, figure->count, rules.snap_distance, &road, pool);
        else if (figure->kind == RS_FIGURE_RING)
            cover_polygon(survey, treatments->points, figure,
                          figure + (treatment->figure_count - i), &road, pool);
    }
    rs_spans_tidy(&road, 0);
    return road;
}

static rs_spans road_around_points(const rs_survey *survey, const rs_treatments *treatments,
                                   double snap_distance, rs_pool *pool) {
    rs_spans road = {0};
    for (const rs_treatment *t = treatments->items; t < treatments->items + treatments->count; t++)
        for (size_t f = t->first_figure; f < t->first_figure + t->figure_count; f++) {
            if (treatments->figures[f].kind != RS_FIGURE_POINT)
                continue;
            rs_foot foot = rs_snap(&survey->index, treatments->points[treatments->figures[f].first],
                                   snap_distance, (rs_road_filter){0});
            if (foot.edge != RS_NONE)
                rs_cover_circle(survey, rs_foot_point(survey->graph, foot), surveyed_reach, &road,
                                pool);
        }
    rs_spans_tidy(&road, 0);
    return road;
}

/// Cells are short only where they are told of accidents, so evenly spaced marks stand in.
static rs_status cut_cells(rs_survey *survey, const rs_treatments *treatments, double snap_distance,
                           rs_context *context) {
    RS_SCRATCH(scratch);
    rs_spans road = road_around_points(survey, treatments, snap_distance, &scratch);
    size_t room = (size_t)(rs_spans_length(&road) / mark_spacing) + road.count + 1, count = 0;
    rs_location *marks = RS_NEW(&scratch, rs_location, room);
    if (scratch.failed)
        return rs_fail_memory(context);
    for (size_t i = 0; i < road.count; i++) {
        const rs_span *span = &road.items[i];
        size_t steps = (size_t)((span->end - span->start) / mark_spacing);
        for (size_t k = 0; k <= steps && count < room; k++)
            marks[count++] = (rs_location){span->edge, span->start + (double)k * mark_spacing};
    }
    return rs_cells_cut(survey->graph, marks, count, &survey->cells, context);
}

rs_status rs_survey_make(const rs_graph *graph, const rs_roads *roads,
                         const rs_treatments *treatments, double snap_distance, rs_survey *survey,
                         rs_context *context) {
    *survey = (rs_survey){.graph = graph, .layout = {&survey->streets, roads}};
    RS_TRY(rs_segment_index_build(graph, &survey->index, context));
    RS_TRY(cut_cells(survey, treatments, snap_distance, context));
    RS_TRY(rs_streets_trace(&survey->cells, &survey->streets, context));
    RS_TRY(rs_junctions_find(&survey->layout, &survey->junctions, context));
    survey->footprint = rs_footprint_new(&survey->layout, &survey->junctions);
    return survey->footprint.pool.failed ? rs_fail_memory(context) : RS_OK;
}

void rs_survey_free(rs_survey *survey) {
    rs_footprint_free(&survey->footprint);
    rs_junctions_free(&survey->junctions);
    rs_streets_free(&survey->streets);
    rs_cells_free(&survey->cells);
    rs_segment_index_free(&survey->index);
}

// A rounded point says only that the accident was in its cell. If accidents are uniform on the
// roads, its true place is uniform on the roads within the cell. Drawing it from there gives
// patterns with the same distribution as the unrounded ones, so every later test keeps its level.
#include "placement/snapping.h"

#include "base/random.h"
#include "reading/findings.h"
#include "reading/rows/keys.h"

// Metres. A finer cell is within the ordinary error of a position, and of a junction's size.
static const double coarse_width = 15;

bool rs_is_coarse(const rs_accidents *accidents, size_t row) {
    return accidents->cells && rs_cell_width(accidents->cells[row]) >= coarse_width;
}

typedef struct {
    const rs_atlas *atlas;
    rs_stated_streets stated;
    rs_xy centre;
    rs_rounding_cell cell;
    int grade;     ///< The best in the cell. Only its roads are drawn on.
    double length; ///< Of those roads; on the second pass, what is left to walk.
    rs_foot drawn, crossing;
} draw;

/// The point in the cell's own axes, in which the cell spans -0.5 to 0.5.
static rs_xy within_cell(const draw *self, rs_xy point) {
    rs_xy east = self->cell.east, north = self->cell.north;
    rs_xy gap = {point.x - self->centre.x, point.y - self->centre.y};
    double area = east.x * north.y - east.y * north.x;
    return (rs_xy){(gap.x * north.y - gap.y * north.x) / area,
                   (east.x * gap.y - east.y * gap.x) / area};
}

static void clip_axis(double from, double to, double shares[2]) {
    if (from == to) {
        shares[1] = from >= -0.5 && from < 0.5 ? shares[1] : 0;
        return;
    }
    double one = (-0.5 - from) / (to - from), other = (0.5 - from) / (to - from);
    shares[0] = rs_max(shares[0], rs_min(one, other));
    shares[1] = rs_min(shares[1], rs_max(one, other));
}

/// The length of a street's segment within the cell, and between which shares of it that lies.
static double clip(const draw *self, uint32_t segment, double shares[2]) {
    const rs_xy *ends = self->atlas->graph->points + segment;
    rs_xy from = within_cell(self, ends[0]), to = within_cell(self, ends[1]);
    shares[0] = 0, shares[1] = !rs_atlas_is_minor(self->atlas, segment);
    clip_axis(from.x, to.x, shares);
    clip_axis(from.y, to.y, shares);
    return rs_max(0, shares[1] - shares[0]) * rs_xy_distance(ends[0], ends[1]);
}

static void measure(void *data, uint32_t edge, uint32_t segment) {
    (void)edge;
    draw *self = data;
    double shares[2], length = clip(self, segment, shares);
    int grade = length > 0 ? rs_atlas_grade(self->atlas, &self->stated, segment) : -1;
    if (grade > self->grade)
        self->grade = grade, self->length = 0;
    if (grade == self->grade)
        self->length += length;
}

static bool meets_second_street(const draw *self, uint32_t node, uint32_t own_segment) {
    const rs_graph *graph = self->atlas->graph;
    rs_stated_streets second = {{self->stated.names[1]}, 1};
    if (rs_atlas_grade(self->atlas, &second, own_segment) > 0)
        return false;
    for (uint32_t arc = graph->first_arc[node]; arc < graph->first_arc[node + 1]; arc++) {
        const rs_edge *arm = &graph->edges[graph->arcs[arc].edge];
        uint32_t segment = graph->arcs[arc].backwards ? arm->last - 1 : arm->first;
        if (rs_atlas_grade(self->atlas, &second, segment) > 0)
            return true;
    }
    return false;
}

/// Two names place the accident better than its coordinates do.
static void look_for_crossing(draw *self, uint32_t edge, uint32_t segment, const double shares[2]) {
    const rs_edge *own = &self->atlas->graph->edges[edge];
    for (uint32_t end = 0; end < 2; end++) {
        if (shares[end] != end || segment + end != (end ? own->last : own->first) ||
            !meets_second_street(self, end ? own->to : own->from, segment))
            continue;
        rs_foot foot = {edge, segment, end,
                        rs_xy_distance(self->centre, self->atlas->graph->points[segment + end])};
        if (rs_foot_is_nearer(foot, self->crossing))
            self->crossing = foot;
    }
}

static void walk(void *data, uint32_t edge, uint32_t segment) {
    draw *self = data;
    double shares[2], length = clip(self, segment, shares);
    if (!(length > 0) || rs_atlas_grade(self->atlas, &self->stated, segment) != self->grade)
        return;
    if (self->grade > 0 && self->stated.count > 1)
        look_for_crossing(self, edge, segment, shares);
    if (self->length >= 0) {
        double share = shares[0] + (shares[1] - shares[0]) * rs_min(self->length / length, 1);
        self->drawn = (rs_foot){edge, segment, share, 0};
    }
    self->length -= length;
}

/// A cell without a street leaves the accident on the nearest one.
static void draw_place(rs_snapping *snapping, size_t row, uint64_t item) {
    const rs_atlas *atlas = snapping->atlas;
    rs_xy centre = snapping->accidents->points[row];
    draw self = {atlas,      rs_streets_of_row(&snapping->streets, row),
                 centre,     snapping->accidents->cells[row],
                 0,          0,
                 RS_NO_FOOT, RS_NO_FOOT};
    rs_box box = rs_box_widen((rs_box){centre, centre}, M_SQRT1_2 * rs_cell_width(self.cell));
    rs_segment_index_query(&atlas->index, box, measure, &self);
    if (self.length == 0 || (self.grade == 0 && snapping->bases[row] == RS_BY_NAME))
        return;
    // Not by --seed: where an accident lies on the map must not change with a simulation's setting.
    rs_random random = rs_random_start(0, RS_STREAM_ROUNDING, item);
    self.length *= rs_random_uniform(&random);
    rs_segment_index_query(&atlas->index, box, walk, &self);
    self.drawn.distance = rs_xy_distance(centre, rs_foot_point(atlas->graph, self.drawn));
    snapping->feet[row] = self.crossing.edge != RS_NONE ? self.crossing : self.drawn;
    snapping->bases[row] = self.grade > 0 ? RS_BY_NAME : RS_AMBIGUOUS;
}

/// Round numbers that all lie on roads were drawn that way, as in a town laid out on a grid.
static void forget_exact_points(rs_snapping *self) {
    const double on_road = 0.5;
    rs_accidents *accidents = self->accidents;
    size_t rounded = 0, exact = 0;
    for (size_t row = 0; row < accidents->count; row++) {
        if (accidents->statuses[row] != RS_ROW_OK || rs_cell_width(accidents->cells[row]) == 0)
            continue;
        rounded++;
        exact += self->feet[row].distance <= on_road;
    }
    if (10 * exact >= 9 * rounded)
        accidents->cells = NULL;
}

static uint64_t key_of_contents(const rs_accidents *accidents, size_t row) {
    uint64_t key = 0;
    for (size_t column = 0; column < accidents->fields.column_count; column++)
        key += rs_key_of_cell(accidents->fields.cells[column][row]);
    return key;
}

rs_status rs_spread_rounded(rs_snapping *self) {
    RS_SCRATCH(scratch);
    const rs_accidents *accidents = self->accidents;
    rs_context *context = self->work->context;
    if (accidents->cells)
        forget_exact_points(self);
    if (!accidents->cells)
        return RS_OK;
    rs_keyed *rows = RS_NEW(&scratch, rs_keyed, accidents->count);
    size_t count = 0;
    for (uint32_t row = 0; rows && row < accidents->count; row++)
        if (accidents->statuses[row] == RS_ROW_OK && rs_is_coarse(accidents, row))
            rows[count++] = (rs_keyed){key_of_contents(accidents, row), row};
    // A row's random stream is named by its cell and its turn there, whatever the file's order.
    bool sorted = rows && rs_sort_keyed(rows, count);
    for (size_t i = 0; sorted && i < count; i++)
        rows[i].key = rs_projected_hash(accidents->points[rows[i].index]);
    if (!sorted || !rs_sort_keyed(rows, count))
        return rs_fail_memory(context);
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = rs_key_run_end(rows, count, first);
        for (size_t i = first; i < end; i++)
            rows[i].key += i - first;
    }
#pragma omp parallel for num_threads(context->threads) schedule(dynamic, 256)
    for (size_t i = 0; i < count; i++)
        if (rs_progress_at(context, i, count))
            draw_place(self, rows[i].index, rows[i].key);
    return rs_segment_index_status(&self->atlas->index, context);
}

typedef struct {
    size_t count;
    rs_xy sum; ///< Of the cells' sides, in whole centimetres so that no order of rows changes it.
} tally;

rs_status rs_report_precision(const rs_snapping *self, rs_xy *rounding) {
    const rs_accidents *accidents = self->accidents;
    rs_summary *summary = self->work->summary;
    tally fine = {0}, coarse = {0};
    size_t all = 0;
    for (size_t row = 0; row < accidents->count; row++) {
        all += accidents->statuses[row] == RS_ROW_OK;
        rs_rounding_cell cell = accidents->cells ? accidents->cells[row] : (rs_rounding_cell){0};
        if (accidents->statuses[row] != RS_ROW_OK || rs_cell_width(cell) == 0)
            continue;
        tally *kind = rs_is_coarse(accidents, row) ? &coarse : &fine;
        kind->count++;
        kind->sum.x += rint(100 * hypot(cell.east.x, cell.east.y));
        kind->sum.y += rint(100 * hypot(cell.north.x, cell.north.y));
    }
    rs_summary_set(summary, "median_road_distance", rs_real(rint(10 * self->median_distance) / 10));
    rs_report_finding(summary, "Half of the accidents lie within %.1f m of a road.",
                      self->median_distance);
    tally told = 2 * fine.count > all || coarse.count == 0 ? fine : coarse;
    if (told.count == 0)
        return RS_OK;
    rs_xy step = {rint(told.sum.x / (double)told.count / 100),
                  rint(told.sum.y / (double)told.count / 100)};
    bool most = 2 * told.count > all, spread = rs_max(step.x, step.y) >= coarse_width;
    *rounding = most ? step : (rs_xy){0};
    rs_summary_set(summary, "rounded_accidents", rs_count(told.count));
    rs_summary_set(summary, "rounding_east", rs_real(step.x));
    rs_summary_set(summary, "rounding_north", rs_real(step.y));
    if (most && spread)
        return rs_warn(
            self->work->context,
            "the coordinates of %s accidents are rounded to a grid of about %.0f by %.0f "
            "m, so the data cannot resolve places less than %.0f m apart.\n  Each was "
            "given a random place on the roads within its cell. Ask for coordinates "
            "with more digits.",
            rs_grouped((double)told.count).text, step.x, step.y, rs_max(step.x, step.y));
    rs_report_finding(summary,
                      "The coordinates of %s accidents are rounded to about %.0f by %.0f m. %s",
                      rs_grouped((double)told.count).text, step.x, step.y,
                      spread ? "Each was given a random place on the roads within its cell."
                             : "That still resolves a junction.");
    return RS_OK;
}

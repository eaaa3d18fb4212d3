// Finds the grid that each file's coordinates were rounded to. Part of a file may be rounded, so a
// grid counts when many more places lie on it than each finer grid would put there by chance.
#include "reading/state.h"

#include "base/sort.h"

enum {
    MOST_GRIDS = 16,
    FEWEST_PLACES = 20 ///< Fewer may be round by chance, or typed by hand.
};

static const double least_share = 0.05; // Of a file's distinct places.
static const double tolerance = 0.005;  // Of a step: single precision, or seconds as decimals.

typedef struct {
    double step;
    bool centred; ///< Points are the middles of the cells between the multiples of the step.
} grid;

// From coarse to fine. A step of 0 ends each list.
static const grid degree_grids[MOST_GRIDS] = {
    {1. / 60, false},  {1e-2, true},       {1e-2, false}, {5e-3, false}, {2e-3, false},
    {1. / 600, false}, {1e-3, true},       {1e-3, false}, {5e-4, false}, {1. / 3600, false},
    {2e-4, false},     {1. / 6000, false}, {1e-4, false}, {1e-5, false}};
static const grid planar_grids[MOST_GRIDS] = {
    {1000, true}, {1000, false}, {500, true}, {500, false}, {250, false}, {200, true}, {200, false},
    {100, true},  {100, false},  {50, false}, {25, false},  {20, false},  {10, false}, {1, false}};

static bool is_multiple(double value, grid of) {
    double steps = value / of.step + (of.centred ? 0.5 : 0);
    return fabs(steps - rint(steps)) <= tolerance;
}

static bool lies_on(rs_xy point, grid on) {
    return is_multiple(point.x, on) && is_multiple(point.y, on);
}

typedef struct {
    const grid *grids;
    double places, counts[MOST_GRIDS];
    rs_xy nodes[MOST_GRIDS][FEWEST_PLACES]; ///< The first few of each grid that have a place.
    size_t node_counts[MOST_GRIDS];
} census;

/// Many places round one node are a junction that happens to lie there, and show no grid.
static void count_place(census *self, size_t g, rs_xy point) {
    self->counts[g]++;
    size_t known = self->node_counts[g];
    if (known == FEWEST_PLACES)
        return;
    for (size_t i = 0; i < known; i++)
        if (rs_xy_distance(self->nodes[g][i], point) < self->grids[g].step / 2)
            return;
    self->nodes[g][self->node_counts[g]++] = point;
}

static bool count_places(const rs_accidents *accidents, const rs_source *source, census *self) {
    RS_SCRATCH(scratch);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, source->fields.row_count);
    size_t count = 0, end = source->first_row + source->fields.row_count;
    for (size_t row = source->first_row; order && row < end; row++)
        if (rs_xy_finite(accidents->points[row]))
            order[count++] = (rs_keyed){rs_xy_hash(accidents->stated_points[row]), (uint32_t)row};
    if (!order || !rs_sort_keyed(order, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (i + RS_READ_AHEAD < count)
            __builtin_prefetch(&accidents->stated_points[order[i + RS_READ_AHEAD].index]);
        if (i > 0 && order[i].key == order[i - 1].key)
            continue;
        self->places++;
        rs_xy point = accidents->stated_points[order[i].index];
        for (size_t g = 0; self->grids[g].step > 0; g++)
            if (lies_on(point, self->grids[g]))
                count_place(self, g, point);
    }
    return true;
}

static bool is_real(const census *self, size_t g) {
    const double beyond_chance = 3;
    grid own = self->grids[g];
    if (self->node_counts[g] < FEWEST_PLACES || self->counts[g] < least_share * self->places)
        return false;
    for (size_t finer = g + 1; self->grids[finer].step > 0; finer++) {
        double ratio = self->grids[finer].step / own.step;
        double chance = ratio * ratio * self->counts[finer];
        if (ratio < 1 && self->counts[g] < beyond_chance * chance &&
            self->counts[g] < 0.9 * self->counts[finer])
            return false;
    }
    return true;
}

static bool is_unmarked_on(const rs_accidents *accidents, size_t row, grid on) {
    return accidents->statuses[row] == RS_ROW_OK && rs_cell_width(accidents->cells[row]) == 0 &&
           lies_on(accidents->stated_points[row], on);
}

/// Measures each cell by taking the next grid points east and north into the working CRS.
static rs_status mark_rows(rs_reading *reading, const rs_source *source, grid on) {
    RS_SCRATCH(scratch);
    rs_accidents *accidents = &reading->data->accidents;
    size_t count = 0, end = source->first_row + source->fields.row_count;
    rs_xy *next = RS_NEW(&scratch, rs_xy, 2 * source->fields.row_count);
    if (!accidents->cells)
        accidents->cells = RS_NEW(&accidents->pool, rs_rounding_cell, accidents->count);
    if (!next || !accidents->cells)
        return rs_fail_memory(reading->work.context);
    for (size_t row = source->first_row; row < end; row++) {
        rs_xy at = accidents->stated_points[row];
        if (!is_unmarked_on(accidents, row, on))
            continue;
        next[count++] = (rs_xy){at.x + on.step, at.y};
        next[count++] = (rs_xy){at.x, at.y + on.step};
    }
    RS_TRY(rs_frame_transform(&reading->frame, source->reference, reading->frame.working, next,
                              count, reading->work.context));
    for (size_t row = source->first_row; row < end; row++) {
        if (!is_unmarked_on(accidents, row, on))
            continue;
        rs_xy at = accidents->points[row], east = *next++, north = *next++;
        if (rs_xy_finite(east) && rs_xy_finite(north))
            accidents->cells[row] = (rs_rounding_cell){{east.x - at.x, east.y - at.y},
                                                       {north.x - at.x, north.y - at.y}};
    }
    return RS_OK;
}

rs_status rs_reading_find_rounding(rs_reading *reading) {
    const rs_input *input = &reading->inputs[RS_ACCIDENTS];
    for (const rs_source *source = input->sources; source < input->sources + input->count;
         source++) {
        bool degrees = source->reference && OSRIsGeographic(source->reference);
        census self = {.grids = degrees ? degree_grids : planar_grids};
        if (!count_places(&reading->data->accidents, source, &self))
            return rs_fail_memory(reading->work.context);
        // The finest grid, of about a metre, is as good as exact, and serves only as a yardstick.
        for (size_t g = 0; self.grids[g + 1].step > 0; g++)
            if (is_real(&self, g))
                RS_TRY(mark_rows(reading, source, self.grids[g]));
    }
    return RS_OK;
}

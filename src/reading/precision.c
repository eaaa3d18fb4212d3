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
} census;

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
        if (i > 0 && order[i].key == order[i - 1].key)
            continue;
        self->places++;
        for (size_t g = 0; self->grids[g].step > 0; g++)
            self->counts[g] += lies_on(accidents->stated_points[order[i].index], self->grids[g]);
    }
    return true;
}

static bool is_real(const census *self, size_t g) {
    const double beyond_chance = 3;
    grid own = self->grids[g];
    if (self->counts[g] < rs_max(FEWEST_PLACES, least_share * self->places))
        return false;
    for (size_t finer = g + 1; self->grids[finer].step > 0; finer++) {
        double ratio = self->grids[finer].step / own.step;
        double chance = ratio * ratio * self->counts[finer];
        // Grids of unrelated steps still share a few points, far fewer than `least_share`.
        if (ratio < 1 && self->counts[g] < beyond_chance * chance &&
            self->counts[g] < 0.9 * self->counts[finer])
            return false;
    }
    return true;
}

/// The sides of the cell around a row's point, in the working CRS.
static rs_status measure_cell(rs_reading *reading, const rs_source *source, rs_xy at, double step,
                              rs_rounding_cell *cell) {
    rs_xy corners[] = {at, {at.x + step, at.y}, {at.x, at.y + step}};
    RS_TRY(rs_frame_transform(&reading->frame, source->reference, reading->frame.working, corners,
                              RS_COUNT(corners), reading->work.context));
    *cell = (rs_rounding_cell){{corners[1].x - corners[0].x, corners[1].y - corners[0].y},
                               {corners[2].x - corners[0].x, corners[2].y - corners[0].y}};
    if (!rs_xy_finite(cell->east) || !rs_xy_finite(cell->north))
        *cell = (rs_rounding_cell){0};
    return RS_OK;
}

static rs_status mark_rows(rs_reading *reading, const rs_source *source, grid on) {
    rs_accidents *accidents = &reading->data->accidents;
    if (!accidents->cells)
        accidents->cells = RS_NEW(&accidents->pool, rs_rounding_cell, accidents->count);
    if (!accidents->cells)
        return rs_fail_memory(reading->work.context);
    size_t end = source->first_row + source->fields.row_count;
    for (size_t row = source->first_row; row < end; row++)
        if (accidents->statuses[row] == RS_ROW_OK && rs_cell_width(accidents->cells[row]) == 0 &&
            lies_on(accidents->stated_points[row], on))
            RS_TRY(measure_cell(reading, source, accidents->stated_points[row], on.step,
                                &accidents->cells[row]));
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

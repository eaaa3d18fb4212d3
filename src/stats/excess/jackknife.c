// Without the square g, one Newton step from the fit moves the estimates by -(J - J_g)^-1 U_g.
//
//   z     the terms at a place, and rho the fitted rate there
//   J_g   the integral of z z' rho over the square's roads; J is that over all
//   U_g   the sum of z over the square's accidents, less the integral of z rho
//
// The variance is (G - 1) / G times the sum of the squared moves, over the G squares with roads.
#include "stats/excess/jackknife.h"

#include "base/sort.h"

/// A square is this many clusters wide, so that most clusters lie in one.
static const double clusters_a_side = 2;

enum {
    MOST_A_SIDE = 16,  ///< About 200 squares give an error to 5%, so more would add little.
    FEWEST_SQUARES = 5 ///< With fewer, the error says more about the grid than about the data.
};

typedef struct {
    const rs_fitted_regression *fit;
    rs_groups stretches; ///< By square.
    uint32_t *accidents; ///< Per stretch.
    double *whole;       ///< The lower triangle of J.
    rs_regression part;
} squaring;

static uint32_t square_along(double offset, double side) {
    return (uint32_t)rs_clamp(offset / side, 0, MOST_A_SIDE - 1);
}

double rs_jackknife_least_side(const rs_graph *graph, double reach) {
    rs_box box = rs_box_of(graph->points, graph->point_count);
    return rs_max(clusters_a_side * reach,
                  rs_max(box.high.x - box.low.x, box.high.y - box.low.y) / MOST_A_SIDE);
}

static bool group_stretches(squaring *self, double side, rs_pool *pool) {
    const rs_graph *graph = self->fit->graph;
    const rs_pieces *stretches = self->fit->design->stretches;
    rs_box box = rs_box_of(graph->points, graph->point_count);
    uint32_t *labels = RS_NEW(pool, uint32_t, stretches->count);
    for (size_t s = 0; labels && s < stretches->count; s++) {
        rs_xy point = rs_graph_point(graph, rs_piece_middle(&stretches->items[s]));
        labels[s] = square_along(point.y - box.low.y, side) * MOST_A_SIDE +
                    square_along(point.x - box.low.x, side);
    }
    return labels && rs_group(labels, stretches->count, (size_t)MOST_A_SIDE * MOST_A_SIDE, pool,
                              &self->stretches);
}

/// Adds `sign` times the stretch's part of J to `information`, and its part of U to `part.step`.
static void add_stretch(squaring *self, size_t stretch, double sign, double *information) {
    const rs_design *design = self->fit->design;
    const rs_design_entry *row = design->entries + stretch * design->width;
    double expected = rs_piece_length(&design->stretches->items[stretch]) *
                      rs_design_rate(design, self->fit->estimates, stretch);
    for (size_t a = 0; a < design->width; a++) {
        self->part.step[row[a].term] += (self->accidents[stretch] - expected) * row[a].value;
        for (size_t b = 0; b <= a; b++)
            information[row[a].term * design->term_count + row[b].term] +=
                sign * expected * row[a].value * row[b].value;
    }
}

/// Leaves the move, but for its sign, in `part.step`. A term that no other square has stays still.
static void leave_out(squaring *self, size_t square) {
    size_t terms = self->fit->design->term_count;
    memcpy(self->part.information, self->whole, terms * terms * sizeof *self->whole);
    memset(self->part.step, 0, terms * sizeof *self->part.step);
    for (uint32_t i = self->stretches.first[square]; i < self->stretches.first[square + 1]; i++)
        add_stretch(self, self->stretches.members[i], -1, self->part.information);
    rs_regression_factorise_part(&self->part, self->whole);
    rs_regression_solve(&self->part);
}

bool rs_jackknife(const rs_fitted_regression *fit, double side, double *std_errors,
                  size_t *squares) {
    RS_SCRATCH(scratch);
    const rs_pieces *stretches = fit->design->stretches;
    size_t terms = fit->design->term_count, used = 0;
    squaring self = {.fit = fit,
                     .accidents = RS_NEW(&scratch, uint32_t, stretches->count),
                     .whole = RS_NEW(&scratch, double, terms *terms),
                     .part = rs_regression_new(fit->design, &scratch)};
    if (scratch.failed || !group_stretches(&self, side, &scratch))
        return false;
    for (size_t i = 0; i < fit->accident_count; i++)
        self.accidents[rs_pieces_find(stretches, fit->accidents[i])]++;
    for (size_t s = 0; s < stretches->count; s++)
        add_stretch(&self, s, 1, self.whole);
    memset(std_errors, 0, terms * sizeof *std_errors);
    for (size_t square = 0; square < (size_t)MOST_A_SIDE * MOST_A_SIDE; square++) {
        if (self.stretches.first[square] == self.stretches.first[square + 1])
            continue;
        used++;
        leave_out(&self, square);
        for (size_t t = 0; t < terms; t++)
            std_errors[t] += self.part.step[t] * self.part.step[t];
    }
    for (size_t t = 0; t < terms; t++)
        std_errors[t] = sqrt(std_errors[t] * (double)(used - 1) / (double)used);
    *squares = used < FEWEST_SQUARES ? 0 : used;
    return true;
}

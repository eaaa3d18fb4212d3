#include "risk/sites/footprint.h"

/// However large a junction is, its approaches reach this many metres beyond its farthest node.
static const double least_approach = 20;
/// Another junction this close cannot be rebuilt apart, so it joins the site whatever its record.
static const double inseparable = 30;
/// Farther off, it joins the approaches only if it has less than this share of the site's
/// accidents.
static const double side_street_share = 0.4;
/// Metres that a cell may stick out beyond the reach: half of an ordinary one.
static const double overhang = 6;

rs_footprint rs_footprint_new(const rs_layout *layout, const rs_junctions *junctions) {
    rs_footprint footprint = {.layout = layout, .junctions = junctions};
    footprint.holds = RS_NEW(&footprint.pool, bool, layout->streets->cells->spans.count);
    return footprint;
}

void rs_footprint_free(rs_footprint *footprint) {
    rs_pool_free(&footprint->pool);
    *footprint = (rs_footprint){0};
}

static void add_twins(const rs_layout *layout, const rs_junctions *junctions,
                      const rs_segment_index *index, uint32_t cell, rs_site_seed *seed) {
    const rs_pieces *spans = &layout->streets->cells->spans;
    rs_location twins[RS_MOST_TWINS];
    size_t count = rs_find_twins(layout, index, rs_piece_middle(&spans->items[cell]), twins);
    for (size_t i = 0; i < count && seed->twin_count < RS_MOST_SEED_TWINS; i++)
        if (seed->junction == RS_NONE ||
            junctions->of_cell[rs_pieces_find(spans, twins[i])] != seed->junction)
            seed->twins[seed->twin_count++] = twins[i];
}

void rs_seed_find_twins(const rs_layout *layout, const rs_junctions *junctions,
                        const rs_segment_index *index, rs_site_seed *seed) {
    if (seed->junction == RS_NONE) {
        add_twins(layout, junctions, index, seed->cell, seed);
        return;
    }
    // Only a street that runs through can have a carriageway that does not meet the junction.
    const rs_streets *streets = layout->streets;
    const rs_groups *own = &junctions->cells;
    for (uint32_t i = own->first[seed->junction]; i < own->first[seed->junction + 1]; i++) {
        uint32_t cell = own->members[i], step = rs_streets_step(streets, cell);
        if (step + 1 < streets->first[rs_street_of(streets, cell) + 1] &&
            streets->place_at[step] == streets->place_at[step + 1])
            add_twins(layout, junctions, index, cell, seed);
    }
}

/// One growth in progress.
typedef struct {
    rs_footprint *footprint;
    const rs_cells *cells;
    uint32_t junction;
    rs_xy centre;
    double reach;
} growth;

static bool is_free(const rs_footprint *footprint, uint32_t cell) {
    return !footprint->holds[cell] && !(footprint->taken && footprint->taken[cell] != RS_NONE);
}

static void add(rs_footprint *footprint, rs_footprint_member member) {
    if (!RS_RESERVE(&footprint->pool, footprint->members, footprint->capacity,
                    footprint->count + 1))
        return;
    footprint->holds[member.cell] = true;
    footprint->members[footprint->count++] = member;
}

/// A junction is never split. Its cells hang from the one that it was entered by.
static void add_junction(rs_footprint *footprint, uint32_t junction, rs_footprint_member entry) {
    const rs_groups *own = &footprint->junctions->cells;
    uint32_t parent = (uint32_t)footprint->count;
    add(footprint, entry);
    for (uint32_t i = own->first[junction]; i < own->first[junction + 1]; i++)
        if (is_free(footprint, own->members[i]))
            add(footprint, (rs_footprint_member){own->members[i], parent, entry.anchor});
}

static bool is_rival(const growth *self, uint32_t junction) {
    const double *strengths = self->footprint->strengths;
    return !strengths || self->junction == RS_NONE ||
           strengths[junction] >= side_street_share * strengths[self->junction];
}

static bool takes_in(const growth *self, uint32_t junction, rs_xy anchor) {
    const rs_junctions *junctions = self->footprint->junctions;
    if (self->junction == RS_NONE)
        return false;
    double distance = rs_xy_distance(junctions->centres[junction], anchor);
    if (rs_xy_distance(junctions->centres[junction], self->centre) + junctions->radii[junction] >
        self->reach + least_approach)
        return false;
    return distance <= inseparable || (distance <= self->reach && !is_rival(self, junction));
}

/// Whether `point` is nearer to a rival junction at an end of its edge than to the site's own.
static bool is_rivals_half(const growth *self, uint32_t edge, rs_xy point) {
    const rs_junctions *junctions = self->footprint->junctions;
    const rs_edge *e = &self->cells->graph->edges[edge];
    if (self->junction == RS_NONE)
        return false;
    const uint32_t ends[] = {junctions->of_node[e->from], junctions->of_node[e->to]};
    for (size_t i = 0; i < RS_COUNT(ends); i++) {
        uint32_t other = ends[i];
        if (other == RS_NONE || other == self->junction || !is_rival(self, other) ||
            junctions->cells.first[other] == junctions->cells.first[other + 1] ||
            !is_free(self->footprint, junctions->cells.members[junctions->cells.first[other]]))
            continue;
        if (rs_xy_distance(point, junctions->centres[other]) - junctions->radii[other] <
            rs_xy_distance(point, self->centre) - junctions->radii[self->junction])
            return true;
    }
    return false;
}

static void try_cell(const growth *self, rs_footprint_member member) {
    rs_footprint *footprint = self->footprint;
    if (!is_free(footprint, member.cell))
        return;
    uint32_t junction = footprint->junctions->of_cell[member.cell];
    if (junction != RS_NONE) {
        if (takes_in(self, junction, member.anchor))
            add_junction(footprint, junction, member);
        return;
    }
    const rs_piece *span = &self->cells->spans.items[member.cell];
    double half = rs_piece_length(span) / 2;
    if (half > self->reach + overhang)
        return;
    rs_xy point = rs_graph_point(self->cells->graph, rs_piece_middle(span));
    if (rs_xy_distance(point, member.anchor) + half <= self->reach + overhang &&
        !is_rivals_half(self, span->edge, point))
        add(footprint, member);
}

/// At an overpass only the street's own way leads on.
static void cross_node(const growth *self, uint32_t node, uint32_t index) {
    const rs_graph *graph = self->cells->graph;
    const rs_streets *streets = self->footprint->layout->streets;
    rs_footprint_member from = self->footprint->members[index];
    bool any_arm = self->footprint->junctions->of_node[node] != RS_NONE;
    for (uint32_t a = graph->first_arc[node]; a < graph->first_arc[node + 1]; a++)
        if (any_arm || streets->of_edge[graph->arcs[a].edge] == rs_street_of(streets, from.cell))
            try_cell(self, (rs_footprint_member){rs_arc_cell(self->cells, &graph->arcs[a]), index,
                                                 from.anchor});
}

static void spread(const growth *self, size_t first) {
    const rs_pieces *spans = &self->cells->spans;
    for (uint32_t i = (uint32_t)first; i < self->footprint->count; i++) {
        rs_footprint_member from = self->footprint->members[i];
        uint32_t edge = spans->items[from.cell].edge;
        if (from.cell > spans->first[edge])
            try_cell(self, (rs_footprint_member){from.cell - 1, i, from.anchor});
        else
            cross_node(self, self->cells->graph->edges[edge].from, i);
        if (from.cell + 1 < spans->first[edge + 1])
            try_cell(self, (rs_footprint_member){from.cell + 1, i, from.anchor});
        else
            cross_node(self, self->cells->graph->edges[edge].to, i);
    }
}

void rs_footprint_grow(rs_footprint *footprint, const rs_site_seed *seed) {
    const rs_cells *cells = footprint->layout->streets->cells;
    while (footprint->count > 0)
        footprint->holds[footprint->members[--footprint->count].cell] = false;
    if (!is_free(footprint, seed->cell))
        return;
    growth self = {footprint, cells, seed->junction, {0, 0}, 50};
    if (seed->junction == RS_NONE) {
        self.centre = rs_cell_point(cells, seed->cell);
        add(footprint, (rs_footprint_member){seed->cell, RS_NONE, self.centre});
    } else {
        self.centre = footprint->junctions->centres[seed->junction];
        self.reach =
            rs_max(self.reach, footprint->junctions->radii[seed->junction] + least_approach);
        add_junction(footprint, seed->junction,
                     (rs_footprint_member){seed->cell, RS_NONE, self.centre});
    }
    spread(&self, 0);
    for (size_t i = 0; i < seed->twin_count; i++) {
        size_t first = footprint->count;
        try_cell(&self,
                 (rs_footprint_member){rs_pieces_find(&cells->spans, seed->twins[i]), RS_NONE,
                                       rs_graph_point(cells->graph, seed->twins[i])});
        spread(&self, first);
    }
}

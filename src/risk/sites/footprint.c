#include "risk/sites/footprint.h"

/// However large a junction is, its approaches reach this many metres beyond its farthest node.
static const double least_approach = 25;
/// Another junction this close cannot be rebuilt apart, so it joins the site whatever its record.
static const double inseparable = 50;
/// Farther off, a T junction joins the approaches if it has less than this share of the site's
/// risk.
static const double side_street_share = 0.5;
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

/// A lesser junction counts as part of an approach when it is a side street's mouth.
static bool is_side_street(const growth *self, uint32_t junction) {
    const double *strengths = self->footprint->strengths;
    return strengths && self->footprint->junctions->arms[junction] <= 3 &&
           strengths[junction] < side_street_share * strengths[self->junction];
}

static bool takes_in(const growth *self, uint32_t junction, rs_xy anchor) {
    const rs_junctions *junctions = self->footprint->junctions;
    double distance = rs_xy_distance(junctions->centres[junction], anchor);
    if (self->junction == RS_NONE || distance > self->reach ||
        distance + junctions->radii[junction] > self->reach + least_approach)
        return false;
    double apart = rs_xy_distance(junctions->centres[junction], self->centre);
    return apart <= inseparable || is_side_street(self, junction);
}

/// A junction that reaches up one approach still keeps the start of the others.
static bool is_within_reach(const growth *self, rs_xy point, double half, rs_xy anchor) {
    double reach = self->junction == RS_NONE
                       ? 0
                       : self->footprint->junctions->radii[self->junction] + least_approach;
    return rs_xy_distance(point, anchor) + half <= self->reach + overhang ||
           rs_xy_distance(point, self->centre) + half <= reach + overhang;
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
    if (is_within_reach(self, point, half, member.anchor))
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

void rs_footprint_grow(rs_footprint *footprint, const rs_site_seed *seed, double reach) {
    const rs_cells *cells = footprint->layout->streets->cells;
    while (footprint->count > 0)
        footprint->holds[footprint->members[--footprint->count].cell] = false;
    if (!is_free(footprint, seed->cell))
        return;
    growth self = {footprint, cells, seed->junction, seed->middle, reach};
    rs_footprint_member root = {seed->cell, RS_NONE, seed->middle};
    if (seed->junction == RS_NONE) {
        add(footprint, root);
    } else {
        self.centre = footprint->junctions->centres[seed->junction];
        self.reach = rs_max(reach, footprint->junctions->radii[seed->junction] + least_approach);
        add_junction(footprint, seed->junction, root);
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

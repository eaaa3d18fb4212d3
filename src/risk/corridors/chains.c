// Streets are cut into legs of one name, and the legs are joined again: first by name across a
// junction, and then as they were.
#include "risk/corridors/chains.h"

#include "base/invariant.h"

/// Metres over which a leg's heading is taken, outside its junction.
static const double heading_reach = 30;
/// Cosines of the sharpest turn: 75 degrees for a name to carry on, and 25 without names.
static const double named_turn = 0.25, unnamed_turn = RS_PARALLEL;

typedef struct {
    uint32_t first, last; ///< Steps of one street, both included.
    const char *name;
    double length;
    bool carries_on; ///< Its street continues in the next leg.
} leg;

/// An end of a leg is twice the leg, plus 1 for its last step.
typedef struct {
    const rs_corridor_ground *ground;
    leg *legs;
    uint32_t count;
    uint32_t *mates; ///< Per end.
} leg_list;

static bool cut_legs(leg_list *self, rs_pool *pool) {
    const rs_streets *streets = self->ground->layout->streets;
    size_t capacity = 0;
    for (uint32_t street = 0; street < streets->count; street++) {
        for (uint32_t step = streets->first[street]; step < streets->first[street + 1]; step++) {
            const char *name = rs_ground_name(self->ground, streets->order[step]);
            bool starts = step == streets->first[street];
            if (starts || name != self->legs[self->count - 1].name) {
                if (!RS_RESERVE(pool, self->legs, capacity, self->count + 1U) || !self->legs)
                    return false;
                if (!starts)
                    self->legs[self->count - 1].carries_on = true;
                self->legs[self->count++] = (leg){.first = step, .name = name};
            }
            self->legs[self->count - 1].last = step;
            self->legs[self->count - 1].length +=
                rs_cell_length(streets->cells, streets->order[step]);
        }
    }
    return true;
}

static uint32_t end_cell(const leg_list *self, uint32_t end) {
    const leg *own = &self->legs[end / 2];
    return self->ground->layout->streets->order[end % 2 ? own->last : own->first];
}

/// The way in which the leg arrives at the junction at `end`; zero if it never leaves it.
static rs_xy arrival(const leg_list *self, uint32_t end) {
    const rs_streets *streets = self->ground->layout->streets;
    const uint32_t *junction_of = self->ground->junctions->of_cell;
    const leg *own = &self->legs[end / 2];
    uint32_t near = end_cell(self, end), far = near;
    double outside = 0;
    for (uint32_t i = 0; i <= own->last - own->first && outside < heading_reach; i++) {
        far = streets->order[end % 2 ? own->last - i : own->first + i];
        if (outside == 0 && junction_of[far] == junction_of[near])
            near = far;
        else
            outside += rs_cell_length(streets->cells, far);
    }
    rs_xy from = rs_ground_point(self->ground, far), to = rs_ground_point(self->ground, near);
    double distance = rs_max(rs_xy_distance(from, to), 1e-9);
    return (rs_xy){(to.x - from.x) / distance, (to.y - from.y) / distance};
}

/// How far within the sharpest turn two free ends carry on from each other; else at most 0.
static double straightness(const leg_list *self, uint32_t one, uint32_t other, bool spread) {
    RS_ASSERT(self->legs);
    const char *name = self->legs[one / 2].name;
    if (self->mates[one] != RS_NONE || self->mates[other] != RS_NONE || one / 2 == other / 2 ||
        name != self->legs[other / 2].name || (!name && !spread))
        return 0;
    rs_xy a = arrival(self, one), b = arrival(self, other);
    return -(a.x * b.x + a.y * b.y) - (name ? named_turn : unnamed_turn);
}

/// Pairs the ends at one junction, the straightest first. It is `spread` over several nodes.
static void join_at(leg_list *self, const uint32_t *ends, uint32_t count, bool spread) {
    for (;;) {
        double best = 0;
        uint32_t one = RS_NONE, other = RS_NONE;
        for (uint32_t a = 1; a < count; a++)
            for (uint32_t b = 0; b < a; b++) {
                double straight = straightness(self, ends[a], ends[b], spread);
                if (straight > best) {
                    best = straight;
                    one = ends[a];
                    other = ends[b];
                }
            }
        if (one == RS_NONE)
            return;
        self->mates[one] = other;
        self->mates[other] = one;
    }
}

static bool join_legs(leg_list *self, rs_pool *pool) {
    const rs_junctions *junctions = self->ground->junctions;
    size_t end_count = 2 * (size_t)self->count;
    uint32_t *junction_of_end = RS_NEW(pool, uint32_t, end_count);
    self->mates = RS_NEW(pool, uint32_t, end_count);
    if (pool->failed)
        return false;
    for (uint32_t end = 0; end < end_count; end++) {
        junction_of_end[end] = junctions->of_cell[end_cell(self, end)];
        self->mates[end] = RS_NONE;
    }
    rs_groups ends;
    if (!rs_group(junction_of_end, end_count, junctions->count, pool, &ends))
        return false;
    for (uint32_t j = 0; j < junctions->count; j++)
        join_at(self, ends.members + ends.first[j], ends.first[j + 1] - ends.first[j],
                junctions->radii[j] > 0);
    for (uint32_t l = 0, end = 1; l < self->count; l++, end += 2) {
        if (!self->legs[l].carries_on || self->mates[end] != RS_NONE ||
            self->mates[end + 1] != RS_NONE)
            continue;
        self->mates[end] = end + 1;
        self->mates[end + 1] = end;
    }
    return true;
}

/// Whether the two cells lie on edges that share a node.
static bool touch(const rs_cells *cells, uint32_t one, uint32_t other) {
    const rs_edge *a = &cells->graph->edges[cells->spans.items[one].edge];
    const rs_edge *b = &cells->graph->edges[cells->spans.items[other].edge];
    return a->from == b->from || a->from == b->to || a->to == b->from || a->to == b->to;
}

/// Whether the name of the leg entered by `end` lasts for the length of a corridor.
static bool name_lasts(const leg_list *self, const bool *followed, uint32_t end) {
    const char *name = self->legs[end / 2].name;
    double length = 0;
    for (; end != RS_NONE && !followed[end / 2] && self->legs[end / 2].name == name &&
           length < RS_SHORTEST_CORRIDOR;
         end = self->mates[end ^ 1])
        length += self->legs[end / 2].length;
    return length >= RS_SHORTEST_CORRIDOR;
}

/// Adds the chains that start by entering a leg at `end`.
static void follow(const leg_list *self, bool *followed, uint32_t end, rs_chains *chains) {
    const rs_streets *streets = self->ground->layout->streets;
    uint32_t start = chains->first[chains->count], at = start;
    const leg *lasting = NULL;
    for (; end != RS_NONE && !followed[end / 2]; end = self->mates[end ^ 1]) {
        const leg *own = &self->legs[end / 2];
        if ((!lasting || lasting->name != own->name) && name_lasts(self, followed, end)) {
            if (lasting)
                chains->first[++chains->count] = start = at;
            lasting = own;
        }
        followed[end / 2] = true;
        chains->after_gap[at] =
            at > start && !touch(streets->cells, chains->cells[at - 1], end_cell(self, end));
        for (uint32_t i = 0; i <= own->last - own->first; i++)
            chains->cells[at++] = streets->order[end % 2 ? own->last - i : own->first + i];
    }
    if (at > start)
        chains->first[++chains->count] = at;
}

bool rs_chains_trace(const rs_corridor_ground *ground, rs_pool *pool, rs_chains *chains) {
    RS_SCRATCH(scratch);
    leg_list legs = {.ground = ground};
    if (!cut_legs(&legs, &scratch) || !join_legs(&legs, &scratch))
        return false;
    size_t cell_count = rs_ground_cells(ground)->spans.count;
    bool *followed = RS_NEW(&scratch, bool, legs.count);
    *chains = (rs_chains){.first = RS_NEW(pool, uint32_t, legs.count + 1U),
                          .cells = RS_NEW(pool, uint32_t, cell_count),
                          .after_gap = RS_NEW(pool, bool, cell_count)};
    if (!followed || pool->failed)
        return false;
    for (uint32_t end = 0; end < 2 * legs.count; end++)
        if (legs.mates[end] == RS_NONE)
            follow(&legs, followed, end, chains);
    for (uint32_t end = 0; end < 2 * legs.count; end += 2) // What is left are rings.
        follow(&legs, followed, end, chains);
    return true;
}

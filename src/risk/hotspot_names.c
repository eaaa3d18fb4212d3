#include "risk/hotspot_names.h"

#include <stdlib.h>

#include "base/text.h"

// Metres from the end of a stretch within which a cross street serves as its landmark.
static const double landmark_reach = 250;
// Failing that, any named road within this many metres does.
static const double search_reach = 1000;

enum {
    MOST_JUNCTION_NAMES = 3,
    MOST_VISITS = 400
};

static const char *name_of(const rs_hotspot_location *location, uint32_t cell) {
    return location->road_names[location->streets->cells->spans.items[cell].row];
}

typedef struct {
    const char *items[MOST_JUNCTION_NAMES];
    size_t count;
} name_set;

static bool has_name(const name_set *names, const char *name) {
    for (size_t i = 0; i < names->count; i++)
        if (names->items[i] == name)
            return true;
    return false;
}

/// Adds the name of the longest street at `cell`'s junction that is not yet in the set, if any.
static bool add_arm_name(const rs_hotspot_location *location, uint32_t cell, name_set *names) {
    const rs_streets *streets = location->streets;
    rs_arms arms = rs_cell_arms(streets->cells, cell);
    const char *best = NULL;
    double longest = 0;
    for (uint32_t a = 0; a < arms.count; a++) {
        const char *name = name_of(location, rs_arc_cell(streets->cells, &arms.arcs[a]));
        double length = streets->lengths[streets->of_edge[arms.arcs[a].edge]];
        if (!name || has_name(names, name))
            continue;
        if (!best || length > longest || (length == longest && strcmp(name, best) < 0)) {
            longest = length;
            best = name;
        }
    }
    if (best)
        names->items[names->count++] = best;
    return best != NULL;
}

/// The name of the road nearest to `cell` along the network, other than `own`; or NULL.
static const char *nearest_name(const rs_hotspot_location *location, uint32_t cell,
                                const char *own) {
    const rs_cells *cells = location->streets->cells;
    const rs_graph *graph = cells->graph;
    rs_search_start(location->search, rs_piece_middle(&cells->spans.items[cell]), RS_NONE);
    for (int visits = 0; visits < MOST_VISITS && rs_search_peek(location->search) <= search_reach;
         visits++) {
        uint32_t node = rs_search_settle(location->search);
        for (uint32_t a = graph->first_arc[node]; a < graph->first_arc[node + 1]; a++) {
            const char *name = name_of(location, rs_arc_cell(cells, &graph->arcs[a]));
            if (name && name != own)
                return name;
        }
    }
    return NULL;
}

/// For want of a cross street: a road nearby, else the zone, else the output's coordinates.
static const char *name_by_surroundings(const rs_hotspot_location *location, const char *what,
                                        const char *own, uint32_t cell, rs_pool *pool) {
    const char *nearby = location->search ? nearest_name(location, cell, own) : NULL;
    if (nearby)
        return rs_text_format(pool, "%s near %s", what, nearby);
    if (location->zone)
        return rs_text_format(pool, "%s in %s", what, location->zone);
    const rs_cells *cells = location->streets->cells;
    rs_xy point = rs_place_point(cells, cells->place[cell]);
    return rs_text_format(pool, "%s at %.0f, %.0f", what, point.x, point.y);
}

const char *rs_name_junction(const rs_hotspot_location *location, uint32_t junction,
                             rs_pool *pool) {
    name_set names = {0};
    while (names.count < MOST_JUNCTION_NAMES && add_arm_name(location, junction, &names))
        continue;
    // Where carriageways are drawn apart, the cross street may meet another of its nodes.
    for (size_t i = 0; i < location->cell_count && names.count < 2; i++)
        add_arm_name(location, location->cells[i], &names);
    const char *const *name = names.items;
    if (names.count == 3)
        return rs_text_format(pool, "%s × %s × %s", name[0], name[1], name[2]);
    if (names.count == 2)
        return rs_text_format(pool, "%s × %s", name[0], name[1]);
    const char *what = names.count ? rs_text_format(pool, "%s, junction", name[0]) : "Junction";
    return what ? name_by_surroundings(location, what, name[0], junction, pool) : NULL;
}

static uintptr_t name_key(const rs_hotspot_location *location, uint32_t cell) {
    return (uintptr_t)name_of(location, cell);
}

static uintptr_t street_key(const rs_hotspot_location *location, uint32_t cell) {
    return rs_street_of(location->streets, cell);
}

/// A cell whose key covers more of the hotspot than any other.
static uint32_t typical_cell(const rs_hotspot_location *location,
                             uintptr_t (*key)(const rs_hotspot_location *, uint32_t)) {
    uint32_t best = location->cells[0];
    double longest = 0;
    for (size_t i = 0; i < location->cell_count; i++) {
        uintptr_t wanted = key(location, location->cells[i]);
        if (i > 0 && wanted == key(location, best))
            continue;
        double length = 0;
        for (size_t j = i; j < location->cell_count; j++)
            if (key(location, location->cells[j]) == wanted)
                length += rs_cell_length(location->streets->cells, location->cells[j]);
        if (length > longest) {
            longest = length;
            best = location->cells[i];
        }
    }
    return best;
}

/// The named cross street nearest to `step` along `street`, or NULL.
static const char *landmark(const rs_hotspot_location *location, uint32_t street, uint32_t step,
                            const char *own) {
    const rs_streets *streets = location->streets;
    const char *best = NULL;
    double nearest = landmark_reach;
    for (int stride = -1; stride <= 1; stride += 2) {
        double distance = 0;
        for (int64_t at = step;
             at >= streets->first[street] && at < streets->first[street + 1] && distance < nearest;
             at += stride) {
            name_set names = {{own}, 1};
            if (add_arm_name(location, streets->order[at], &names)) {
                nearest = distance;
                best = names.items[1];
            }
            distance += rs_cell_length(streets->cells, streets->order[at]);
        }
    }
    return best;
}

const char *rs_name_stretch(const rs_hotspot_location *location, rs_pool *pool) {
    uint32_t street = rs_street_of(location->streets, typical_cell(location, street_key));
    uint32_t first = RS_NONE, last = 0;
    for (size_t i = 0; i < location->cell_count; i++) {
        if (rs_street_of(location->streets, location->cells[i]) != street)
            continue;
        uint32_t step = rs_streets_step(location->streets, location->cells[i]);
        first = step < first ? step : first;
        last = step > last ? step : last;
    }
    const char *own = name_of(location, typical_cell(location, name_key)),
               *road = own ? own : "Unnamed road";
    const char *from = landmark(location, street, first, own),
               *to = landmark(location, street, last, own);
    if (from && to && from != to)
        return rs_text_format(pool, "%s, %s to %s", road, from, to);
    if (from || to)
        return rs_text_format(pool, "%s near %s", road, from ? from : to);
    return name_by_surroundings(location, road, own,
                                location->streets->order[first + (last - first) / 2], pool);
}

typedef struct {
    const char *name;
    size_t rank;
} ranked_name;

static int by_name_then_rank(const void *one, const void *other) {
    const ranked_name *a = one, *b = other;
    int order = strcmp(a->name, b->name);
    return order ? order : (a->rank > b->rank) - (a->rank < b->rank);
}

bool rs_number_repeated_names(const char **names, size_t count, rs_pool *pool) {
    RS_SCRATCH(scratch);
    ranked_name *sorted = RS_NEW(&scratch, ranked_name, count);
    if (!sorted)
        return false;
    for (size_t i = 0; i < count; i++)
        sorted[i] = (ranked_name){names[i], i};
    qsort(sorted, count, sizeof *sorted, by_name_then_rank);
    for (size_t i = 1, number = 1; i < count; i++) {
        number = strcmp(sorted[i].name, sorted[i - 1].name) == 0 ? number + 1 : 1;
        if (number > 1)
            names[sorted[i].rank] = rs_text_format(pool, "%s (%zu)", sorted[i].name, number);
    }
    return !pool->failed;
}

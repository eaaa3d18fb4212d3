#include "risk/hotspot_names.h"

#include <stdlib.h>

// Metres from the end of a stretch within which a cross street serves as its landmark.
static const double landmark_reach = 250;
// Failing that, any named road within this many metres does.
static const double search_reach = 1000;
// Cells are cut evenly, so lengths often tie. Within this many metres, the first wins.
static const double tie = 1e-4;

enum {
    MOST_JUNCTION_NAMES = 3,
    MOST_VISITS = 400
};

static const char *name_of(const rs_hotspot_area *area, uint32_t cell) {
    return area->road_names[area->streets->cells->spans.items[cell].row];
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

/// Adds the name of the longest street that is not yet in the set, if any, among the arms that
/// meet at any of `cells`.
static bool add_arm_name(const rs_hotspot_area *area, const uint32_t *cells, size_t count,
                         name_set *names) {
    const rs_streets *streets = area->streets;
    const char *best = NULL;
    double longest = 0;
    for (size_t i = 0; i < count; i++) {
        rs_arms arms = rs_cell_arms(streets->cells, cells[i]);
        for (const rs_arc *arm = arms.arcs; arms.count > 0; arm++, arms.count--) {
            const char *name = name_of(area, rs_arc_cell(streets->cells, arm));
            double length = streets->lengths[streets->of_edge[arm->edge]];
            if (name && !has_name(names, name) &&
                (!best || length > longest || (length == longest && strcmp(name, best) < 0))) {
                longest = length;
                best = name;
            }
        }
    }
    if (best)
        names->items[names->count++] = best;
    return best != NULL;
}

/// The name of the road nearest to `cell` along the network, other than `own`; or NULL.
static const char *nearest_name(const rs_hotspot_area *area, uint32_t cell, const char *own) {
    const rs_cells *cells = area->streets->cells;
    const rs_graph *graph = cells->graph;
    rs_search_start(area->search, rs_piece_middle(&cells->spans.items[cell]), RS_NONE);
    for (int visits = 0; visits < MOST_VISITS && rs_search_peek(area->search) <= search_reach;
         visits++) {
        uint32_t node = rs_search_settle(area->search);
        for (uint32_t a = graph->first_arc[node]; a < graph->first_arc[node + 1]; a++) {
            const char *name = name_of(area, rs_arc_cell(cells, &graph->arcs[a]));
            if (name && name != own)
                return name;
        }
    }
    return NULL;
}

const char *rs_name_by_landmarks(const rs_language *language, const char *road,
                                 const rs_landmarks *marks, rs_pool *pool) {
    road = road ? road : rs_translate(language, N_("Unnamed road"));
    if (marks->from && marks->to && marks->from != marks->to)
        return rs_say(language, pool, N_("{road}, {from} to {to}"), road, marks->from, marks->to);
    if (marks->from || marks->to)
        return rs_say(language, pool, N_("{road} near {other}"), road,
                      marks->from ? marks->from : marks->to);
    if (marks->zone)
        return rs_say(language, pool, N_("{road} in {zone}"), road, marks->zone);
    return rs_say(language, pool, N_("{road} at {x}, {y}"), road,
                  rs_text_format(pool, "%.0f", marks->point.x),
                  rs_text_format(pool, "%.0f", marks->point.y));
}

/// For want of a cross street: a road nearby, else the zone, else the output's coordinates.
static const char *name_by_surroundings(const rs_hotspot_area *area, const char *what,
                                        const char *own, uint32_t cell, rs_pool *pool) {
    const rs_cells *cells = area->streets->cells;
    rs_landmarks marks = {.from = area->search ? nearest_name(area, cell, own) : NULL,
                          .zone = area->zone,
                          .point = rs_place_point(cells, cells->place[cell])};
    return rs_name_by_landmarks(area->language, what, &marks, pool);
}

const char *rs_name_junction(const rs_hotspot_area *area, const uint32_t *core, size_t core_count,
                             rs_pool *pool) {
    name_set names = {0};
    while (names.count < MOST_JUNCTION_NAMES && add_arm_name(area, core, core_count, &names))
        continue;
    // The cross street may meet the other carriageway, or an approach.
    while (names.count < 2 && add_arm_name(area, area->cells, area->cell_count, &names))
        continue;
    const char *const *name = names.items;
    const rs_language *language = area->language;
    if (names.count == 3)
        return rs_say(language, pool, N_("{first} × {second} × {third}"), name[0], name[1],
                      name[2]);
    if (names.count == 2)
        return rs_say(language, pool, N_("{first} × {second}"), name[0], name[1]);
    const char *what = names.count ? rs_say(language, pool, N_("{road}, junction"), name[0])
                                   : rs_translate(language, N_("Junction"));
    size_t node = 0; // The core starts with an approach, which lies some metres off.
    while (node + 1 < core_count && area->streets->cells->kinds[core[node]] != RS_CELL_JUNCTION)
        node++;
    return what ? name_by_surroundings(area, what, name[0], core[node], pool) : NULL;
}

static uintptr_t name_key(const rs_hotspot_area *area, uint32_t cell) {
    return (uintptr_t)name_of(area, cell);
}

static uintptr_t street_key(const rs_hotspot_area *area, uint32_t cell) {
    return rs_street_of(area->streets, cell);
}

/// A cell whose key covers more of the hotspot than any other.
static uint32_t typical_cell(const rs_hotspot_area *area,
                             uintptr_t (*key)(const rs_hotspot_area *, uint32_t)) {
    uint32_t best = area->cells[0];
    double longest = 0;
    for (size_t i = 0; i < area->cell_count; i++) {
        uintptr_t wanted = key(area, area->cells[i]);
        if (i > 0 && wanted == key(area, best))
            continue;
        double length = 0;
        for (size_t j = i; j < area->cell_count; j++)
            if (key(area, area->cells[j]) == wanted)
                length += rs_cell_length(area->streets->cells, area->cells[j]);
        if (length > longest + tie) {
            longest = length;
            best = area->cells[i];
        }
    }
    return best;
}

/// The named cross street nearest to `step` along `street`, or NULL.
static const char *landmark(const rs_hotspot_area *area, uint32_t street, uint32_t step,
                            const char *own) {
    const rs_streets *streets = area->streets;
    const char *best = NULL;
    double nearest = landmark_reach;
    for (int stride = -1; stride <= 1; stride += 2) {
        double distance = 0;
        for (int64_t at = step;
             at >= streets->first[street] && at < streets->first[street + 1] && distance < nearest;
             at += stride) {
            name_set names = {{own}, 1};
            if (add_arm_name(area, &streets->order[at], 1, &names)) {
                nearest = distance - tie;
                best = names.items[1];
            }
            distance += rs_cell_length(streets->cells, streets->order[at]);
        }
    }
    return best;
}

const char *rs_name_stretch(const rs_hotspot_area *area, rs_pool *pool) {
    uint32_t street = rs_street_of(area->streets, typical_cell(area, street_key));
    uint32_t first = RS_NONE, last = 0;
    for (size_t i = 0; i < area->cell_count; i++) {
        if (rs_street_of(area->streets, area->cells[i]) != street)
            continue;
        uint32_t step = rs_streets_step(area->streets, area->cells[i]);
        first = step < first ? step : first;
        last = step > last ? step : last;
    }
    const char *own = name_of(area, typical_cell(area, name_key));
    rs_landmarks marks = {.from = landmark(area, street, first, own),
                          .to = landmark(area, street, last, own)};
    if (marks.from || marks.to)
        return rs_name_by_landmarks(area->language, own, &marks, pool);
    return name_by_surroundings(area, own, own, area->streets->order[first + (last - first) / 2],
                                pool);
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

#include "risk/assembly.h"

#include "base/sets.h"

// What each hotspot of a clear cluster needs of its own.
static const double fewest_accidents = 3, least_evidence = 1;
// Metres: the most road in a hotspot, and the diagonal of what is one location whatever its rates.
static const double longest_hotspot = 1.1 * RS_LONGEST_RUN, one_location = 60;

/// A run, or several joined.
typedef struct {
    rs_tally tally;
    rs_box box; ///< Of its places' points.
    uint32_t street;
} part;

static double diagonal_of(rs_box box) {
    return rs_xy_distance(box.low, box.high);
}

static void measure_parts(const rs_runs *runs, part *parts) {
    const rs_cells *cells = runs->streets->cells;
    for (size_t r = 0; r < runs->count; r++)
        parts[r] = (part){runs->items[r].tally, rs_box_empty(), runs->items[r].street};
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        uint32_t run = runs->of_place[c];
        if (run != RS_NONE)
            parts[run].box = rs_box_add(parts[run].box, rs_place_point(cells, c));
    }
}

static bool is_small(const part *parts, uint32_t run) {
    return run != RS_NONE && diagonal_of(parts[run].box) <= one_location / 2;
}

/// A small run at a junction or, if that is free, on one of its approaches; else RS_NONE.
static uint32_t small_run_at(const rs_runs *runs, const part *parts, uint32_t junction) {
    rs_arms arms = rs_cell_arms(runs->streets->cells, junction);
    uint32_t run = runs->of_place[junction];
    for (uint32_t a = 0; a < arms.count && run == RS_NONE; a++) {
        uint32_t approach = rs_arc_approach(runs->streets->cells, &arms.arcs[a]);
        if (approach != RS_NONE && is_small(parts, runs->of_place[approach]))
            run = runs->of_place[approach];
    }
    return is_small(parts, run) ? run : RS_NONE;
}

/// A junction is rebuilt with its approaches, so a small run on any of them takes in all.
static void complete_junctions(rs_runs *runs, const part *parts) {
    const rs_cells *cells = runs->streets->cells;
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        bool junction = cells->kinds[c] == RS_CELL_JUNCTION && cells->place[c] == c;
        uint32_t run = junction ? small_run_at(runs, parts, c) : RS_NONE;
        if (run == RS_NONE)
            continue;
        if (runs->of_place[c] == RS_NONE)
            rs_runs_claim(runs, run, c);
        rs_arms arms = rs_cell_arms(cells, c);
        for (uint32_t a = 0; a < arms.count; a++) {
            uint32_t approach = rs_arc_approach(cells, &arms.arcs[a]);
            if (approach != RS_NONE && runs->of_place[approach] == RS_NONE)
                rs_runs_claim(runs, run, approach);
        }
    }
}

static part joined(const part *a, const part *b) {
    return (part){rs_tally_add(a->tally, b->tally),
                  rs_box_add(rs_box_add(a->box, b->box.low), b->box.high),
                  a->tally.length >= b->tally.length ? a->street : b->street};
}

static bool stands_alone(const part *one) {
    return one->tally.accidents >= fewest_accidents &&
           rs_tally_evidence(one->tally) > RS_RUN_PENALTY;
}

static bool have_one_rate(const part *a, const part *b) {
    double apart = rs_tally_evidence(a->tally) + rs_tally_evidence(b->tally);
    return apart - rs_tally_evidence(rs_tally_add(a->tally, b->tally)) < RS_RUN_PENALTY;
}

static bool are_one_location(const part *a, const part *b) {
    return diagonal_of(joined(a, b).box) <= one_location;
}

static bool are_one_stretch(const part *a, const part *b) {
    return a->street == b->street && have_one_rate(a, b);
}

static bool is_one_a_stub(const part *a, const part *b) {
    return !(stands_alone(a) && stands_alone(b)) && have_one_rate(a, b);
}

/// Joins touching runs by each rule in turn. The whole of a set is kept in its first part.
static void join_parts(const rs_runs *runs, part *parts, uint32_t *sets) {
    bool (*const rules[])(const part *, const part *) = {are_one_stretch, are_one_location,
                                                         is_one_a_stub, is_one_a_stub};
    for (size_t rule = 0; rule < RS_COUNT(rules); rule++)
        for (size_t p = 0; p < runs->pair_count; p++) {
            uint32_t a = rs_set_find(sets, runs->pairs[p].one);
            uint32_t b = rs_set_find(sets, runs->pairs[p].other);
            part both = joined(&parts[a], &parts[b]);
            if (a != b && both.tally.length <= longest_hotspot && rules[rule](&parts[a], &parts[b]))
                parts[rs_set_join(sets, a, b)] = both;
        }
}

/// Whether `cell` is the mouth of a side street, without accidents, at a junction on a stretch.
static bool is_idle_arm(const rs_runs *runs, uint32_t cell) {
    const rs_cells *cells = runs->streets->cells;
    rs_arms arms = rs_cell_arms(cells, cell);
    for (uint32_t a = 0; a < arms.count && !cells->cell_accidents[cell]; a++) {
        uint32_t approach = rs_arc_approach(cells, &arms.arcs[a]);
        if (rs_arc_cell(cells, &arms.arcs[a]) == cell)
            return approach != RS_NONE && runs->of_place[approach] == RS_NONE;
    }
    return false;
}

/// By now `of_place` holds hotspots, not runs.
static void label_cells(const rs_runs *runs, rs_hotspots *hotspots) {
    const rs_cells *cells = runs->streets->cells;
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        uint32_t h = runs->of_place[cells->place[c]];
        if (h == RS_NONE || is_idle_arm(runs, c))
            continue;
        double length = rs_cell_length(cells, c), rate = runs->background[rs_cell_zone(cells, c)];
        hotspots->of_cell[c] = h;
        hotspots->items[h].tally = rs_tally_add(
            hotspots->items[h].tally, (rs_tally){cells->cell_accidents[c], rate * length, length});
    }
}

rs_status rs_assemble_hotspots(rs_runs *runs, rs_hotspots *hotspots, rs_context *context) {
    RS_SCRATCH(scratch);
    part *parts = RS_NEW(&scratch, part, runs->count);
    uint32_t *sets = rs_sets_new(runs->count, &scratch);
    uint32_t *labels = RS_NEW(&scratch, uint32_t, runs->count);
    hotspots->items = RS_NEW(&hotspots->pool, rs_hotspot, runs->count);
    if (scratch.failed || !hotspots->items)
        return rs_fail_memory(context);
    measure_parts(runs, parts);
    complete_junctions(runs, parts);
    measure_parts(runs, parts);
    rs_runs_link(runs);
    if (runs->pool.failed)
        return rs_fail_memory(context);
    join_parts(runs, parts, sets);

    for (uint32_t r = 0; r < runs->count; r++) {
        uint32_t first = rs_set_find(sets, r);
        const part *whole = &parts[first];
        labels[r] = first < r ? labels[first] : RS_NONE;
        // A run of a cluster that was dropped keeps its tally, but has no box.
        if (first == r && whole->box.low.x <= whole->box.high.x &&
            whole->tally.accidents >= fewest_accidents &&
            rs_tally_evidence(whole->tally) > least_evidence)
            labels[r] = (uint32_t)hotspots->count++;
    }
    rs_relabel(runs->of_place, runs->streets->cells->spans.count, labels);
    label_cells(runs, hotspots);
    return RS_OK;
}

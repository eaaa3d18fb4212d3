#include "stats/risk/scan.h"

// Stands in `of_place` for a run that has been found but not yet made.
static const uint32_t reserved = RS_NONE - 1;

/// A place with accidents on the street being scanned.
typedef struct {
    uint32_t at;              ///< In the street's way.
    rs_tally before, through; ///< From the street's start, without and with this place.
    uint32_t start;           ///< The hit that starts the run that ends here, or RS_NONE.
    double best;              ///< The worth of the best division up to here.
} hit;

/// A run as a part of its street's way.
typedef struct {
    uint32_t street, first, last;
} find;

typedef struct {
    rs_pool pool;
    rs_runs *runs;
    const float *busyness;
    double least_ratio;
    hit *hits;
    find *finds;
    size_t find_count, find_capacity;
} scanner;

static bool counts_on(const scanner *scan, uint32_t place, uint32_t street) {
    const rs_streets *streets = scan->runs->streets;
    rs_arms arms = rs_cell_arms(streets->cells, place);
    uint32_t busiest = place;
    for (uint32_t a = 0; a < arms.count; a++) {
        uint32_t cell = rs_arc_cell(streets->cells, &arms.arcs[a]);
        busiest = scan->busyness[cell] > scan->busyness[busiest] ? cell : busiest;
    }
    return arms.count == 0 || rs_street_of(streets, busiest) == street;
}

/// Tries every run that ends at the hit `last`.
static void choose_start(const scanner *scan, uint32_t last) {
    hit *hits = scan->hits, *end = &hits[last];
    end->best = last ? hits[last - 1].best : 0;
    end->start = RS_NONE;
    for (uint32_t first = last + 1; first-- > 0;) {
        rs_tally run = rs_tally_subtract(end->through, hits[first].before);
        if (run.length > RS_LONGEST_RUN)
            break;
        if (run.accidents - 1 <= scan->least_ratio * run.expected)
            continue;
        double worth = (first ? hits[first - 1].best : 0) + rs_tally_evidence(run) - RS_RUN_PENALTY;
        if (worth > end->best) {
            end->best = worth;
            end->start = first;
        }
    }
}

/// Keeps a run's own junctions from the runs that cross it.
static void reserve(scanner *scan, find found) {
    if (!RS_RESERVE(&scan->pool, scan->finds, scan->find_capacity, scan->find_count + 1))
        return;
    scan->finds[scan->find_count++] = found;
    for (uint32_t at = found.first; at <= found.last; at++)
        if (counts_on(scan, scan->runs->way[at], found.street))
            scan->runs->of_place[scan->runs->way[at]] = reserved;
}

static void scan_street(scanner *scan, uint32_t street) {
    const rs_runs *runs = scan->runs;
    uint32_t length = rs_runs_walk(runs, street), count = 0;
    rs_tally sum = {0};
    for (uint32_t at = 0; at < length; at++) {
        rs_tally own = rs_runs_tally(runs, runs->way[at]);
        if (!counts_on(scan, runs->way[at], street))
            own.accidents = own.expected = 0;
        if (own.accidents > 0) {
            scan->hits[count] = (hit){.at = at, .before = sum, .through = rs_tally_add(sum, own)};
            choose_start(scan, count++);
        }
        sum = rs_tally_add(sum, own);
    }
    while (count-- > 0) {
        const hit *end = &scan->hits[count];
        if (end->start != RS_NONE) {
            reserve(scan, (find){street, scan->hits[end->start].at, end->at});
            count = end->start;
        }
    }
}

/// Makes a run of each part of `found` between the junctions that other runs have.
static void make_runs(const scanner *scan, find found) {
    rs_runs *runs = scan->runs;
    uint32_t run = RS_NONE;
    for (uint32_t at = found.first; at <= found.last; at++) {
        uint32_t place = runs->way[at], holder = runs->of_place[place];
        if (holder != RS_NONE && !(holder == reserved && counts_on(scan, place, found.street))) {
            run = RS_NONE;
            continue;
        }
        run = run == RS_NONE ? rs_runs_add(runs, found.street) : run;
        runs->of_place[place] = RS_NONE;
        if (run != RS_NONE)
            rs_runs_claim(runs, run, place);
    }
}

void rs_scan_streets(rs_runs *runs, const float *busyness, double least_ratio) {
    const rs_streets *streets = runs->streets;
    scanner scan = {.runs = runs, .busyness = busyness, .least_ratio = least_ratio};
    scan.hits = RS_NEW(&scan.pool, hit, runs->longest_way);
    runs->count = 0;
    memset(runs->of_place, 0xff, streets->cells->spans.count * sizeof *runs->of_place);
    for (uint32_t s = 0; scan.hits && s < streets->count; s++)
        if (runs->struck[s])
            scan_street(&scan, s);
    for (size_t f = 0; f < scan.find_count; f++) {
        if (f == 0 || scan.finds[f - 1].street != scan.finds[f].street)
            rs_runs_walk(runs, scan.finds[f].street);
        make_runs(&scan, scan.finds[f]);
    }
    runs->pool.failed |= scan.pool.failed;
    rs_pool_free(&scan.pool);
}

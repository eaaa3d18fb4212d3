// Divides each street into background and runs so as to maximise the sum, over the runs, of
// evidence less RS_RUN_PENALTY (runs.h). That is a dynamic programme over the places with
// accidents: the best division up to a place either has no run that ends there, or ends with the
// best such run. A junction's accidents count on its busiest street alone.
#include "risk/scan.h"

#include <omp.h>

#include "base/invariant.h"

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
    uint32_t first, last;
} find;

/// Each thread has a copy, with `way` and `hits` of its own.
typedef struct {
    rs_runs *runs;
    const float *busyness;
    double least_ratio;
    uint32_t *way;
    hit *hits;
    find *finds;           ///< A street's start at its first step, since it has no more than steps.
    uint32_t *find_counts; ///< Per street.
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
static void reserve(const scanner *scan, uint32_t street, find found) {
    scan->finds[scan->runs->streets->first[street] + scan->find_counts[street]++] = found;
    for (uint32_t at = found.first; at <= found.last; at++)
        if (counts_on(scan, scan->way[at], street))
            scan->runs->of_place[scan->way[at]] = reserved;
}

static void scan_street(const scanner *scan, uint32_t street) {
    const rs_runs *runs = scan->runs;
    uint32_t length = rs_runs_walk(runs, street, scan->way), count = 0;
    rs_tally sum = {0};
    for (uint32_t at = 0; at < length; at++) {
        rs_tally own = rs_runs_tally(runs, scan->way[at]);
        if (!counts_on(scan, scan->way[at], street))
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
            RS_ASSERT(end->start <= count);
            reserve(scan, street, (find){scan->hits[end->start].at, end->at});
            count = end->start;
        }
    }
}

/// Makes a run of each part of `found` between the junctions that other runs have.
static void make_runs(const scanner *scan, uint32_t street, find found) {
    rs_runs *runs = scan->runs;
    uint32_t run = RS_NONE;
    for (uint32_t at = found.first; at <= found.last; at++) {
        uint32_t place = runs->way[at], holder = runs->of_place[place];
        if (holder != RS_NONE && !(holder == reserved && counts_on(scan, place, street))) {
            run = RS_NONE;
            continue;
        }
        run = run == RS_NONE ? rs_runs_add(runs, street) : run;
        runs->of_place[place] = RS_NONE;
        if (run != RS_NONE)
            rs_runs_claim(runs, run, place);
    }
}

static void scan_all(const scanner *common, int threads) {
    const rs_runs *runs = common->runs;
    size_t count = runs->streets->count;
    size_t share = rs_task_size(count, threads);
#pragma omp taskgroup
    for (size_t first = 0; first < count; first += share) {
#pragma omp task
        for (size_t s = first; s < count && s < first + share; s++) {
            if (!runs->struck[s])
                continue;
            scanner scan = *common;
            size_t own = (size_t)omp_get_thread_num() * runs->longest_way;
            scan.way += own;
            scan.hits += own;
            scan_street(&scan, (uint32_t)s);
        }
    }
}

void rs_scan_streets(rs_runs *runs, const float *busyness, double least_ratio, int threads) {
    RS_SCRATCH(scratch);
    const rs_streets *streets = runs->streets;
    size_t cell_count = streets->cells->spans.count, room = (size_t)threads * runs->longest_way;
    scanner scan = {.runs = runs, .busyness = busyness, .least_ratio = least_ratio};
    scan.way = RS_NEW(&scratch, uint32_t, room);
    scan.hits = RS_NEW(&scratch, hit, room);
    scan.finds = RS_NEW(&scratch, find, cell_count);
    scan.find_counts = RS_NEW(&scratch, uint32_t, streets->count);
    runs->count = 0;
    memset(runs->of_place, 0xff, cell_count * sizeof *runs->of_place);
    memset(runs->touched, 0, streets->count * sizeof *runs->touched);
    runs->pool.failed |= scratch.failed;
    if (scratch.failed)
        return;
    scan_all(&scan, threads);
    for (uint32_t s = 0; s < streets->count; s++) {
        if (scan.find_counts[s])
            rs_runs_walk(runs, s, runs->way);
        for (uint32_t f = 0; f < scan.find_counts[s]; f++)
            make_runs(&scan, s, scan.finds[streets->first[s] + f]);
    }
}

/// Runs of street with more accidents than the background explains, as they are being drawn.
#ifndef RS_RISK_RUNS_H
#define RS_RISK_RUNS_H

#include "risk/streets.h"

/// Metres of road in one run. Rates seldom hold for longer, and it bounds the scan's work.
#define RS_LONGEST_RUN 500.0
/// The evidence that a run must add, to count as one more: chance gives it about once in 100.
#define RS_RUN_PENALTY 4.5

typedef struct {
    double accidents, expected, length;
} rs_tally;

/// Places that follow one another on a street.
typedef struct {
    rs_tally tally;
    uint32_t street;
    uint32_t cluster;       ///< The first of the runs that it is linked to by touching.
    rs_tally cluster_tally; ///< Of all those.
} rs_run;

typedef struct {
    uint32_t one, other;
} rs_run_pair;

/// Calls do no harm once `pool.failed` is set, so it may be checked after several.
typedef struct {
    rs_pool pool;
    const rs_streets *streets;
    double *background; ///< Per zone, accidents per metre.

    rs_run *items;
    size_t count, capacity;
    uint32_t *of_place; ///< RS_NONE outside all runs.
    rs_run_pair *pairs; ///< The runs that touch.
    size_t pair_count, pair_capacity;

    bool *struck;  ///< Per street: whether it meets an accident.
    bool *touched; ///< Per street: whether a run has held a place of it since the last scan.
    uint32_t *way; ///< The places of the street last walked.
    uint32_t longest_way;
} rs_runs;

/// With no runs and a background of 0. Check `pool.failed` before any other call.
rs_runs rs_runs_new(const rs_streets *streets, size_t zone_count);
void rs_runs_free(rs_runs *runs);

/// Lists the places of a street in `way`, which has room for `longest_way`, and returns their
/// number.
uint32_t rs_runs_walk(const rs_runs *runs, uint32_t street, uint32_t *way);

/// Adds a run without places and returns it; RS_NONE when out of memory.
uint32_t rs_runs_add(rs_runs *runs, uint32_t street);

/// Gives a free place to a run.
void rs_runs_claim(rs_runs *runs, uint32_t run, uint32_t place);

/// Brings `pairs` and every run's cluster up to date.
void rs_runs_link(rs_runs *runs);

/// Replaces each item but RS_NONE with its label.
static inline void rs_relabel(uint32_t *items, size_t count, const uint32_t *labels) {
    for (size_t i = 0; i < count; i++)
        if (items[i] != RS_NONE)
            items[i] = labels[items[i]];
}

static inline rs_tally rs_runs_tally(const rs_runs *runs, uint32_t place) {
    const rs_cells *cells = runs->streets->cells;
    double length = rs_place_length(cells, place);
    return (rs_tally){cells->accidents[place],
                      runs->background[rs_cell_zone(cells, place)] * length, length};
}

static inline rs_tally rs_tally_add(rs_tally a, rs_tally b) {
    return (rs_tally){a.accidents + b.accidents, a.expected + b.expected, a.length + b.length};
}

static inline rs_tally rs_tally_subtract(rs_tally a, rs_tally b) {
    return (rs_tally){a.accidents - b.accidents, a.expected - b.expected, a.length - b.length};
}

/// The log-likelihood ratio of a higher rate of its own against the background. One accident is
/// left out, since every run is drawn around some: chance then reaches an evidence of t about
/// exp(-t) times per accident, on sparse and dense data alike.
static inline double rs_tally_evidence(rs_tally tally) {
    const double finest = 10; // Metres. Positions are no better than this.
    double others = tally.accidents - 1;
    if (others <= tally.expected || !(tally.expected > 0 && tally.length > 0))
        return 0;
    double expected = tally.expected * rs_max(1, finest / tally.length);
    return others > expected ? others * log(others / expected) - others + expected : 0;
}

#endif

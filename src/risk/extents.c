// A scan ends each run on an accident, and stops at the street's end. Here runs grow into the road
// that they touch and are then trimmed. Road with n accidents, where the background expects e,
// gains
//
//   n ln(ratio) - e (ratio - 1)
//
// in log-likelihood by joining a run whose rate is `ratio` times the background.
#include "risk/extents.h"

// In log-likelihood: what closing the gap between two runs is worth, and what a loose end that
// hangs from another run must gain to stay.
static const double closing_bonus = 4, loose_end_penalty = 2;
// A run's rate is drawn toward that of its cluster by at most this factor, and taken to be at least
// this many times the background.
static const double most_pull = 2, least_ratio = 3;

enum {
    GROWING_ROUNDS = 3, // Each lets a run turn one more corner.
    ALL_ROUNDS = 5
};

/// Weighs road at the rate of a run against the background.
typedef struct {
    double per_accident, per_expected;
} scales;

static uint32_t run_at(const rs_runs *runs, uint32_t at) {
    return runs->of_place[runs->way[at]];
}

static scales scales_at(const rs_runs *runs, uint32_t at) {
    const rs_run *run = &runs->items[run_at(runs, at)];
    double ratio = run->tally.accidents / run->tally.expected;
    if (run->cluster_tally.expected > 0) // A run of this round has no cluster yet.
        ratio = rs_clamp(run->cluster_tally.accidents / run->cluster_tally.expected,
                         ratio / most_pull, ratio * most_pull);
    ratio = rs_max(ratio, least_ratio);
    return (scales){log(ratio), ratio - 1};
}

static double weigh(scales with, rs_tally road) {
    return road.accidents * with.per_accident - road.expected * with.per_expected;
}

typedef struct {
    uint32_t best; ///< How many places it is best to add.
    double whole;  ///< The gain from adding all.
} growth;

/// Tries the rate of the run at `anchor` on the `count` places after it, `stride` apart.
static growth try_growth(const rs_runs *runs, uint32_t anchor, ptrdiff_t stride, uint32_t count) {
    scales with = scales_at(runs, anchor);
    growth result = {0};
    double best = 0, length = 0;
    for (uint32_t i = 1; i <= count; i++) {
        rs_tally own = rs_runs_tally(runs, runs->way[anchor + i * stride]);
        length += own.length;
        if (length > RS_LONGEST_RUN)
            return (growth){result.best, -(double)INFINITY};
        result.whole += weigh(with, own);
        if (result.whole > best) {
            best = result.whole;
            result.best = i;
        }
    }
    return result;
}

/// Makes a run of `count` places from `first` on, as far as they are free.
static void add_run(rs_runs *runs, uint32_t street, uint32_t first, uint32_t count) {
    uint32_t run = RS_NONE;
    for (uint32_t at = first; at < first + count; at++) {
        if (run_at(runs, at) != RS_NONE)
            run = RS_NONE;
        else if (run != RS_NONE || (run = rs_runs_add(runs, street)) != RS_NONE)
            rs_runs_claim(runs, run, runs->way[at]);
    }
}

/// Grows into the free places from `first` up to `end`, of the street's `count`.
static void grow_into(rs_runs *runs, uint32_t street, uint32_t first, uint32_t end,
                      uint32_t count) {
    bool behind = first > 0, ahead = end < count;
    growth forward = behind ? try_growth(runs, first - 1, 1, end - first) : (growth){0};
    growth backward = ahead ? try_growth(runs, end, -1, end - first) : (growth){0};
    if (behind && ahead && rs_max(forward.whole, backward.whole) > -closing_bonus) {
        add_run(runs, street, first, end - first);
    } else {
        add_run(runs, street, first, forward.best);
        add_run(runs, street, end - backward.best, backward.best);
    }
}

static void grow_street(rs_runs *runs, uint32_t street, uint32_t count) {
    for (uint32_t first = 0, end = 0; first < count; first = ++end) {
        while (end < count && run_at(runs, end) == RS_NONE)
            end++;
        if (end > first)
            grow_into(runs, street, first, end, count);
    }
}

/// How many arms of a junction lead into a run; 0 for any other place.
static uint32_t count_hot_arms(const rs_runs *runs, uint32_t place) {
    const rs_cells *cells = runs->streets->cells;
    rs_arms arms = rs_cell_arms(cells, place);
    uint32_t count = 0;
    for (uint32_t a = 0; a < arms.count; a++) {
        uint32_t next = rs_arc_second_cell(cells, &arms.arcs[a]);
        count += next == RS_NONE || runs->of_place[cells->place[next]] != RS_NONE;
    }
    return count;
}

/// Cuts back the run that has a loose end at `end`, and lies on the `room` places from there on.
static void trim_end(rs_runs *runs, uint32_t end, ptrdiff_t stride, uint32_t room) {
    const uint32_t *way = runs->way + end;
    uint32_t run = run_at(runs, end), best = 0;
    scales with = scales_at(runs, end);
    double gain = 0, lowest = 0;
    for (uint32_t i = 0; i < room; i++) {
        uint32_t place = way[i * stride], holder = runs->of_place[place];
        if (holder != run || count_hot_arms(runs, place) > (i ? 2 : 1)) {
            if (holder != RS_NONE && gain < (best ? lowest : loose_end_penalty))
                best = i;
            break;
        }
        if (gain < lowest) {
            lowest = gain;
            best = i;
        }
        gain += weigh(with, rs_runs_tally(runs, place));
    }
    rs_tally *tally = &runs->items[run].tally;
    for (uint32_t i = 0; i < best; i++) {
        *tally = rs_tally_subtract(*tally, rs_runs_tally(runs, way[i * stride]));
        runs->of_place[way[i * stride]] = RS_NONE;
    }
}

static bool is_own_at(const rs_runs *runs, uint32_t at, uint32_t street) {
    return run_at(runs, at) != RS_NONE && runs->items[run_at(runs, at)].street == street;
}

static void trim_street(rs_runs *runs, uint32_t street, uint32_t count) {
    for (uint32_t at = 0; at < count; at++) {
        if (is_own_at(runs, at, street) && (at == 0 || run_at(runs, at - 1) == RS_NONE))
            trim_end(runs, at, 1, count - at);
        if (is_own_at(runs, at, street) && (at + 1 == count || run_at(runs, at + 1) == RS_NONE))
            trim_end(runs, at, -1, at + 1);
    }
}

void rs_settle_extents(rs_runs *runs) {
    for (int round = 0; round < ALL_ROUNDS && runs->count; round++) {
        rs_runs_link(runs);
        for (uint32_t s = 0; s < runs->streets->count; s++)
            if (runs->struck[s] && runs->touched[s])
                (round < GROWING_ROUNDS ? grow_street
                                        : trim_street)(runs, s, rs_runs_walk(runs, s, runs->way));
    }
}

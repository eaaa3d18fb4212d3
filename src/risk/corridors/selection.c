// Chooses the runs of stations that maximise
//
//   sum over runs of (predicted - price * (road + RUN_METRES + MIDBLOCK_METRES * ends mid-block))
//
// by dynamic programming along each route. `price` is in accidents per metre. It starts at
// `least_ratio` times the network's mean and rises until the runs fit the budget. A junction counts
// whole, with its side arms, for the first route that takes it.
//
// Ends and long gaps whose counts fit the mean rate better than the run's own are then cut off.
//
// A run stays if its count n is a clear excess over the e that the mean rate gives it. Chance
// reaches n with a probability of at most exp(-(n ln(n / e) - n + e)) (Chernoff). Benjamini and
// Hochberg's rule is applied to that bound, with one test for each shortest corridor of the
// network.
#include "risk/corridors/selection.h"

#include "base/invariant.h"

/// Road that is less than this many times as bad as the average is not worth a corridor.
static const double least_ratio = 1.5;
/// A run costs as much as this much road, so a quiet gap of up to this length is bridged.
static const double run_metres = 200;
/// An end moves this far to reach a junction, from which it can take its name.
static const double midblock_metres = 40;
/// Log likelihood ratios at which counts overrule the prediction: for an end, and for a gap.
static const double quiet_end = 1, quiet_gap = 5;
/// Metres. A shorter gap is bridged, however quiet.
static const double longest_gap = 500;
/// In judging what is quiet, a run's own rate counts as at most this many times the price. One
/// black spot would otherwise make good road beside it look quiet.
static const double highest_inside = 3;
/// The log likelihood ratio that a run needs without its worst station: a p of about 3%.
static const double least_beside_worst = 2;
static const double false_discovery_rate = 0.05;
/// Where a long run is divided, the cut moves this far to reach a junction.
static const double cut_reach = 150;

enum {
    PRICE_HALVINGS = 7,     ///< They settle the price to about 1%.
    FEWEST_BESIDE_WORST = 3 ///< Accidents away from its worst station. With fewer it is a site.
};

/// What some road holds.
typedef struct {
    double predicted, length, accidents, focus;
} load;

static void add_load(load *sum, load more) {
    *sum = (load){sum->predicted + more.predicted, sum->length + more.length,
                  sum->accidents + more.accidents, sum->focus + more.focus};
}

typedef struct {
    rs_pool pool;
    const rs_corridor_ground *ground;
    const rs_routes *routes;
    const uint32_t *cell_focus; ///< NULL without a focus.
    load network;
    load *junction_loads;

    load *own;                ///< Per station: its cells outside junctions.
    uint32_t *first_junction; ///< Per station: where its share of `junctions` starts.
    uint32_t *junctions;      ///< Each route's, once.
    bool *claimed;            ///< Per junction, at the present price.
    load *open;               ///< Per station: `own`, and its junctions not claimed before it.
    double *sums, *best;      ///< Scratch of the dynamic programme.
    uint32_t *starts;
} selector;

static void selector_free(selector *self) {
    rs_pool_free(&self->pool);
}

static load cell_load(const selector *self, uint32_t cell) {
    const rs_cells *cells = rs_ground_cells(self->ground);
    const rs_roads *roads = self->ground->layout->roads;
    bool minor = rs_road_is(roads, cells->spans.items[cell].row, RS_ROAD_MINOR);
    return (load){self->ground->predicted[cell], minor ? 0 : rs_cell_length(cells, cell),
                  cells->cell_accidents[cell], self->cell_focus ? self->cell_focus[cell] : 0};
}

static bool weigh_network(selector *self) {
    const rs_corridor_ground *ground = self->ground;
    const rs_cells *cells = rs_ground_cells(ground);
    uint32_t *focus = ground->in_focus ? RS_NEW(&self->pool, uint32_t, cells->spans.count) : NULL;
    self->junction_loads = RS_NEW(&self->pool, load, ground->junctions->count);
    self->claimed = RS_NEW(&self->pool, bool, ground->junctions->count);
    if (self->pool.failed)
        return false;
    for (size_t i = 0; focus && i < cells->accident_count; i++)
        focus[cells->cell_of_accident[i]] += ground->in_focus[i];
    self->cell_focus = focus;
    for (uint32_t cell = 0; cell < cells->spans.count; cell++) {
        load own = cell_load(self, cell);
        add_load(&self->network, own);
        if (ground->junctions->of_cell[cell] != RS_NONE)
            add_load(&self->junction_loads[ground->junctions->of_cell[cell]], own);
    }
    return true;
}

static double mean_rate(const selector *self) {
    return self->network.predicted / self->network.length;
}

/// The accidents predicted on `road` metres, less what side arms add by their length alone.
static double worth(const selector *self, load held, double road) {
    return held.predicted - mean_rate(self) * rs_max(held.length - road, 0);
}

/// Whether some part of the chain would pay for a run at the lowest price. Only such chains are
/// worth the search for their other carriageways.
static bool is_promising(const selector *self, const rs_chains *chains, uint32_t chain) {
    const rs_cells *cells = rs_ground_cells(self->ground);
    double price = least_ratio * mean_rate(self), gain = 0, best = 0, accidents = 0, length = 0;
    uint32_t behind = RS_NONE;
    for (uint32_t at = chains->first[chain]; at < chains->first[chain + 1]; at++) {
        uint32_t cell = chains->cells[at], junction = self->ground->junctions->of_cell[cell];
        load held = junction == RS_NONE  ? cell_load(self, cell)
                    : junction == behind ? (load){0}
                                         : self->junction_loads[junction];
        gain = rs_max(gain + held.predicted - price * rs_cell_length(cells, cell), 0);
        best = rs_max(best, gain);
        accidents += held.accidents;
        length += rs_cell_length(cells, cell);
        behind = junction;
    }
    return best > price * run_metres && accidents >= FEWEST_BESIDE_WORST &&
           length >= RS_SHORTEST_CORRIDOR;
}

static bool weigh_stations(selector *self) {
    const rs_routes *routes = self->routes;
    const rs_junctions *junctions = self->ground->junctions;
    size_t count = routes->station_count;
    uint32_t *route_of = RS_NEW(&self->pool, uint32_t, junctions->count); // The last, from 1.
    self->own = RS_NEW(&self->pool, load, count);
    self->open = RS_NEW(&self->pool, load, count);
    self->first_junction = RS_NEW(&self->pool, uint32_t, count + 1);
    self->junctions = RS_NEW(&self->pool, uint32_t, routes->cells.first[count]);
    self->sums = RS_NEW(&self->pool, double, count + 1);
    self->best = RS_NEW(&self->pool, double, count + 1);
    self->starts = RS_NEW(&self->pool, uint32_t, count + 1);
    if (self->pool.failed)
        return false;
    for (uint32_t s = 0, route = 0, listed = 0; s < count; s++) {
        route += s == routes->first[route];
        for (uint32_t m = routes->cells.first[s]; m < routes->cells.first[s + 1]; m++) {
            uint32_t cell = routes->cells.members[m], junction = junctions->of_cell[cell];
            if (junction == RS_NONE) {
                add_load(&self->own[s], cell_load(self, cell));
            } else if (route_of[junction] != route) {
                route_of[junction] = route;
                self->junctions[listed++] = junction;
            }
        }
        self->first_junction[s + 1] = listed;
    }
    return true;
}

static void open_stations(const selector *self, uint32_t first, uint32_t end) {
    for (uint32_t s = first; s < end; s++) {
        self->open[s] = self->own[s];
        for (uint32_t j = self->first_junction[s]; j < self->first_junction[s + 1]; j++)
            if (!self->claimed[self->junctions[j]])
                add_load(&self->open[s], self->junction_loads[self->junctions[j]]);
    }
}

/// `best[s]` is the most that the stations before s can gain, and `starts[s]` the start of a run
/// that ends there, or RS_NONE.
static void solve_route(const selector *self, uint32_t first, uint32_t end, double price) {
    const rs_station *stations = self->routes->stations;
    double *sums = self->sums, *best = self->best, entry = -(double)INFINITY;
    uint32_t next = first, entered = RS_NONE;
    sums[first] = best[first] = 0;
    for (uint32_t s = first; s < end; s++) {
        double road = stations[s].road_length;
        sums[s + 1] = sums[s] + worth(self, self->open[s], road) - price * road;
        for (; next <= s && stations[s].end - stations[next].start >= RS_SHORTEST_CORRIDOR;
             next++) {
            bool midblock = stations[next].junction == RS_NONE && next > first;
            double offer = best[next] - sums[next] - (midblock ? price * midblock_metres : 0);
            entered = offer > entry ? next : entered;
            entry = rs_max(offer, entry);
        }
        bool midblock = stations[s].junction == RS_NONE && s + 1 < end;
        double gain = entry + sums[s + 1] - price * (run_metres + (midblock ? midblock_metres : 0));
        self->starts[s + 1] = gain > best[s] ? entered : RS_NONE;
        best[s + 1] = rs_max(gain, best[s]);
    }
}

static double surprise(double count, double expected) {
    return count > expected && expected > 0 ? count * log(count / expected) - count + expected : 0;
}

/// Minus the logarithm of the bound on the run's p-value; 0 for a run that is one bad spot. With a
/// focus, the better of two tests counts, at twice its p-value.
static double evidence(const selector *self, rs_route_run run) {
    load held = {0}, worst = {0};
    for (uint32_t s = run.first; s < run.end; s++) {
        add_load(&held, self->open[s]);
        worst = self->open[s].accidents > worst.accidents ? self->open[s] : worst;
    }
    double share =
        rs_max(held.length, rs_run_road_length(self->routes, run)) / self->network.length;
    double all = share * self->network.accidents, focus = share * self->network.focus;
    double rest = held.accidents - worst.accidents;
    if (rest < FEWEST_BESIDE_WORST ||
        rs_max(surprise(rest, all), surprise(held.focus - worst.focus, focus)) < least_beside_worst)
        return 0;
    return rs_max(surprise(held.accidents, all), surprise(held.focus, focus)) -
           (self->cell_focus ? M_LN2 : 0);
}

/// Keeps the runs whose `score`, their evidence, passes Benjamini and Hochberg's rule.
static bool keep_clear_runs(const selector *self, rs_route_runs *runs) {
    double tests = rs_max(self->network.length / RS_SHORTEST_CORRIDOR, (double)runs->count);
    if (!rs_route_runs_rank(runs))
        return false;
    while (runs->count > 0 && runs->items[runs->count - 1].score <
                                  log(tests / (false_discovery_rate * (double)runs->count)))
        runs->count--;
    return true;
}

/// The stations, among those that `run` starts with (or ends with, or has inside), whose counts
/// speak most for the network's mean rate against the run's own. `score` is the log likelihood
/// ratio.
typedef struct {
    rs_route_run head, tail, inside;
} quiet_parts;

static quiet_parts find_quiet_parts(const selector *self, rs_route_run run, double price) {
    const rs_station *stations = self->routes->stations;
    load held = {0};
    for (uint32_t s = run.first; s < run.end; s++)
        add_load(&held, self->open[s]);
    double share = rs_run_road_length(self->routes, run) / self->network.length;
    bool by_focus = surprise(held.focus, share * self->network.focus) >
                    surprise(held.accidents, share * self->network.accidents);
    double all = by_focus ? self->network.focus : self->network.accidents;
    double ratio = rs_clamp((by_focus ? held.focus : held.accidents) / (share * all), 1,
                            highest_inside * price / mean_rate(self));
    double per_metre = (ratio - 1) * all / self->network.length, per_accident = log(ratio), sum = 0;
    rs_route_run none = {run.route, run.first, run.first, 0};
    quiet_parts quiet = {none, none, none};
    for (uint32_t s = run.first; s < run.end; s++) {
        double count = by_focus ? self->open[s].focus : self->open[s].accidents;
        double step = per_metre * stations[s].road_length - per_accident * count;
        sum += step;
        if (sum > quiet.head.score)
            quiet.head = (rs_route_run){run.route, run.first, s + 1, sum};
        quiet.tail.end = s + 1;
        quiet.tail.score += step;
        if (quiet.tail.score <= 0)
            quiet.tail = (rs_route_run){run.route, s + 1, s + 1, 0};
        if (quiet.tail.score > quiet.inside.score)
            quiet.inside = quiet.tail;
    }
    return quiet;
}

/// Takes `run` towards `target`, which lies within it, as far as the shortest corridor allows. An
/// end stops at a junction that it would only just have passed.
static rs_route_run shrink(const rs_routes *routes, rs_route_run run, rs_route_run target) {
    const rs_station *stations = routes->stations;
    while (run.first < target.first && run.end - run.first > 1 &&
           stations[run.end - 1].end - stations[run.first + 1].start >= RS_SHORTEST_CORRIDOR &&
           !(stations[run.first].junction != RS_NONE &&
             stations[target.first - 1].end - stations[run.first].end < midblock_metres))
        run.first++;
    while (run.end > target.end && run.end - run.first > 1 &&
           stations[run.end - 2].end - stations[run.first].start >= RS_SHORTEST_CORRIDOR &&
           !(stations[run.end - 1].junction != RS_NONE &&
             stations[run.end - 1].start - stations[target.end].start < midblock_metres))
        run.end--;
    return run;
}

/// Predicted risk fades slowly along a street, so the counts say where a run really stops. Returns
/// its last part, and leaves in `before` what precedes a long quiet gap; that may be empty.
static rs_route_run trim(const selector *self, rs_route_run run, double price,
                         rs_route_run *before) {
    const rs_routes *routes = self->routes;
    quiet_parts quiet = find_quiet_parts(self, run, price);
    rs_route_run target = run;
    target.first = quiet.head.score > quiet_end ? quiet.head.end : run.first;
    target.end = quiet.tail.score > quiet_end ? quiet.tail.first : run.end;
    run = shrink(routes, run, target);
    *before = (rs_route_run){run.route, run.first, run.first, 0};
    for (rs_route_run gap = find_quiet_parts(self, run, price).inside;
         gap.score > quiet_gap && gap.first > run.first && gap.end < run.end &&
         rs_run_length(routes, gap) > longest_gap;
         gap = find_quiet_parts(self, run, price).inside) {
        before->end = gap.first;
        run.first = gap.end;
    }
    return run;
}

/// Adds the parts of a run that have any evidence, which then claim their junctions.
static bool add_parts(const selector *self, rs_route_run rest, double price, rs_route_runs *runs,
                      rs_pool *pool) {
    while (rest.end > rest.first) {
        rs_route_run run = trim(self, rest, price, &rest);
        run.score = evidence(self, run);
        if (run.score <= 0 || rs_run_length(self->routes, run) < RS_SHORTEST_CORRIDOR)
            continue;
        if (!rs_route_runs_add(runs, run, pool))
            return false;
        for (uint32_t j = self->first_junction[run.first]; j < self->first_junction[run.end]; j++)
            self->claimed[self->junctions[j]] = true;
    }
    return true;
}

static bool choose_at(const selector *self, double price, rs_route_runs *runs, rs_pool *pool) {
    const rs_routes *routes = self->routes;
    memset(self->claimed, 0, self->ground->junctions->count * sizeof *self->claimed);
    runs->count = 0;
    for (uint32_t route = 0; route < routes->count; route++) {
        uint32_t first = routes->first[route], end = routes->first[route + 1];
        open_stations(self, first, end);
        solve_route(self, first, end, price);
        while (end > first) {
            uint32_t start = self->starts[end];
            RS_ASSERT(start == RS_NONE || (start >= first && start < end));
            if (start != RS_NONE &&
                !add_parts(self, (rs_route_run){route, start, end, 0}, price, runs, pool))
                return false;
            end = start == RS_NONE ? end - 1 : start;
        }
    }
    return keep_clear_runs(self, runs);
}

static double total_road(const rs_routes *routes, const rs_route_runs *runs) {
    double length = 0;
    for (size_t r = 0; r < runs->count; r++)
        length += rs_run_road_length(routes, runs->items[r]);
    return length;
}

/// Leaves the runs of the highest price that still fills the budget, or else of the lowest price.
static bool find_price(const selector *self, double budget, rs_route_runs *runs, rs_pool *pool) {
    // No runs that fill the budget can be denser than all the accidents spread over it.
    double low = least_ratio * mean_rate(self), high = self->network.predicted / budget;
    if (!choose_at(self, low, runs, pool))
        return false;
    if (total_road(self->routes, runs) <= budget)
        return true;
    for (int i = 0; i < PRICE_HALVINGS && high > low; i++) {
        double price = sqrt(low * high);
        if (!choose_at(self, price, runs, pool))
            return false;
        *(total_road(self->routes, runs) >= budget ? &low : &high) = price;
    }
    return choose_at(self, low, runs, pool);
}

/// Per km of road.
static double density(const selector *self, rs_route_run run) {
    double sum = 0;
    for (uint32_t s = run.first; s < run.end; s++)
        sum += self->open[s].predicted;
    return 1000 * sum / rs_run_road_length(self->routes, run);
}

/// The station after the junction nearest to `position`, or else after the nearest station.
static uint32_t cut_near(const rs_routes *routes, rs_route_run run, double position) {
    uint32_t best = run.first;
    double nearest = INFINITY;
    for (uint32_t s = run.first; s + 1 < run.end; s++) {
        const rs_station *station = &routes->stations[s];
        double distance =
            fabs(station->end - position) + (station->junction == RS_NONE) * cut_reach;
        best = distance < nearest ? s : best;
        nearest = rs_min(distance, nearest);
    }
    return best + 1;
}

/// Divides each long run into about equal parts, and scores every run.
static bool divide_long_runs(const selector *self, rs_route_runs *runs, rs_pool *pool) {
    const rs_routes *routes = self->routes;
    for (size_t r = 0; r < runs->count; r++) {
        rs_route_run rest = runs->items[r];
        double length = rs_run_length(routes, rest);
        if (length > RS_LONGEST_CORRIDOR && rest.end - rest.first > 1) {
            double part = length / ceil(length / (RS_LONGEST_CORRIDOR - cut_reach));
            rest.first = runs->items[r].end =
                cut_near(routes, rest, routes->stations[rest.first].start + part);
            if (!rs_route_runs_add(runs, rest, pool))
                return false;
        }
        runs->items[r].score = density(self, runs->items[r]);
    }
    return true;
}

/// Keeps the best runs. One that does not fit loses stations from its weaker end.
static void fit_budget(const selector *self, double budget, rs_route_runs *runs) {
    const rs_routes *routes = self->routes;
    size_t kept = 0;
    for (size_t r = 0; r < runs->count && budget >= RS_SHORTEST_CORRIDOR; r++) {
        rs_route_run run = runs->items[r];
        double road = rs_run_road_length(routes, run);
        while (road > budget && run.end - run.first > 1) {
            bool from_start =
                density(self, (rs_route_run){run.route, run.first, run.first + 1, 0}) <
                density(self, (rs_route_run){run.route, run.end - 1, run.end, 0});
            road -= routes->stations[from_start ? run.first++ : --run.end].road_length;
        }
        if (road > budget || rs_run_length(routes, run) < RS_SHORTEST_CORRIDOR)
            continue;
        run.score = density(self, run);
        runs->items[kept++] = run;
        budget -= road;
    }
    runs->count = kept;
}

rs_status rs_select_by_model(const rs_corridor_ground *ground, const rs_chains *chains,
                             double budget, rs_routes *routes, rs_route_runs *runs,
                             rs_context *context) {
    RS_SCOPED(selector_free) selector self = {.ground = ground, .routes = routes};
    bool *promising = RS_NEW(&self.pool, bool, chains->count);
    if (!promising || !weigh_network(&self))
        return rs_fail_memory(context);
    if (!(self.network.predicted > 0 && self.network.length > 0))
        return RS_OK;
    for (uint32_t chain = 0; chain < chains->count; chain++)
        promising[chain] = is_promising(&self, chains, chain);
    RS_TRY(rs_routes_lay(ground, chains, promising, true, routes, context));
    if (!weigh_stations(&self) || !find_price(&self, budget, runs, &routes->pool) ||
        !divide_long_runs(&self, runs, &routes->pool) || !rs_route_runs_rank(runs))
        return rs_fail_memory(context);
    fit_budget(&self, budget, runs);
    return rs_route_runs_rank(runs) ? RS_OK : rs_fail_memory(context);
}

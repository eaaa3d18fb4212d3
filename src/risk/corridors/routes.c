#include "risk/corridors/routes.h"

/// Metres between looks across the median. The road between two sightings is filled in.
static const double look_spacing = 50;
/// Sightings of one street that are farther apart along it are not of one carriageway.
static const double longest_fill = 3 * look_spacing;

typedef struct {
    rs_routes *routes;
    const rs_cells *cells;
    size_t station_capacity, route_capacity;
    uint32_t *station_of; ///< Per cell.
    bool open;            ///< Whether the last route can grow.
    double next_look;
    uint32_t sighted[RS_MOST_TWINS]; ///< Cells, at the last look.
    size_t sighted_count;
} builder;

static rs_station *last_station(const builder *self) {
    return &self->routes->stations[self->routes->station_count - 1];
}

static void take(builder *self, uint32_t cell) {
    if (self->station_of[cell] != RS_NONE)
        return;
    self->station_of[cell] = self->routes->station_count - 1;
    last_station(self)->road_length += rs_cell_length(self->cells, cell);
}

/// Gives each cell of a street, from step `from` to step `to`, to the station across from it: the
/// one as far back along the route as the cell is from `to`.
static void fill_between(builder *self, uint32_t from, uint32_t to) {
    const rs_routes *routes = self->routes;
    const uint32_t *order = routes->ground->layout->streets->order;
    int stride = from < to ? -1 : 1;
    double between = 0;
    for (int64_t step = to; step != from && between <= longest_fill;) {
        step += stride;
        between += step == from ? 0 : rs_cell_length(self->cells, order[step]);
    }
    uint32_t station = routes->station_count - 1;
    double position = last_station(self)->end;
    for (int64_t step = to; step != from && between <= longest_fill; step += stride) {
        uint32_t cell = order[step];
        double length = rs_cell_length(self->cells, cell);
        while (station > routes->first[routes->count - 1] &&
               routes->stations[station].start > position - length / 2)
            station--;
        position -= length;
        if (self->station_of[cell] != RS_NONE)
            continue;
        self->station_of[cell] = station;
        routes->stations[station].road_length += length;
    }
}

/// Takes the cells of the same edge that join `cell` to a junction, which no look may have hit.
static void take_to_junctions(builder *self, uint32_t cell) {
    const uint32_t *first = self->cells->spans.first + self->cells->spans.items[cell].edge;
    double behind = self->cells->spans.items[cell].start;
    double ahead = self->cells->spans.items[first[1] - 1].end - self->cells->spans.items[cell].end;
    for (uint32_t c = behind < look_spacing ? first[0] : cell;
         c < (ahead < look_spacing ? first[1] : cell + 1); c++)
        take(self, c);
}

/// A path, a ramp or a nameless lane beside a named street is no part of that street.
static bool is_carriageway(const rs_corridor_ground *ground, uint32_t axis, uint32_t cell) {
    uint32_t row = rs_ground_cells(ground)->spans.items[cell].row;
    return !rs_road_is(ground->layout->roads, row, RS_ROAD_MINOR | RS_ROAD_LINK) &&
           (rs_ground_name(ground, cell) || !rs_ground_name(ground, axis));
}

static void look_across(builder *self, rs_location location) {
    const rs_corridor_ground *ground = self->routes->ground;
    const rs_streets *streets = ground->layout->streets;
    rs_location twins[RS_MOST_TWINS];
    uint32_t sighted[RS_MOST_TWINS];
    size_t found = rs_find_twins(ground->layout, ground->index, location, twins);
    size_t count = 0;
    for (size_t t = 0; t < found; t++) {
        uint32_t cell = rs_pieces_find(&self->cells->spans, twins[t]);
        if (!is_carriageway(ground, last_station(self)->cell, cell))
            continue;
        sighted[count++] = cell;
        take(self, cell);
        for (size_t s = 0; s < self->sighted_count; s++)
            if (rs_street_of(streets, self->sighted[s]) == rs_street_of(streets, cell))
                fill_between(self, rs_streets_step(streets, self->sighted[s]),
                             rs_streets_step(streets, cell));
        take_to_junctions(self, cell);
    }
    if (count == 0)
        return;
    memcpy(self->sighted, sighted, count * sizeof *sighted);
    self->sighted_count = count;
}

/// Junctions are passed over, as their slip lanes and flares are no carriageways.
static void look_from(builder *self, uint32_t cell) {
    const rs_piece *span = &self->cells->spans.items[cell];
    if (last_station(self)->junction != RS_NONE || last_station(self)->end < self->next_look)
        return;
    size_t looks = (size_t)ceil(rs_piece_length(span) / look_spacing);
    for (size_t i = 0; i < looks; i++) {
        double share = ((double)i + 0.5) / (double)looks;
        look_across(self, (rs_location){span->edge, span->start + share * rs_piece_length(span)});
    }
    self->next_look = last_station(self)->end + look_spacing / 2;
}

static bool add_station(builder *self, uint32_t cell) {
    rs_routes *routes = self->routes;
    if (!RS_RESERVE(&routes->pool, routes->stations, self->station_capacity,
                    routes->station_count + 1U) ||
        !RS_RESERVE(&routes->pool, routes->first, self->route_capacity, routes->count + 2U) ||
        !routes->stations || !routes->first)
        return false;
    double start = self->open ? last_station(self)->end : 0;
    if (!self->open) {
        routes->first[routes->count++] = routes->station_count;
        self->next_look = 0;
        self->sighted_count = 0;
    }
    self->open = true;
    routes->stations[routes->station_count++] =
        (rs_station){.start = start,
                     .end = start,
                     .cell = cell,
                     .junction = routes->ground->junctions->of_cell[cell]};
    routes->first[routes->count] = routes->station_count;
    return true;
}

bool rs_is_inside_junction(const rs_corridor_ground *ground, uint32_t cell) {
    const rs_cells *cells = rs_ground_cells(ground);
    const rs_edge *edge = &cells->graph->edges[cells->spans.items[cell].edge];
    const rs_junctions *junctions = ground->junctions;
    return junctions->of_node[edge->from] == junctions->of_cell[cell] &&
           junctions->of_node[edge->to] == junctions->of_cell[cell];
}

static void cross_gap(builder *self, uint32_t from, uint32_t to) {
    const rs_corridor_ground *ground = self->routes->ground;
    const rs_groups *members = &ground->junctions->cells;
    rs_station *station = last_station(self);
    if (station->junction == RS_NONE || station->takes_inside)
        return;
    station->takes_inside = true;
    station->end += rs_xy_distance(rs_ground_point(ground, from), rs_ground_point(ground, to));
    for (uint32_t m = members->first[station->junction]; m < members->first[station->junction + 1];
         m++)
        if (rs_is_inside_junction(ground, members->members[m]))
            station->road_length += rs_cell_length(self->cells, members->members[m]);
}

/// A chain gives several routes where parts of it already lie beside another.
static bool lay_chain(builder *self, const rs_chains *chains, uint32_t chain, bool twins) {
    const uint32_t *junction_of = self->routes->ground->junctions->of_cell;
    self->open = false;
    for (uint32_t at = chains->first[chain]; at < chains->first[chain + 1]; at++) {
        uint32_t cell = chains->cells[at];
        if (self->station_of[cell] != RS_NONE) {
            self->open = false;
            continue;
        }
        if (self->open && chains->after_gap[at])
            cross_gap(self, chains->cells[at - 1], cell);
        bool same_junction = self->open && junction_of[cell] != RS_NONE &&
                             junction_of[cell] == last_station(self)->junction;
        if (!same_junction && !add_station(self, cell))
            return false;
        take(self, cell);
        last_station(self)->end += rs_cell_length(self->cells, cell);
        if (twins)
            look_from(self, cell);
    }
    return true;
}

static size_t order_chains(const rs_cells *cells, const rs_chains *chains, const bool *wanted,
                           rs_keyed *order) {
    size_t count = 0;
    for (uint32_t chain = 0; chain < chains->count; chain++) {
        if (!wanted[chain])
            continue;
        double length = 0;
        for (uint32_t at = chains->first[chain]; at < chains->first[chain + 1]; at++)
            length += rs_cell_length(cells, chains->cells[at]);
        order[count++] = (rs_keyed){rs_key_of_real(-length), chain};
    }
    return count;
}

rs_status rs_routes_lay(const rs_corridor_ground *ground, const rs_chains *chains,
                        const bool *wanted, bool twins, rs_routes *routes, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = rs_ground_cells(ground);
    *routes = (rs_routes){.ground = ground};
    builder self = {.routes = routes,
                    .cells = cells,
                    .station_of = RS_NEW(&scratch, uint32_t, cells->spans.count)};
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, chains->count);
    if (scratch.failed)
        return rs_fail_memory(context);
    memset(self.station_of, 0xff, cells->spans.count * sizeof *self.station_of);
    size_t count = order_chains(cells, chains, wanted, order);
    bool laid = rs_sort_keyed(order, count);
    for (size_t i = 0; laid && i < count; i++)
        laid = lay_chain(&self, chains, order[i].index, twins);
    if (!laid || !rs_group(self.station_of, cells->spans.count, routes->station_count,
                           &routes->pool, &routes->cells))
        return rs_fail_memory(context);
    return twins ? rs_segment_index_status(ground->index, context) : RS_OK;
}

void rs_routes_free(rs_routes *routes) {
    rs_pool_free(&routes->pool);
    *routes = (rs_routes){0};
}

double rs_run_road_length(const rs_routes *routes, rs_route_run run) {
    double length = 0;
    for (uint32_t s = run.first; s < run.end; s++)
        length += routes->stations[s].road_length;
    return length;
}

bool rs_route_runs_add(rs_route_runs *runs, rs_route_run run, rs_pool *pool) {
    if (!RS_RESERVE(pool, runs->items, runs->capacity, runs->count + 1) || !runs->items)
        return false;
    runs->items[runs->count++] = run;
    return true;
}

bool rs_route_runs_rank(rs_route_runs *runs) {
    RS_SCRATCH(scratch);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, runs->count);
    rs_route_run *before = RS_NEW(&scratch, rs_route_run, runs->count);
    if (scratch.failed)
        return false;
    for (uint32_t r = 0; r < runs->count; r++) {
        before[r] = runs->items[r];
        order[r] = (rs_keyed){rs_key_of_real(-before[r].score), r};
    }
    if (!rs_sort_keyed(order, runs->count))
        return false;
    for (size_t r = 0; r < runs->count; r++)
        runs->items[r] = before[order[r].index];
    return true;
}

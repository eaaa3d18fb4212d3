#include "risk/corridors/corridors.h"

#include "base/invariant.h"
#include "risk/corridors/selection.h"

/// Metres past its end within which a cross street can still name a corridor.
static const double landmark_reach = 250;

/// The name that covers most of the run's axis. Any name beats none.
static const char *main_name(const rs_routes *routes, rs_route_run run) {
    const char *best = NULL;
    double longest = 0;
    for (uint32_t s = run.first; s < run.end; s++) {
        const char *name = rs_ground_name(routes->ground, routes->stations[s].cell);
        if (!name || name == best ||
            (s > run.first && name == rs_ground_name(routes->ground, routes->stations[s - 1].cell)))
            continue;
        double length = 0;
        for (const rs_station *t = routes->stations + s; t < routes->stations + run.end; t++)
            length += rs_ground_name(routes->ground, t->cell) == name ? t->end - t->start : 0;
        best = length > longest ? name : best;
        longest = rs_max(length, longest);
    }
    return best;
}

/// The name of the longest other street at the station, or NULL.
static const char *cross_street(const rs_routes *routes, uint32_t station, const char *own) {
    const rs_corridor_ground *ground = routes->ground;
    const rs_streets *streets = ground->layout->streets;
    const rs_groups *members = &ground->junctions->cells;
    const char *axis = rs_ground_name(ground, routes->stations[station].cell), *best = NULL;
    double longest = 0;
    uint32_t seen = RS_NONE;
    for (uint32_t c = routes->cells.first[station]; c < routes->cells.first[station + 1]; c++) {
        uint32_t junction = ground->junctions->of_cell[routes->cells.members[c]];
        if (junction == RS_NONE || junction == seen)
            continue;
        seen = junction;
        for (uint32_t m = members->first[junction]; m < members->first[junction + 1]; m++) {
            const char *name = rs_ground_name(ground, members->members[m]);
            uint32_t street = rs_street_of(streets, members->members[m]);
            double length = streets->lengths[street];
            if (!name || name == own || name == axis || length <= longest ||
                street == rs_street_of(streets, routes->stations[station].cell))
                continue;
            best = name;
            longest = length;
        }
    }
    return best;
}

/// The cross street nearest to one end of the run: in its own half, or a little beyond the end.
static const char *landmark(const rs_routes *routes, rs_route_run run, bool at_start,
                            const char *own) {
    uint32_t end = at_start ? run.first : run.end - 1;
    const char *best = NULL;
    double nearest = INFINITY;
    for (int stride = -1; stride <= 1; stride += 2) {
        bool inward = (stride > 0) == at_start;
        double reach = inward ? rs_run_length(routes, run) / 2 : landmark_reach;
        for (int64_t s = end; s >= routes->first[run.route] && s < routes->first[run.route + 1];
             s += stride) {
            double distance = fabs(routes->stations[s].start - routes->stations[end].start);
            if (distance > reach || distance >= nearest)
                break;
            const char *name = cross_street(routes, (uint32_t)s, own);
            best = name ? name : best;
            nearest = name ? distance : nearest;
        }
    }
    return best;
}

/// Names run from west to east, or from south to north.
static rs_corridor describe(const rs_routes *routes, rs_route_run run) {
    rs_xy start = rs_ground_point(routes->ground, routes->stations[run.first].cell);
    rs_xy end = rs_ground_point(routes->ground, routes->stations[run.end - 1].cell);
    bool forward =
        fabs(end.x - start.x) > fabs(end.y - start.y) ? end.x > start.x : end.y > start.y;
    const char *street = main_name(routes, run);
    return (rs_corridor){.length = rs_run_length(routes, run),
                         .score = run.score,
                         .street = street,
                         .from = landmark(routes, run, forward, street),
                         .to = landmark(routes, run, !forward, street),
                         .middle = routes->stations[(run.first + run.end) / 2].cell};
}

static void mark_own_cells(const rs_routes *routes, rs_route_run run, uint32_t rank,
                           rs_corridors *corridors) {
    for (uint32_t m = routes->cells.first[run.first]; m < routes->cells.first[run.end]; m++) {
        uint32_t cell = routes->cells.members[m];
        RS_ASSERT(corridors->of_cell[cell] == RS_NONE);
        corridors->of_cell[cell] = corridors->credited[cell] = rank;
    }
}

/// Gives the run what is still free of each of its junctions.
static void mark_junctions(const rs_routes *routes, rs_route_run run, uint32_t rank,
                           rs_corridors *corridors) {
    const rs_junctions *junctions = routes->ground->junctions;
    for (uint32_t s = run.first, seen = RS_NONE; s < run.end; s++) {
        const rs_station *station = &routes->stations[s];
        for (uint32_t c = routes->cells.first[s]; c < routes->cells.first[s + 1]; c++) {
            uint32_t junction = junctions->of_cell[routes->cells.members[c]];
            bool inside = station->takes_inside && junction == station->junction;
            if (junction == RS_NONE || (junction == seen && !inside))
                continue;
            seen = junction;
            for (uint32_t m = junctions->cells.first[junction];
                 m < junctions->cells.first[junction + 1]; m++) {
                uint32_t cell = junctions->cells.members[m];
                if (inside && corridors->of_cell[cell] == RS_NONE &&
                    rs_is_inside_junction(routes->ground, cell))
                    corridors->of_cell[cell] = corridors->credited[cell] = rank;
                if (corridors->credited[cell] == RS_NONE)
                    corridors->credited[cell] = rank;
            }
        }
    }
}

static bool mark(const rs_corridor_ground *ground, const rs_routes *routes,
                 const rs_route_runs *runs, rs_corridors *corridors) {
    const rs_cells *cells = rs_ground_cells(ground);
    corridors->items = RS_NEW(&corridors->pool, rs_corridor, runs->count);
    corridors->of_cell = RS_NEW(&corridors->pool, uint32_t, cells->spans.count);
    corridors->credited = RS_NEW(&corridors->pool, uint32_t, cells->spans.count);
    if (corridors->pool.failed)
        return false;
    corridors->count = runs->count;
    memset(corridors->of_cell, 0xff, cells->spans.count * sizeof *corridors->of_cell);
    memset(corridors->credited, 0xff, cells->spans.count * sizeof *corridors->credited);
    for (uint32_t rank = 0; rank < runs->count; rank++) {
        corridors->items[rank] = describe(routes, runs->items[rank]);
        mark_own_cells(routes, runs->items[rank], rank, corridors);
    }
    for (uint32_t rank = 0; rank < runs->count; rank++)
        mark_junctions(routes, runs->items[rank], rank, corridors);
    for (uint32_t cell = 0; cell < cells->spans.count; cell++) {
        if (corridors->of_cell[cell] == RS_NONE)
            continue;
        corridors->items[corridors->of_cell[cell]].road_length += rs_cell_length(cells, cell);
        corridors->road_length += rs_cell_length(cells, cell);
    }
    return true;
}

rs_status rs_corridors_find(const rs_corridor_ground *ground, const rs_chains *chains,
                            rs_corridor_request request, rs_corridors *corridors,
                            rs_context *context) {
    RS_SCOPED(rs_routes_free) rs_routes routes = {0};
    rs_route_runs runs = {0};
    *corridors = (rs_corridors){0};
    if (request.budget > 0 && request.weights)
        RS_TRY(rs_select_by_window(ground, chains, request.points, request.weights, request.budget,
                                   &routes, &runs, context));
    else if (request.budget > 0)
        RS_TRY(rs_select_by_model(ground, chains, request.budget, &routes, &runs, context));
    return mark(ground, &routes, &runs, corridors) ? RS_OK : rs_fail_memory(context);
}

void rs_corridors_free(rs_corridors *corridors) {
    rs_pool_free(&corridors->pool);
    *corridors = (rs_corridors){0};
}

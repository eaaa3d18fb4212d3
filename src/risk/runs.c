#include "risk/runs.h"

#include "base/sets.h"

rs_runs rs_runs_new(const rs_streets *streets, size_t zone_count) {
    const rs_cells *cells = streets->cells;
    rs_runs runs = {.streets = streets};
    for (uint32_t s = 0; s < streets->count; s++)
        if (streets->first[s + 1] - streets->first[s] > runs.longest_way)
            runs.longest_way = streets->first[s + 1] - streets->first[s];
    runs.background = RS_NEW(&runs.pool, double, zone_count);
    runs.way = RS_NEW(&runs.pool, uint32_t, runs.longest_way);
    runs.of_place = RS_NEW(&runs.pool, uint32_t, cells->spans.count);
    runs.touched = RS_NEW(&runs.pool, bool, streets->count);
    runs.struck = RS_NEW(&runs.pool, bool, streets->count);
    for (uint32_t c = 0; !runs.pool.failed && c < cells->spans.count; c++) {
        runs.of_place[c] = RS_NONE;
        if (cells->accidents[cells->place[c]])
            runs.struck[rs_street_of(streets, c)] = true;
    }
    return runs;
}

void rs_runs_free(rs_runs *runs) {
    rs_pool_free(&runs->pool);
    *runs = (rs_runs){0};
}

uint32_t rs_runs_walk(const rs_runs *runs, uint32_t street, uint32_t *way) {
    const rs_streets *streets = runs->streets;
    uint32_t count = 0, last = RS_NONE;
    for (uint32_t step = streets->first[street]; step < streets->first[street + 1]; step++) {
        uint32_t place = streets->place_at[step];
        way[count] = place;
        count += place != last;
        last = place;
    }
    return count;
}

uint32_t rs_runs_add(rs_runs *runs, uint32_t street) {
    if (!RS_RESERVE(&runs->pool, runs->items, runs->capacity, runs->count + 1))
        return RS_NONE;
    runs->items[runs->count] = (rs_run){.street = street};
    return (uint32_t)runs->count++;
}

void rs_runs_claim(rs_runs *runs, uint32_t run, uint32_t place) {
    runs->items[run].tally = rs_tally_add(runs->items[run].tally, rs_runs_tally(runs, place));
    runs->of_place[place] = run;
    rs_arms arms = rs_cell_arms(runs->streets->cells, place);
    runs->touched[rs_street_of(runs->streets, place)] = true;
    for (uint32_t a = 0; a < arms.count; a++)
        runs->touched[runs->streets->of_edge[arms.arcs[a].edge]] = true;
}

static void find_pairs(rs_runs *runs) {
    const rs_streets *streets = runs->streets;
    runs->pair_count = 0;
    for (uint32_t s = 0; s < streets->count; s++) {
        if (!runs->touched[s])
            continue;
        uint32_t behind = RS_NONE;
        for (uint32_t step = streets->first[s]; step < streets->first[s + 1]; step++) {
            uint32_t run = runs->of_place[streets->place_at[step]];
            if (run != behind && run != RS_NONE && behind != RS_NONE &&
                RS_RESERVE(&runs->pool, runs->pairs, runs->pair_capacity, runs->pair_count + 1))
                runs->pairs[runs->pair_count++] = (rs_run_pair){behind, run};
            behind = run;
        }
    }
}

void rs_runs_link(rs_runs *runs) {
    uint32_t *sets = rs_sets_new(runs->count, &runs->pool);
    if (!sets)
        return;
    find_pairs(runs);
    for (size_t p = 0; p < runs->pair_count; p++)
        rs_set_join(sets, runs->pairs[p].one, runs->pairs[p].other);
    for (uint32_t r = 0; r < runs->count; r++) {
        rs_run *run = &runs->items[r];
        run->cluster = rs_set_find(sets, r);
        run->cluster_tally = (rs_tally){0};
        rs_tally *total = &runs->items[run->cluster].cluster_tally;
        *total = rs_tally_add(*total, run->tally);
    }
    for (size_t r = 0; r < runs->count; r++)
        runs->items[r].cluster_tally = runs->items[runs->items[r].cluster].cluster_tally;
    rs_pool_release(&runs->pool, sets);
}

#include "stats/tiles.h"

static const int64_t MIDDLE = INT64_C(1) << 31;

static uint64_t key_of(rs_tile tile) {
    return (uint64_t)(tile.y + MIDDLE) << 32 | (uint32_t)(tile.x + MIDDLE);
}

/// Points that follow each other mostly share a tile, so only the first of each run is sorted.
static bool number_tiles(const rs_xy *points, size_t count, rs_pool *pool, rs_tiles *tiles,
                         uint32_t *tile_of_point) {
    RS_SCRATCH(scratch);
    rs_keyed *runs = NULL;
    size_t run_count = 0, capacity = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint64_t key = key_of(rs_tile_of(tiles->size, points[i]));
        tile_of_point[i] = RS_NONE;
        if (run_count > 0 && key == runs[run_count - 1].key)
            continue;
        if (!RS_RESERVE(&scratch, runs, capacity, run_count + 1))
            return false;
        runs[run_count++] = (rs_keyed){key, i};
    }
    tiles->keys = RS_NEW(pool, uint64_t, run_count);
    if (!tiles->keys || !rs_sort_keyed(runs, run_count))
        return false;
    for (size_t r = 0; r < run_count; r++) {
        if (r == 0 || runs[r].key != runs[r - 1].key)
            tiles->keys[tiles->count++] = runs[r].key;
        tile_of_point[runs[r].index] = (uint32_t)tiles->count - 1;
    }
    for (size_t i = 1; i < count; i++)
        if (tile_of_point[i] == RS_NONE)
            tile_of_point[i] = tile_of_point[i - 1];
    return true;
}

bool rs_tiles_build(const rs_xy *points, size_t count, double size, rs_pool *pool,
                    rs_tiles *tiles) {
    RS_SCRATCH(scratch);
    *tiles = (rs_tiles){.size = size};
    uint32_t *tile_of_point = RS_NEW(&scratch, uint32_t, count);
    return tile_of_point && number_tiles(points, count, pool, tiles, tile_of_point) &&
           rs_group(tile_of_point, count, tiles->count, pool, &tiles->points);
}

rs_tile rs_tiles_place(const rs_tiles *tiles, size_t index) {
    uint64_t key = tiles->keys[index];
    return (rs_tile){(int64_t)(key & UINT32_MAX) - MIDDLE, (int64_t)(key >> 32) - MIDDLE};
}

static size_t first_at_least(const rs_tiles *tiles, uint64_t key) {
    size_t low = 0, high = tiles->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (tiles->keys[middle] < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t rs_tiles_around(const rs_tiles *tiles, rs_tile tile, size_t found[9]) {
    size_t count = 0;
    for (int64_t y = tile.y - 1; y <= tile.y + 1; y++) {
        uint64_t west = key_of((rs_tile){tile.x - 1, y});
        for (size_t t = first_at_least(tiles, west); t < tiles->count && tiles->keys[t] <= west + 2;
             t++)
            found[count++] = t;
    }
    return count;
}

bool rs_tiles_near(const rs_tiles *tiles, rs_xy point, rs_tile_memo *memo) {
    rs_tile tile = rs_tile_of(tiles->size, point);
    if (!memo->known || tile.x != memo->tile.x || tile.y != memo->tile.y) {
        size_t found[9];
        *memo = (rs_tile_memo){tile, true, rs_tiles_around(tiles, tile, found) > 0};
    }
    return memo->near;
}

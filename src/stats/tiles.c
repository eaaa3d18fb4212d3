#include "stats/tiles.h"

static const int64_t MIDDLE = INT64_C(1) << 31;

static uint64_t key_of(rs_tile tile) {
    return (uint64_t)(tile.y + MIDDLE) << 32 | (uint32_t)(tile.x + MIDDLE);
}

bool rs_tiles_build(const rs_xy *points, size_t count, double size, rs_pool *pool,
                    rs_tiles *tiles) {
    *tiles = (rs_tiles){.size = size,
                        .keys = RS_NEW(pool, uint64_t, count),
                        .first = RS_NEW(pool, uint32_t, count + 1),
                        .order = RS_NEW(pool, rs_keyed, count)};
    if (pool->failed)
        return false;
    for (uint32_t i = 0; i < count; i++)
        tiles->order[i] = (rs_keyed){key_of(rs_tile_of(size, points[i])), i};
    if (!rs_sort_keyed(tiles->order, count))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        if (i == 0 || tiles->order[i].key != tiles->order[i - 1].key)
            tiles->keys[tiles->count++] = tiles->order[i].key;
        tiles->first[tiles->count] = i + 1;
    }
    return true;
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

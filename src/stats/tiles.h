/// Points sorted into square tiles, of which only the occupied ones exist.
#ifndef RS_STATS_TILES_H
#define RS_STATS_TILES_H

#include "base/sort.h"

typedef struct {
    int64_t x, y;
} rs_tile;

typedef struct {
    double size;
    size_t count;
    uint64_t *keys;   ///< Ascending.
    rs_groups points; ///< By tile.
} rs_tiles;

/// Tiles are counted from 0, 0, and no point may lie 2^30 tiles from there. Returns false when out
/// of memory.
bool rs_tiles_build(const rs_xy *points, size_t count, double size, rs_pool *pool, rs_tiles *tiles);

static inline rs_tile rs_tile_of(double size, rs_xy point) {
    return (rs_tile){(int64_t)floor(point.x / size), (int64_t)floor(point.y / size)};
}

rs_tile rs_tiles_place(const rs_tiles *tiles, size_t index);

/// Lists the occupied ones among `tile` and the eight around it, and returns how many.
size_t rs_tiles_around(const rs_tiles *tiles, rs_tile tile, size_t found[9]);

/// Answers a run of questions about nearby points without searching again. Start it zeroed.
typedef struct {
    rs_tile tile;
    bool known, near;
} rs_tile_memo;

/// Whether `point` lies in an occupied tile or next to one.
bool rs_tiles_near(const rs_tiles *tiles, rs_xy point, rs_tile_memo *memo);

#endif

/// Road lines in flat arrays, before they become a graph.
#ifndef RS_NETWORK_LINES_H
#define RS_NETWORK_LINES_H

#include "base/memory.h"
#include "base/numeric.h"

typedef struct {
    uint32_t first, count; ///< Its points; at least two.
    uint32_t row;          ///< The road it came from, counted from 0.
} rs_line;

/// A zeroed set is empty. Add freely, then check `pool.failed` once.
typedef struct {
    rs_pool pool;
    rs_line *items;
    rs_xy *points;
    size_t count, point_count, capacity, point_capacity;
} rs_lines;

/// Extends the line being added. A point equal to the one before it is left out.
void rs_lines_add_point(rs_lines *lines, rs_xy point);

/// Ends the line being added, or drops it when it has fewer than two points.
void rs_lines_end(rs_lines *lines, uint32_t row);

/// Adds a whole line, by extending the last one where it carries on from there.
void rs_lines_add(rs_lines *lines, const rs_xy *points, size_t count, uint32_t row);

static inline void rs_lines_add_segment(rs_lines *lines, rs_xy from, rs_xy to, uint32_t row) {
    rs_lines_add(lines, (const rs_xy[]){from, to}, 2, row);
}

void rs_lines_free(rs_lines *lines);

#endif

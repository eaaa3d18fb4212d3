#include "network/lines.h"

static size_t open_line_start(const rs_lines *lines) {
    if (!lines->count)
        return 0;
    const rs_line *last = &lines->items[lines->count - 1];
    return (size_t)last->first + last->count;
}

void rs_lines_add_point(rs_lines *lines, rs_xy point) {
    size_t count = lines->point_count;
    if (count > open_line_start(lines) && rs_xy_equal(lines->points[count - 1], point))
        return;
    if (RS_RESERVE(&lines->pool, lines->points, lines->point_capacity, count + 1))
        lines->points[lines->point_count++] = point;
}

void rs_lines_end(rs_lines *lines, uint32_t row) {
    size_t first = open_line_start(lines), count = lines->point_count - first;
    if (count >= 2 && RS_RESERVE(&lines->pool, lines->items, lines->capacity, lines->count + 1))
        lines->items[lines->count++] = (rs_line){(uint32_t)first, (uint32_t)count, row};
    else
        lines->point_count = first;
}

void rs_lines_add(rs_lines *lines, const rs_xy *points, size_t count, uint32_t row) {
    if (!RS_RESERVE(&lines->pool, lines->points, lines->point_capacity, lines->point_count + count))
        return;
    rs_xy *end = lines->points + lines->point_count;
    if (lines->count && lines->items[lines->count - 1].row == row &&
        rs_xy_equal(end[-1], points[0]))
        lines->count--;
    else
        *end++ = points[0];
    for (size_t i = 1; i < count; i++)
        if (!rs_xy_equal(points[i], points[i - 1]))
            *end++ = points[i];
    lines->point_count = (size_t)(end - lines->points);
    rs_lines_end(lines, row);
}

void rs_lines_free(rs_lines *lines) {
    rs_pool_free(&lines->pool);
    *lines = (rs_lines){0};
}

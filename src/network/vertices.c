#include "network/vertices.h"

#include <stdlib.h>

#include "base/sort.h"

// Orders the points of one Hilbert cell by their coordinates.
static bool sort_cell(rs_keyed *cell, size_t count, const rs_xy *points) {
    size_t same = 1;
    while (same < count && rs_xy_equal(points[cell[same].index], points[cell[0].index]))
        same++;
    if (same == count)
        return true;
    for (size_t i = 0; i < count; i++)
        cell[i].key = rs_key_of_real(points[cell[i].index].y);
    if (!rs_sort_keyed(cell, count))
        return false;
    for (size_t i = 0; i < count; i++)
        cell[i].key = rs_key_of_real(points[cell[i].index].x);
    return rs_sort_keyed(cell, count);
}

static bool number_vertices(const rs_lines *lines, int threads, rs_vertices *vertices) {
    RS_SCRATCH(scratch);
    size_t count = lines->point_count;
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, count);
    if (!order)
        return false;
    rs_box box = rs_box_of(lines->points, count);
#pragma omp parallel for num_threads(threads) schedule(static)
    for (size_t i = 0; i < count; i++)
        order[i] = (rs_keyed){rs_hilbert_key(box, lines->points[i]), (uint32_t)i};
    if (!rs_sort_keyed(order, count))
        return false;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && order[end].key == order[first].key)
            end++;
        if (!sort_cell(order + first, end - first, lines->points))
            return false;
        for (size_t i = first; i < end; i++) {
            rs_xy point = lines->points[order[i].index];
            if (i == first || !rs_xy_equal(point, vertices->points[vertices->count - 1]))
                vertices->points[vertices->count++] = point;
            vertices->of_point[order[i].index] = vertices->count - 1;
        }
    }
    return true;
}

// Lists every segment at both of its ends. `first_link` counts two places up, as in rs_group.
static void list_links(const rs_lines *lines, rs_vertices *vertices) {
    uint32_t *first = vertices->first_link;
    for (int filling = 0; filling < 2; filling++) {
        for (uint32_t l = 0; l < lines->count; l++) {
            const uint32_t *vertex = vertices->of_point + lines->items[l].first;
            for (uint32_t i = 1; i < lines->items[l].count; i++) {
                uint32_t a = vertex[i - 1], b = vertex[i];
                if (a != b && filling) {
                    vertices->links[first[a + 1]++] = (rs_link){b, l};
                    vertices->links[first[b + 1]++] = (rs_link){a, l};
                } else if (a != b) {
                    first[a + 2]++;
                    first[b + 2]++;
                }
            }
        }
        for (uint32_t v = 0; !filling && v < vertices->count; v++)
            first[v + 2] += first[v + 1];
    }
}

static int compare_links(const void *left, const void *right) {
    const rs_link *a = left, *b = right;
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

static void sort_links(rs_link *links, size_t count) {
    if (count > 16) {
        qsort(links, count, sizeof *links, compare_links);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        rs_link link = links[i];
        size_t at = i;
        for (; at > 0 && links[at - 1].vertex > link.vertex; at--)
            links[at] = links[at - 1];
        links[at] = link;
    }
}

static bool is_preferred(const rs_line *a, const rs_line *b) {
    return a->zone < b->zone || (a->zone == b->zone && a->row < b->row);
}

static void drop_repeated_links(const rs_lines *lines, rs_vertices *vertices) {
    rs_link *links = vertices->links;
    uint32_t kept = 0;
    for (uint32_t v = 0; v < vertices->count; v++) {
        uint32_t first = vertices->first_link[v], end = vertices->first_link[v + 1];
        sort_links(links + first, end - first);
        vertices->first_link[v] = kept;
        for (uint32_t i = first; i < end; i++) {
            if (i == first || links[i].vertex != links[kept - 1].vertex)
                links[kept++] = links[i];
            else if (is_preferred(&lines->items[links[i].line],
                                  &lines->items[links[kept - 1].line]))
                links[kept - 1] = links[i];
        }
    }
    vertices->first_link[vertices->count] = vertices->link_count = kept;
}

bool rs_vertices_find(const rs_lines *lines, int threads, rs_pool *pool, rs_vertices *vertices) {
    size_t count = lines->point_count;
    *vertices = (rs_vertices){.points = RS_NEW(pool, rs_xy, count),
                              .of_point = RS_NEW(pool, uint32_t, count),
                              .first_link = RS_NEW(pool, uint32_t, count + 2),
                              .links = RS_NEW(pool, rs_link, 2 * (count - lines->count))};
    if (pool->failed || !number_vertices(lines, threads, vertices))
        return false;
    list_links(lines, vertices);
    drop_repeated_links(lines, vertices);
    return true;
}

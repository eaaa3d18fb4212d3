#include <omp.h>

#include "base/sort.h"
#include "network/heap.h"
#include "stats/neighbourhood.h"

// The accidents at one point.
typedef struct {
    rs_xy point;
    uint32_t first, count, zone;
} location;

// A binary tree of boxes over locations in Hilbert order. Node n has the children 2n and 2n + 1,
// and location i is the node `leaves + i`.
typedef struct {
    const location *locations;
    uint32_t count, leaves;
    rs_box *boxes;
} tree;

typedef struct {
    rs_heap queue;
    rs_neighbourhood around;
    char padding[64]; // Keeps two threads off one cache line.
} seeker;

static void build_boxes(tree *t) {
    t->leaves = 1;
    while (t->leaves < t->count)
        t->leaves *= 2;
    for (uint32_t i = 0; i < t->leaves; i++)
        t->boxes[t->leaves + i] =
            rs_box_of(&t->locations[i < t->count ? i : 0].point, i < t->count);
    for (size_t node = t->leaves - 1; node > 0; node--) {
        rs_box left = t->boxes[2 * node], right = t->boxes[2 * node + 1];
        bool has_right = right.low.x <= right.high.x;
        t->boxes[node] = has_right ? rs_box_add(rs_box_add(left, right.low), right.high) : left;
    }
}

static void queue_node(const tree *t, rs_heap *queue, uint32_t node, rs_xy from) {
    rs_box box = t->boxes[node];
    rs_xy nearest = {rs_clamp(from.x, box.low.x, box.high.x),
                     rs_clamp(from.y, box.low.y, box.high.y)};
    if (box.low.x <= box.high.x)
        rs_heap_push(queue, rs_xy_distance(from, nearest), node);
}

static void find_neighbours(const tree *t, seeker *s, uint32_t index) {
    rs_neighbourhood *around = &s->around;
    rs_xy from = t->locations[index].point;
    rs_neighbourhood_start(around);
    rs_neighbourhood_add(around, 0, t->locations[index].count - 1);
    s->queue.count = 0;
    for (uint32_t node = t->leaves + index; node > 1; node /= 2)
        queue_node(t, &s->queue, node ^ 1, from);
    while (rs_neighbourhood_wants(around, rs_heap_peek(&s->queue))) {
        rs_heap_entry entry = rs_heap_pop(&s->queue);
        if (entry.item >= t->leaves) {
            rs_neighbourhood_add(around, entry.key, t->locations[entry.item - t->leaves].count);
        } else {
            queue_node(t, &s->queue, 2 * entry.item, from);
            queue_node(t, &s->queue, 2 * entry.item + 1, from);
        }
    }
}

static void measure_discs(rs_neighbourhood *around) {
    const rs_neighbour_rule *rule = around->rule;
    double farthest = 0;
    for (uint32_t k = 0; k <= rule->last_k; k++) {
        // The plane has no fragment to measure, so too few neighbours end at the last of them.
        if (around->radii[k] < (double)INFINITY)
            farthest = around->radii[k];
        double radius = farthest < rule->same_spot ? rule->position_error : farthest;
        around->sizes[k] = M_PI * radius * radius;
    }
}

// Returns the number of locations, sorted by zone and then along a Hilbert curve; 0 on failure.
static uint32_t list_locations(const rs_pattern *pattern, bool within_zone, location *locations) {
    RS_SCRATCH(scratch);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, pattern->count);
    location *found = RS_NEW(&scratch, location, pattern->count);
    if (scratch.failed)
        return 0;
    rs_box box = rs_box_of(pattern->points, pattern->count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < pattern->count; i++) {
        rs_xy point = pattern->points[i];
        uint32_t zone = within_zone ? pattern->zones[i] : 0;
        if (i == 0 || !rs_xy_equal(point, found[count - 1].point) ||
            zone != found[count - 1].zone) {
            order[count] = (rs_keyed){(uint64_t)zone << 32 | rs_hilbert_key(box, point), count};
            found[count++] = (location){point, i, 0, zone};
        }
        found[count - 1].count++;
    }
    if (!rs_sort_keyed(order, count))
        return 0;
    for (uint32_t i = 0; i < count; i++)
        locations[i] = found[order[i].index];
    return count;
}

rs_status rs_volumes_in_plane(const rs_pattern *pattern, const rs_neighbour_rule *rule,
                              rs_volumes *volumes, rs_context *context) {
    RS_SCRATCH(scratch);
    location *locations = RS_NEW(&scratch, location, pattern->count);
    rs_box *boxes = RS_NEW(&scratch, rs_box, 4 * pattern->count);
    seeker *seekers = RS_NEW(&scratch, seeker, (size_t)context->threads);
    for (int thread = 0; seekers && thread < context->threads; thread++)
        seekers[thread] = (seeker){.queue = {RS_NEW(&scratch, rs_heap_entry, pattern->count), 0},
                                   .around = rs_neighbourhood_new(rule, &scratch)};
    uint32_t count = scratch.failed ? 0 : list_locations(pattern, rule->within_zone, locations);
    if (count == 0 && pattern->count > 0)
        return rs_fail_memory(context);

    for (uint32_t first = 0, end = 0; first < count; first = end) {
        while (end < count && locations[end].zone == locations[first].zone)
            end++;
        tree t = {.locations = locations + first, .count = end - first, .boxes = boxes};
        build_boxes(&t);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic, 64)
        for (uint32_t i = 0; i < t.count; i++) {
            if (!rs_progress_at(context, first + i, count))
                continue;
            seeker *s = &seekers[omp_get_thread_num()];
            find_neighbours(&t, s, i);
            measure_discs(&s->around);
            rs_neighbourhood_store(&s->around, t.locations[i].first, t.locations[i].count, volumes);
        }
    }
    return rs_check_cancelled(context);
}

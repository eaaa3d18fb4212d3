#include "risk/counting.h"

#include "base/random.h"
#include "base/sort.h"
#include "network/heap.h"

/// The distinct points, sorted into bands one radius high and from west to east in each.
typedef struct {
    rs_pool pool;
    size_t count;
    rs_xy *points;
    double *sizes, *keys;
    rs_box box;
} stacks;

static void stacks_free(stacks *all) {
    rs_pool_free(&all->pool);
}

static double key_of(const stacks *all, rs_xy point) {
    double width = all->box.high.x - all->box.low.x + 4 * RS_CIRCLE_RADIUS;
    return floor((point.y - all->box.low.y) / RS_CIRCLE_RADIUS) * width + point.x - all->box.low.x;
}

static bool stack_up(const rs_xy *points, size_t count, stacks *all) {
    rs_keyed *order = RS_NEW(&all->pool, rs_keyed, count);
    all->points = RS_NEW(&all->pool, rs_xy, count);
    all->sizes = RS_NEW(&all->pool, double, count);
    all->keys = RS_NEW(&all->pool, double, count);
    all->box = rs_box_of(points, count);
    for (uint32_t i = 0; !all->pool.failed && i < count; i++)
        order[i] = (rs_keyed){rs_key_of_real(key_of(all, points[i])), i};
    if (all->pool.failed || !rs_sort_keyed(order, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        rs_xy point = points[order[i].index];
        all->count += i == 0 || !rs_xy_equal(point, all->points[all->count - 1]);
        all->points[all->count - 1] = point;
        all->keys[all->count - 1] = key_of(all, point);
        all->sizes[all->count - 1]++;
    }
    return true;
}

/// The sum of `left` in the circle around `centre`. With `taking` it also clears them.
static double sweep_circle(const stacks *all, rs_xy centre, double *left, bool taking) {
    double sum = 0;
    for (int band = -1; band <= 1; band++) {
        double west =
            key_of(all, (rs_xy){centre.x - RS_CIRCLE_RADIUS, centre.y + band * RS_CIRCLE_RADIUS});
        for (size_t i = rs_find_last_at_most(all->keys, all->count, west - 1);
             i < all->count && all->keys[i] <= west + 2 * RS_CIRCLE_RADIUS + 1; i++) {
            if (rs_xy_distance2(all->points[i], centre) > RS_CIRCLE_RADIUS * RS_CIRCLE_RADIUS)
                continue;
            sum += left[i];
            if (taking)
                left[i] = 0;
        }
    }
    return sum;
}

/// Gains are whole numbers, so a random fraction in a key only breaks ties.
static void cover(const stacks *all, rs_heap *queue, double *left, rs_circles *circles) {
    circles->count = 0;
    while (queue->count > 0 && circles->count < RS_MOST_CIRCLES) {
        rs_heap_entry best = rs_heap_pop(queue);
        rs_xy centre = all->points[best.item];
        double stale = -floor(best.key), gain = sweep_circle(all, centre, left, false);
        if (gain == stale) {
            circles->centres[circles->count] = centre;
            circles->gains[circles->count++] = sweep_circle(all, centre, left, true);
        } else if (gain > 0) {
            rs_heap_push(queue, best.key + stale - gain, best.item);
        }
    }
}

rs_status rs_count_in_circles(const rs_xy *points, size_t point_count, rs_circles *results,
                              size_t count, rs_context *context) {
    RS_SCOPED(stacks_free) stacks all = {0};
    double *gains = RS_NEW(&all.pool, double, point_count),
           *left = RS_NEW(&all.pool, double, point_count);
    rs_heap queue = {RS_NEW(&all.pool, rs_heap_entry, point_count + 1), 0};
    if (!stack_up(points, point_count, &all))
        return rs_fail_memory(context);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic, 1024)
    for (size_t i = 0; i < all.count; i++)
        gains[i] = sweep_circle(&all, all.points[i], all.sizes, false);
    for (size_t way = 0; way < count; way++) {
        rs_random random = rs_random_start(context->seed, RS_STREAM_COUNTING, way);
        queue.count = 0;
        for (uint32_t i = 0; i < all.count; i++)
            rs_heap_push(&queue, (1 + 2 * rs_random_uniform(&random)) / 4 - gains[i], i);
        memcpy(left, all.sizes, all.count * sizeof *left);
        cover(&all, &queue, left, &results[way]);
    }
    return rs_check_cancelled(context);
}

void rs_circles_catch(const rs_circles *circles, const rs_xy *points, size_t point_count,
                      double caught[RS_MOST_CIRCLES]) {
    memset(caught, 0, RS_MOST_CIRCLES * sizeof *caught);
    for (size_t i = 0; i < point_count; i++)
        for (size_t n = 0; n < circles->count; n++)
            if (rs_xy_distance2(points[i], circles->centres[n]) <=
                RS_CIRCLE_RADIUS * RS_CIRCLE_RADIUS) {
                caught[n]++;
                break;
            }
    for (size_t n = 1; n < RS_MOST_CIRCLES; n++)
        caught[n] += caught[n - 1];
}

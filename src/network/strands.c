#include "network/strands.h"

#include <omp.h>
#include <stdlib.h>

#include "base/hash.h"
#include "base/sort.h"

enum {
    BUCKET_POINTS = 8192, // So that a bucket's hash table stays in the cache.
    MOST_BUCKETS = 2048,
    SLOTS_PER_POINT = 3
};

typedef struct {
    uint32_t hash, point;
} hashed;

// The points dealt into buckets by their hash, each bucket in ascending order.
typedef struct {
    const rs_lines *lines;
    size_t buckets, shares;
    hashed *items;
    uint32_t *next; // Per share of the points and bucket; in the end, where its part ends.
} deal;

static void deal_share(deal *d, size_t share, bool placing) {
    size_t count = d->lines->point_count;
    uint32_t *next = d->next + share * d->buckets;
    for (size_t i = count * share / d->shares; i < count * (share + 1) / d->shares; i++) {
        uint32_t hash = (uint32_t)(rs_xy_hash(d->lines->points[i]) >> 32);
        uint32_t at = next[hash * d->buckets >> 32]++;
        if (placing)
            d->items[at] = (hashed){hash, (uint32_t)i};
    }
}

static void deal_points(deal *d, int threads) {
    for (int placing = 0; placing < 2; placing++) {
#pragma omp parallel for num_threads(threads) schedule(static)
        for (size_t share = 0; share < d->shares; share++)
            deal_share(d, share, placing);
        uint32_t total = 0;
        for (size_t i = 0; !placing && i < d->buckets * d->shares; i++) {
            uint32_t *next = &d->next[i % d->shares * d->buckets + i / d->shares], size = *next;
            *next = total;
            total += size;
        }
    }
}

static bool is_point(const void *points, uint32_t index, const void *point) {
    return rs_xy_equal(((const rs_xy *)points)[index], *(const rs_xy *)point);
}

// Sets `earliest` of equal points to one more than the index of the first of them.
static void match_bucket(const hashed *items, size_t count, const rs_xy *points, uint64_t *slots,
                         uint32_t *earliest) {
    rs_hash_table table = {memset(slots, 0, SLOTS_PER_POINT * count * sizeof *slots),
                           SLOTS_PER_POINT * count};
    for (const hashed *item = items; item < items + count; item++) {
        size_t slot = rs_hash_find_item(&table, item->hash, is_point, points, &points[item->point]);
        uint32_t first = rs_hash_item(&table, slot);
        if (first == RS_NONE)
            rs_hash_set_item(&table, slot, item->hash, item->point);
        else
            earliest[item->point] = earliest[first] = first + 1;
    }
}

// Leaves 0 for a point that no other equals.
static bool match_points(const rs_lines *lines, int threads, uint32_t *earliest) {
    RS_SCRATCH(scratch);
    size_t buckets = lines->point_count / BUCKET_POINTS + 1, largest = 0;
    deal d = {.lines = lines,
              .buckets = buckets < MOST_BUCKETS ? buckets : MOST_BUCKETS,
              .shares = (size_t)threads};
    d.items = RS_NEW(&scratch, hashed, lines->point_count);
    d.next = RS_NEW(&scratch, uint32_t, d.buckets * d.shares);
    if (scratch.failed)
        return false;
    deal_points(&d, threads);
    const uint32_t *ends = d.next + (d.shares - 1) * d.buckets;
    for (size_t b = 0; b < d.buckets; b++) {
        size_t size = ends[b] - (b ? ends[b - 1] : 0);
        largest = size > largest ? size : largest;
    }
    uint64_t *tables = RS_NEW(&scratch, uint64_t, SLOTS_PER_POINT * largest * d.shares);
    if (!tables)
        return false;
#pragma omp parallel for num_threads(threads) schedule(dynamic)
    for (size_t b = 0; b < d.buckets; b++) {
        uint32_t first = b ? ends[b - 1] : 0;
        match_bucket(d.items + first, ends[b] - first, lines->points,
                     tables + SLOTS_PER_POINT * largest * (size_t)omp_get_thread_num(), earliest);
    }
    return true;
}

// A line that turns straight back draws a segment twice, which shows only if the turn is a joint.
// Returns how many joints lie inside lines.
static size_t mark_inner_joints(const rs_lines *lines, uint32_t *earliest) {
    size_t count = 0;
    for (const rs_line *line = lines->items; line < lines->items + lines->count; line++) {
        for (uint32_t p = line->first + 1; p + 1 < line->first + line->count; p++) {
            if (!earliest[p] && earliest[p - 1] && earliest[p - 1] == earliest[p + 1])
                earliest[p] = p + 1;
            count += earliest[p] != 0;
        }
    }
    return count;
}

// Once a first point is passed, its entry in `earliest` holds its joint.
static uint32_t joint_at(rs_strands *strands, uint32_t *earliest, uint32_t point) {
    if (earliest[point] == 0 || earliest[point] == point + 1)
        return earliest[point] = strands->joint_count++;
    return earliest[earliest[point] - 1];
}

static void split_lines(const rs_lines *lines, uint32_t *earliest, rs_strands *strands) {
    for (const rs_line *line = lines->items; line < lines->items + lines->count; line++) {
        uint32_t from = line->first, last = line->first + line->count - 1;
        uint32_t from_joint = joint_at(strands, earliest, from);
        for (uint32_t to = from + 1; to <= last; to++) {
            if (to < last && earliest[to] == 0)
                continue;
            uint32_t to_joint = joint_at(strands, earliest, to);
            // Projecting can make two neighbouring points equal.
            if (to > from + 1 || to_joint != from_joint)
                strands->items[strands->count++] =
                    (rs_strand){{from, to}, {from_joint, to_joint}, line->row};
            from = to;
            from_joint = to_joint;
        }
    }
}

typedef struct {
    const rs_xy *points;
    const rs_strand *strands;
} geometry;

static rs_xy next_point(const geometry *g, uint32_t end) {
    uint32_t point = g->strands[end / 2].points[end % 2];
    return g->points[end % 2 ? point - 1 : point + 1];
}

static int compare_ends(const void *left, const void *right, void *data) {
    const geometry *g = data;
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    rs_xy next_a = next_point(g, a), next_b = next_point(g, b);
    const rs_strand *of_a = &g->strands[a / 2], *of_b = &g->strands[b / 2];
    if (!rs_xy_equal(next_a, next_b))
        return rs_xy_before(next_a, next_b) ? -1 : 1;
    if (of_a->row != of_b->row)
        return of_a->row < of_b->row ? -1 : 1;
    return (a > b) - (a < b);
}

// Sorts a joint's ends, and replaces those of repeated segments with RS_NONE.
static void order_ends(geometry *g, uint32_t *ends, size_t count) {
    if (count > 8)
        qsort_r(ends, count, sizeof *ends, compare_ends, g);
    for (size_t i = 1; i < count; i++) {
        uint32_t end = ends[i];
        size_t at = i;
        for (; at > 0 && compare_ends(&ends[at - 1], &end, g) > 0; at--)
            ends[at] = ends[at - 1];
        ends[at] = end;
    }
    for (size_t i = count; i > 1; i--)
        if (rs_xy_equal(next_point(g, ends[i - 1]), next_point(g, ends[i - 2])))
            ends[i - 1] = RS_NONE;
}

static bool list_ends(const rs_lines *lines, int threads, rs_pool *pool, rs_strands *strands) {
    size_t count = 2 * (size_t)strands->count;
    uint32_t *joints = RS_NEW(pool, uint32_t, count);
    for (size_t end = 0; joints && end < count; end++)
        joints[end] = strands->items[end / 2].joints[end % 2];
    rs_groups by_joint;
    if (!joints || !rs_group(joints, count, strands->joint_count, pool, &by_joint))
        return false;
    rs_pool_release(pool, joints);
    uint32_t *first = strands->first_end = by_joint.first, *ends = strands->ends = by_joint.members;

    geometry g = {lines->points, strands->items};
#pragma omp parallel for num_threads(threads) schedule(static)
    for (uint32_t joint = 0; joint < strands->joint_count; joint++)
        order_ends(&g, ends + first[joint], first[joint + 1] - first[joint]);
    uint32_t kept = 0, next = 0;
    for (uint32_t joint = 0; joint < strands->joint_count; joint++) {
        for (; next < first[joint + 1]; next++)
            if (ends[next] != RS_NONE)
                ends[kept++] = ends[next];
        first[joint + 1] = kept;
    }
    return true;
}

bool rs_strands_find(const rs_lines *lines, int threads, rs_pool *pool, rs_strands *strands) {
    uint32_t *earliest = RS_NEW(pool, uint32_t, lines->point_count);
    if (!earliest || !match_points(lines, threads, earliest))
        return false;
    size_t most = lines->count + mark_inner_joints(lines, earliest);
    *strands = (rs_strands){.items = RS_NEW(pool, rs_strand, most)};
    if (!strands->items)
        return false;
    split_lines(lines, earliest, strands);
    rs_pool_release(pool, earliest);
    return list_ends(lines, threads, pool, strands);
}

#include "base/sort.h"

enum {
    DIGIT_BITS = 11,
    DIGITS = 1 << DIGIT_BITS,
    FEW = 48
};

static void insertion_sort(rs_keyed *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        rs_keyed item = items[i];
        size_t at = i;
        for (; at > 0 && items[at - 1].key > item.key; at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

static void sort_by_digit(const rs_keyed *from, rs_keyed *to, size_t count, unsigned shift) {
    size_t next[DIGITS] = {0};
    for (size_t i = 0; i < count; i++)
        next[from[i].key >> shift & (DIGITS - 1)]++;
    for (size_t digit = 0, total = 0; digit < DIGITS; digit++) {
        size_t size = next[digit];
        next[digit] = total;
        total += size;
    }
    for (size_t i = 0; i < count; i++)
        to[next[from[i].key >> shift & (DIGITS - 1)]++] = from[i];
}

bool rs_sort_keyed(rs_keyed *items, size_t count) {
    if (count <= FEW) {
        insertion_sort(items, count);
        return true;
    }
    RS_SCRATCH(scratch);
    rs_keyed *from = items, *to = RS_NEW(&scratch, rs_keyed, count);
    if (!to)
        return false;
    uint64_t varying = 0;
    for (size_t i = 1; i < count; i++)
        varying |= items[i].key ^ items[0].key;
    while (varying) {
        unsigned shift = (unsigned)__builtin_ctzll(varying);
        sort_by_digit(from, to, count, shift);
        varying &= ~((uint64_t)(DIGITS - 1) << shift);
        rs_keyed *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != items)
        memcpy(items, from, count * sizeof *items);
    return true;
}

uint32_t rs_hilbert_key(rs_box box, rs_xy point) {
    double side = rs_max(box.high.x - box.low.x, box.high.y - box.low.y);
    double scale = side > 0 ? 65535 / side : 0;
    uint32_t x = (uint32_t)rs_clamp((point.x - box.low.x) * scale, 0, 65535);
    uint32_t y = (uint32_t)rs_clamp((point.y - box.low.y) * scale, 0, 65535);
    // Each level mirrors or transposes the levels below it; two flags carry that without branches.
    uint32_t key = 0, transposed = 0, mirrored = 0;
    for (int level = 15; level >= 0; level--) {
        uint32_t east = (x >> level & 1) ^ mirrored, north = (y >> level & 1) ^ mirrored;
        uint32_t differ = east ^ north;
        east ^= differ & transposed;
        uint32_t south = east ^ differ ^ 1;
        key = key << 2 | east << 1 | differ;
        mirrored ^= south & east;
        transposed ^= south;
    }
    return key;
}

bool rs_group(const uint32_t *labels, size_t count, size_t group_count, rs_pool *pool,
              rs_groups *groups) {
    // Counting two places up leaves each group's start in place once it is filled.
    uint32_t *first = RS_NEW(pool, uint32_t, group_count + 2);
    uint32_t *members = RS_NEW(pool, uint32_t, count);
    if (!first || !members)
        return false;
    for (size_t i = 0; i < count; i++)
        if (labels[i] != RS_NONE)
            first[labels[i] + 2]++;
    for (size_t group = 0; group < group_count; group++)
        first[group + 2] += first[group + 1];
    for (size_t i = 0; i < count; i++)
        if (labels[i] != RS_NONE)
            members[first[labels[i] + 1]++] = (uint32_t)i;
    *groups = (rs_groups){first, members};
    return true;
}

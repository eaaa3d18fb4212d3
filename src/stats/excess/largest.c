#include "stats/excess/largest.h"

enum {
    SPARE = 8 ///< Keeps the shortest lists from being trimmed at every value.
};

rs_largest rs_largest_new(size_t streams, size_t kept, rs_pool *pool) {
    size_t room = 2 * kept + SPARE;
    rs_largest largest = {kept, room, RS_NEW(pool, float, streams *room),
                          RS_NEW(pool, uint32_t, streams), RS_NEW(pool, float, streams)};
    for (size_t i = 0; i < streams && !pool->failed; i++)
        largest.floors[i] = -INFINITY;
    return largest;
}

// The floats in ascending order, as `place` runs through the whole numbers.
RS_INLINE float float_at(uint32_t place) {
    uint32_t bits = place >> 31 ? place << 1 >> 1 : ~place;
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

// The value of `rank`, from 1 for the largest, found a bit at a time. Counting vectorises and has
// no branch, which makes this several times faster than partitioning.
RS_VECTORISED static float select_ranked(const float *values, size_t count, size_t rank) {
    uint32_t place = 0;
    for (uint32_t bit = UINT32_C(1) << 31; bit > 0; bit >>= 1) {
        float trial = float_at(place | bit);
        uint32_t at_least = 0;
#pragma omp simd reduction(+ : at_least)
        for (size_t i = 0; i < count; i++)
            at_least += values[i] >= trial;
        place |= at_least >= rank ? bit : 0;
    }
    return float_at(place);
}

// Writes every value and moves on only after those that stay, so there is no branch to mispredict.
static size_t append_above(float *list, size_t length, const float *values, size_t count,
                           float floor) {
    for (size_t i = 0; i < count; i++) {
        float value = values[i];
        list[length] = value;
        length += value > floor;
    }
    return length;
}

void rs_largest_add(rs_largest *largest, size_t stream, const float *values, size_t count) {
    float *list = largest->values + stream * largest->room, *floor = &largest->floors[stream];
    size_t length = largest->counts[stream];
    while (count > 0) {
        size_t taken = count < largest->room - length ? count : largest->room - length;
        length = append_above(list, length, values, taken, *floor);
        values += taken;
        count -= taken;
        if (length + SPARE > largest->room) {
            *floor = select_ranked(list, length, largest->kept);
            length = append_above(list, 0, list, length, *floor);
        }
    }
    largest->counts[stream] = (uint32_t)length;
}

float rs_largest_ranked(rs_largest *largest, size_t stream, size_t rank) {
    size_t length = largest->counts[stream];
    if (rank > length)
        return largest->floors[stream];
    return select_ranked(largest->values + stream * largest->room, length, rank);
}

#include "stats/excess/largest.h"

#include <gsl/gsl_statistics_float.h>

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
            *floor = gsl_stats_float_select(list, 1, length, length - largest->kept);
            length = append_above(list, 0, list, length, *floor);
        }
    }
    largest->counts[stream] = (uint32_t)length;
}

float rs_largest_ranked(rs_largest *largest, size_t stream, size_t rank) {
    size_t length = largest->counts[stream];
    if (rank > length)
        return largest->floors[stream];
    return gsl_stats_float_select(largest->values + stream * largest->room, 1, length,
                                  length - rank);
}

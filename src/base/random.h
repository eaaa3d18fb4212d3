/// Counter-based random streams: what a stream gives depends on its name, never on the thread.
#ifndef RS_BASE_RANDOM_H
#define RS_BASE_RANDOM_H

#include <stdint.h>

/// Keeps the streams of different stages apart. The values are part of what a seed means.
typedef enum {
    RS_STREAM_SIMULATE = 1,
    RS_STREAM_RISK = 2,
    RS_STREAM_COUNTING = 3,
    RS_STREAM_CLUSTER_FIT = 4,
    RS_STREAM_ENVELOPE = 5,
    RS_STREAM_ROUNDING = 14,
    RS_STREAM_CLUSTER_ERRORS = 20
} rs_stream;

typedef struct {
    uint64_t seed, stream, item, counter;
    uint64_t ready[4];
    unsigned left;
} rs_random;

/// The stream for one `item`, such as one simulation. Costs nothing to make.
static inline rs_random rs_random_start(uint64_t seed, rs_stream stream, uint64_t item) {
    return (rs_random){.seed = seed, .stream = stream, .item = item};
}

void rs_random_refill(rs_random *random);

static inline uint64_t rs_random_bits(rs_random *random) {
    if (random->left == 0)
        rs_random_refill(random);
    return random->ready[--random->left];
}

/// Uniform on [0, 1).
static inline double rs_random_uniform(rs_random *random) {
    return (double)(rs_random_bits(random) >> 11) * 0x1p-53;
}

/// SplitMix64 (Steele, Lea and Flood 2014), for inner loops: it fits in a register, and a number
/// takes a fifth of a stream's time.
typedef struct {
    uint64_t state;
} rs_quick_random;

static inline rs_quick_random rs_quick_random_from(rs_random *random) {
    return (rs_quick_random){rs_random_bits(random)};
}

/// Uniform on [0, 1).
static inline double rs_quick_uniform(rs_quick_random *random) {
    uint64_t bits = random->state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return (double)(int64_t)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

/// A Poisson count, for a mean below 2^31.
uint32_t rs_random_poisson(rs_random *random, double mean);

#endif

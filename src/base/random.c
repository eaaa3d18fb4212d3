#include "base/random.h"

#include <Random123/philox.h>
#include <gsl/gsl_randist.h>
#include <string.h>

void rs_random_refill(rs_random *random) {
    philox4x64_ctr_t counter = {{random->counter++, random->item, 0, 0}};
    philox4x64_key_t key = {{random->seed, random->stream}};
    philox4x64_ctr_t block = philox4x64_R(10, counter, key);
    memcpy(random->ready, block.v, sizeof random->ready);
    random->left = 4;
}

static unsigned long next_integer(void *state) {
    return (uint32_t)(rs_random_bits(state) >> 32);
}

static double next_uniform(void *state) {
    return rs_random_uniform(state);
}

uint32_t rs_random_poisson(rs_random *random, double mean) {
    // Lets GSL's distributions draw from our stream.
    static const gsl_rng_type philox = {
        .name = "philox", .max = UINT32_MAX, .get = next_integer, .get_double = next_uniform};
    gsl_rng source = {.type = &philox, .state = random};
    return gsl_ran_poisson(&source, mean);
}

/// What every fuzz target includes.
#ifndef RS_TESTS_FUZZ_FUZZ_H
#define RS_TESTS_FUZZ_FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/// libFuzzer calls it with each input, and replay.c with each seed.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/// Stops at a property that must hold for any input.
#define REQUIRE(condition) require((condition), #condition)

static inline void require(int holds, const char *condition) {
    if (holds)
        return;
    (void)fprintf(stderr, "does not hold: %s\n", condition);
    abort();
}

#endif

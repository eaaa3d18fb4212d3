/// What every cmocka test includes.
#ifndef RS_TESTS_UNIT_H
#define RS_TESTS_UNIT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/// Declares a test that needs no state.
#define TEST(name) static void name(void **state __attribute__((unused)))

/// Unlike cmocka's own, this compares doubles and fails on NaN.
#define assert_near(actual, expected, tolerance)                                                   \
    do {                                                                                           \
        double got_ = (actual), wanted_ = (expected);                                              \
        if (!(fabs(got_ - wanted_) <= (tolerance)))                                                \
            fail_msg("%s is %.15g, not %.15g", #actual, got_, wanted_);                            \
    } while (0)

#endif

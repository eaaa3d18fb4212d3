/// Sets the accidents' kernel intensity against that of patterns simulated from a null model.
#ifndef RS_STATS_EXCESS_INTENSITY_TEST_H
#define RS_STATS_EXCESS_INTENSITY_TEST_H

#include "stats/excess/envelope.h"
#include "stats/excess/process.h"
#include "stats/excess/smoother.h"

typedef struct {
    const rs_process *process;
    const rs_smoother *smoother;
    size_t location_count, simulations;
    double fdr;
} rs_intensity_test;

/// Fills `observed` and the envelope, per metre. The accidents take the same path through the
/// smoother as each simulated pattern, so its small errors cannot tilt the test.
rs_status rs_intensity_test_run(const rs_intensity_test *test, const rs_xy *accidents, size_t count,
                                float *observed, rs_envelope *envelope, rs_context *context);

#endif

/// ln Gamma for any thread. lgamma sets a global sign, and lgamma_r is not on every system.
#ifndef RS_RISK_GAMMA_H
#define RS_RISK_GAMMA_H

#include <math.h>

/// For x > 0, to about 1e-11: Stirling's series, after stepping x up to where it holds.
static inline double rs_log_gamma(double x) {
    const double large = 8, log_root_two_pi = 0.9189385332046728;
    double stepped = 1;
    while (x < large)
        stepped *= x++;
    double r = 1 / (x * x);
    double series = (1. / 12 - r * (1. / 360 - r * (1. / 1260 - r / 1680))) / x;
    return (x - 0.5) * log(x) - x + log_root_two_pi + series - log(stepped);
}

#endif

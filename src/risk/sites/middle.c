#include "risk/sites/middle.h"

/// A mass stands for a cell, so it fades out over that many metres, ending a little beyond the
/// reach.
static const double overreach = 3;
static const double rim = 12;
/// The share of the mass that a move by the whole reach must gain.
static const double price_of_moving = 0.05;

enum {
    STEPS = 4 ///< Points tried on the way to each mass.
};

RS_VECTORISED static double held_at(const rs_mass *masses, size_t count, rs_xy centre) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < count; i++) {
        double x = masses[i].point.x - centre.x, y = masses[i].point.y - centre.y;
        sum += masses[i].mass * rs_clamp(RS_SITE_REACH + overreach - sqrt(x * x + y * y), 0, rim);
    }
    return sum / rim;
}

rs_xy rs_middle_of(const rs_mass *masses, size_t count, rs_xy start, double leeway) {
    rs_xy best = start;
    double height = held_at(masses, count, start), price = price_of_moving * height / RS_SITE_REACH;
    for (size_t i = 0; i < count; i++) {
        double distance = rs_xy_distance(masses[i].point, start);
        double way = rs_min(distance - (RS_SITE_REACH + overreach - rim), leeway);
        for (int step = 1; step <= STEPS && way > 0; step++) {
            double moved = way * step / STEPS;
            rs_xy trial = rs_xy_between(start, masses[i].point, moved / distance);
            double there = held_at(masses, count, trial) - price * moved;
            if (there > height) {
                height = there;
                best = trial;
            }
        }
    }
    return best;
}

/// Points, small arithmetic, and what inner loops need to vectorise.
#ifndef RS_BASE_NUMERIC_H
#define RS_BASE_NUMERIC_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/// "No such index."
#define RS_NONE UINT32_MAX

/// Compiles a function for several vector widths and picks one when the program starts. Put it on
/// a static function that holds the inner loop, not on one that opens a parallel region.
#if !defined(__x86_64__) || !defined(__GLIBC__) || defined(__clang__)
#define RS_VECTORISED
#elif __GNUC__ >= 12
#define RS_VECTORISED __attribute__((target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
#else // GCC 11 cannot pick by those levels.
#define RS_VECTORISED __attribute__((target_clones("default", "avx2")))
#endif

/// For helpers of an RS_VECTORISED function, which would otherwise stay narrow.
#define RS_INLINE static inline __attribute__((always_inline))

typedef struct {
    double x, y;
} rs_xy;

typedef struct {
    rs_xy low, high;
} rs_box;

// Unlike fmin and fmax, these are one instruction.
RS_INLINE double rs_min(double a, double b) {
    return a < b ? a : b;
}

RS_INLINE double rs_max(double a, double b) {
    return a > b ? a : b;
}

RS_INLINE double rs_clamp(double value, double low, double high) {
    return rs_min(rs_max(value, low), high);
}

RS_INLINE double rs_xy_distance2(rs_xy a, rs_xy b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

RS_INLINE double rs_xy_distance(rs_xy a, rs_xy b) {
    return sqrt(rs_xy_distance2(a, b));
}

RS_INLINE bool rs_xy_equal(rs_xy a, rs_xy b) {
    return a.x == b.x && a.y == b.y;
}

/// West to east, then south to north.
RS_INLINE bool rs_xy_before(rs_xy a, rs_xy b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

/// The point a share `t` of the way from `a` to `b`; exactly `b` at 1.
RS_INLINE rs_xy rs_xy_between(rs_xy a, rs_xy b, double t) {
    return t >= 1 ? b : (rs_xy){a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t};
}

/// The share of the way from `a` to `b`, 0 to 1, at which the segment is nearest to `point`.
RS_INLINE double rs_xy_project(rs_xy a, rs_xy b, rs_xy point) {
    double length2 = rs_xy_distance2(a, b);
    double dot = (point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y);
    return length2 > 0 ? rs_clamp(dot / length2, 0, 1) : 0;
}

RS_INLINE rs_box rs_box_empty(void) {
    return (rs_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

RS_INLINE rs_box rs_box_add(rs_box box, rs_xy point) {
    return (rs_box){{rs_min(box.low.x, point.x), rs_min(box.low.y, point.y)},
                    {rs_max(box.high.x, point.x), rs_max(box.high.y, point.y)}};
}

RS_INLINE rs_box rs_box_of(const rs_xy *points, size_t count) {
    rs_box box = rs_box_empty();
    for (size_t i = 0; i < count; i++)
        box = rs_box_add(box, points[i]);
    return box;
}

RS_INLINE bool rs_box_meets(rs_box a, rs_box b) {
    return (a.low.x <= b.high.x) & (b.low.x <= a.high.x) & (a.low.y <= b.high.y) &
           (b.low.y <= a.high.y);
}

RS_INLINE rs_box rs_box_widen(rs_box box, double margin) {
    return (rs_box){{box.low.x - margin, box.low.y - margin},
                    {box.high.x + margin, box.high.y + margin}};
}

/// Scales `values` to add up to `total`, unless all are 0.
static inline void rs_scale_to(double *values, size_t count, double total) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    double factor = sum > 0 ? total / sum : 1;
    for (size_t i = 0; i < count; i++)
        values[i] *= factor;
}

/// exp(x) to a relative 1e-14, for x clamped to -700..700. Unlike libm's, it vectorises.
RS_INLINE double rs_exp(double x) {
    const double shifter = 0x1.8p52; // Adding it leaves the nearest integer in the low bits.
    x = rs_clamp(x, -700, 700);
    double shifted = x * M_LOG2E + shifter;
    double n = shifted - shifter;
    double r = x - n * 0x1.62e42feep-1 - n * 0x1.a39ef35793c76p-33; // ln 2 in two parts
    double r2 = r * r, r4 = r2 * r2;
    double low = 1 + r + r2 * (1. / 2 + r * (1. / 6));
    double middle = 1. / 24 + r * (1. / 120) + r2 * (1. / 720 + r * (1. / 5040));
    double high = 1. / 40320 + r * (1. / 362880) + r2 * (1. / 3628800 + r * (1. / 39916800));
    uint64_t bits;
    memcpy(&bits, &shifted, sizeof bits);
    bits = (bits + 1023) << 52;
    double power;
    memcpy(&power, &bits, sizeof power);
    return (low + r4 * (middle + r4 * high)) * power;
}

#endif

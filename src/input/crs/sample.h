/// A few points that stand for many, whatever their order.
#ifndef RS_INPUT_CRS_SAMPLE_H
#define RS_INPUT_CRS_SAMPLE_H

#include "base/numeric.h"

enum {
    RS_SAMPLE_SIZE = 200
};

/// A zeroed sample is empty. It keeps the distinct finite points with the smallest hashes.
typedef struct {
    rs_xy points[RS_SAMPLE_SIZE];
    uint64_t hashes[RS_SAMPLE_SIZE];
    size_t count;
} rs_sample;

void rs_sample_add(rs_sample *sample, const rs_xy *points, size_t count);

/// Whether most of its points are in the range of longitude and latitude.
bool rs_sample_could_be_degrees(const rs_sample *sample);

/// The value below which a `share` of them lie. Sorts the `count` > 0 values.
double rs_quantile(double *values, size_t count, double share);

/// The box of the points but for the outermost `share` on each side.
rs_box rs_sample_box(const rs_sample *sample, double share);

/// Drops the points that lie over 1,000 km from the rest, and far for data of their spread. Returns
/// the box within which a point is no stray.
rs_box rs_sample_drop_strays(rs_sample *sample, bool degrees);

#endif

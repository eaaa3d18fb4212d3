#include "input/crs/sample.h"

#include <stdlib.h>

#include "base/sort.h"
#include "input/crs/frame.h"

void rs_sample_add(rs_sample *sample, const rs_xy *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint64_t hash = rs_xy_hash(points[i]);
        bool full = sample->count == RS_SAMPLE_SIZE;
        if ((full && hash >= sample->hashes[RS_SAMPLE_SIZE - 1]) || !rs_xy_finite(points[i]))
            continue;
        size_t at = sample->count;
        while (at > 0 && sample->hashes[at - 1] > hash)
            at--;
        if (at > 0 && sample->hashes[at - 1] == hash)
            continue;
        sample->count += !full;
        for (size_t later = sample->count - 1; later > at; later--) {
            sample->hashes[later] = sample->hashes[later - 1];
            sample->points[later] = sample->points[later - 1];
        }
        sample->hashes[at] = hash;
        sample->points[at] = points[i];
    }
}

bool rs_sample_could_be_degrees(const rs_sample *sample) {
    size_t in_range = 0;
    for (size_t i = 0; i < sample->count; i++)
        in_range += rs_could_be_degrees(sample->points[i]);
    return 2 * in_range > sample->count;
}

static int compare_reals(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

double rs_quantile(double *values, size_t count, double share) {
    qsort(values, count, sizeof *values, compare_reals);
    return values[lround(share * (double)(count - 1))];
}

rs_box rs_sample_box(const rs_sample *sample, double share) {
    double x[RS_SAMPLE_SIZE], y[RS_SAMPLE_SIZE];
    size_t count = sample->count;
    if (count == 0)
        return rs_box_empty();
    for (size_t i = 0; i < count; i++)
        x[i] = sample->points[i].x, y[i] = sample->points[i].y;
    return (rs_box){{rs_quantile(x, count, share), rs_quantile(y, count, share)},
                    {rs_quantile(x, count, 1 - share), rs_quantile(y, count, 1 - share)}};
}

rs_box rs_sample_drop_strays(rs_sample *sample, bool degrees) {
    const double widths = 10, least_margin = degrees ? 9 : 1e6;
    rs_box box = rs_sample_box(sample, 0.25);
    box = rs_box_widen(box, rs_max(least_margin, widths * rs_xy_distance(box.low, box.high)));
    rs_sample kept = {0};
    for (size_t i = 0; i < sample->count; i++)
        rs_sample_add(&kept, &sample->points[i], rs_box_holds(box, sample->points[i]));
    if (kept.count == 0)
        return rs_sample_box(sample, 0);
    *sample = kept;
    return box;
}

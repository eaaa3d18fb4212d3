#include "api/arrays.h"

#include "stats/classify.h"

enum {
    MOST_ITEMS = 200000000
};

static bool is_usable(rs_xy point) {
    return fabs(point.x) < 1e12 && fabs(point.y) < 1e12;
}

static rs_status load_segments(rs_job *job, const double *segments, size_t count) {
    rs_lines *lines = &job->data.roads.lines;
    for (uint32_t i = 0; i < count; i++, segments += 4) {
        rs_xy from = {segments[0], segments[1]}, to = {segments[2], segments[3]};
        if (!is_usable(from) || !is_usable(to))
            return rs_fail(job->context, RS_ERROR_DATA,
                           "segments[%u] has a coordinate that is no place. Leave it out.", i);
        rs_lines_add_segment(lines, from, to, i);
    }
    if (lines->pool.failed)
        return rs_fail_memory(job->context);
    if (lines->count == 0 && job->options->metric != RS_METRIC_PLANAR)
        return rs_fail(job->context, RS_ERROR_USAGE,
                       "there are no segments. Only the planar metric works without roads.");
    return RS_OK;
}

rs_status rs_job_load_arrays(rs_job *job, const double *segments, size_t segment_count,
                             const double *points, size_t point_count) {
    if (segment_count > MOST_ITEMS || point_count > MOST_ITEMS)
        return rs_fail(job->context, RS_ERROR_DATA,
                       "more than %s segments or points. Classify a smaller area.",
                       rs_grouped(MOST_ITEMS).text);
    RS_TRY(load_segments(job, segments, segment_count));
    rs_accidents *accidents = &job->data.accidents;
    accidents->statuses = RS_NEW(&accidents->pool, uint8_t, point_count);
    accidents->points = RS_NEW(&accidents->pool, rs_xy, point_count);
    if (accidents->pool.failed)
        return rs_fail_memory(job->context);
    accidents->count = point_count;
    for (size_t i = 0; i < point_count; i++) {
        accidents->points[i] = (rs_xy){points[2 * i], points[2 * i + 1]};
        accidents->statuses[i] =
            is_usable(accidents->points[i]) ? RS_ROW_OK : RS_ROW_BAD_COORDINATES;
    }
    return RS_OK;
}

void rs_job_copy_scores(const rs_job *job, double *scores) {
    for (size_t row = 0; row < job->data.accidents.count; row++) {
        uint32_t used = job->used_of_row[row];
        const rs_label *label = used == RS_NONE ? NULL : &job->classes->labels[used];
        scores[row] = label && label->classified ? label->score : (double)NAN;
    }
}

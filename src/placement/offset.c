// The shift s that brings the accidents p onto the roads minimises the sum of rho(d(p + s)), with d
// the distance to the nearest street and rho Cauchy's loss. Descent starts from no shift, and from
// the shift that gets most votes. It is fitted on half of a sample, and tested on the other half.
#include "placement/offset.h"

#include <gsl/gsl_statistics_double.h>
#include <stdio.h>

#include "reading/findings.h"

enum {
    MOST_SAMPLED = 600,
    FEWEST_SAMPLED = 30,
    STEPS = 24,
    BINS = 201 ///< A side of the grid of shifts.
};

static const double farthest = 600;    // Metres: more than the shift between most datums.
static const double reach = 60;        // Metres: a point this far from a road says nothing.
static const double least_shift = 4;   // Metres: less is within a carriageway.
static const double least_warned = 12; // Metres: less leaves an accident at its own site.
static const double least_gain = 0.65; // The median distance must fall to this share,
static const double least_z = 3.5;     // and a sign test must reach this many deviations.

typedef struct {
    const rs_atlas *atlas;
    rs_xy points[MOST_SAMPLED]; ///< The even ones fit, and the odd ones test.
    size_t count;
    uint32_t first_row;
} sample;

static double distance_at(const sample *self, size_t i, rs_xy shift) {
    rs_xy point = {self->points[i].x + shift.x, self->points[i].y + shift.y};
    return rs_min(rs_nearest_street(self->atlas, point, reach).distance, reach);
}

static double median_distance(const sample *self, size_t first, rs_xy shift) {
    double distances[MOST_SAMPLED];
    size_t count = 0;
    for (size_t i = first; i < self->count; i += 2)
        distances[count++] = distance_at(self, i, shift);
    return gsl_stats_select(distances, 1, count, count / 2);
}

/// Gauss-Newton steps across each point's road. The ridge holds still a direction that no road
/// fixes.
static rs_xy descend(const sample *self, rs_xy shift, double scale) {
    const double ridge = 1, finest = 5;
    for (int step = 0; step < STEPS; step++) {
        double xx = ridge, xy = 0, yy = ridge;
        rs_xy pull = {0};
        for (size_t i = 0; i < self->count; i += 2) {
            rs_xy point = {self->points[i].x + shift.x, self->points[i].y + shift.y};
            rs_foot foot = rs_nearest_street(self->atlas, point, reach);
            if (foot.edge == RS_NONE || foot.distance == 0)
                continue;
            rs_xy on = rs_foot_point(self->atlas->graph, foot);
            rs_xy way = {(on.x - point.x) / foot.distance, (on.y - point.y) / foot.distance};
            double weight = 1 / (1 + foot.distance * foot.distance / (scale * scale));
            xx += weight * way.x * way.x, xy += weight * way.x * way.y,
                yy += weight * way.y * way.y;
            pull.x += weight * foot.distance * way.x, pull.y += weight * foot.distance * way.y;
        }
        shift.x += (yy * pull.x - xy * pull.y) / (xx * yy - xy * xy);
        shift.y += (xx * pull.y - xy * pull.x) / (xx * yy - xy * xy);
        scale = rs_max(finest, 0.8 * scale);
    }
    return shift;
}

typedef struct {
    const rs_atlas *atlas;
    rs_xy point;
    uint16_t voter;
    uint16_t votes[BINS * BINS], last_voters[BINS * BINS];
} ballot;

static double bin_width(void) {
    return 2 * farthest / (BINS - 1);
}

/// A point votes once for each shift that would put it on a road.
static void vote(void *data, uint32_t edge, uint32_t segment) {
    (void)edge;
    ballot *self = data;
    const rs_xy *ends = self->atlas->graph->points + segment;
    double length = rs_xy_distance(ends[0], ends[1]);
    double nearest = length * rs_xy_project(ends[0], ends[1], self->point);
    double start = rs_max(0, nearest - 2 * farthest), end = rs_min(length, nearest + 2 * farthest);
    int steps =
        rs_atlas_is_minor(self->atlas, segment) ? 0 : (int)(2 * (end - start) / bin_width()) + 1;
    for (int step = 0; step < steps; step++) {
        rs_xy on = rs_xy_between(ends[0], ends[1], (start + (end - start) * step / steps) / length);
        double x = (on.x - self->point.x + farthest) / bin_width() + 0.5;
        double y = (on.y - self->point.y + farthest) / bin_width() + 0.5;
        if (!(x >= 0 && x < BINS && y >= 0 && y < BINS))
            continue;
        size_t bin = (size_t)y * BINS + (size_t)x;
        self->votes[bin] = (uint16_t)(self->votes[bin] + (self->last_voters[bin] != self->voter));
        self->last_voters[bin] = self->voter;
    }
}

/// In a regular town a shift by a whole block fits nearly as well, so a longer one needs more
/// votes.
static rs_xy elect(const sample *self, ballot *box) {
    const double handicap = 0.2;
    for (size_t i = 0; i < self->count; i += 2) {
        box->point = self->points[i];
        box->voter++;
        rs_segment_index_query(&self->atlas->index,
                               rs_box_widen((rs_box){box->point, box->point}, farthest), vote, box);
    }
    rs_xy best = {0};
    double most = 0;
    for (size_t y = 0; y + 1 < BINS; y++) {
        for (size_t x = 0; x + 1 < BINS; x++) {
            const uint16_t *at = box->votes + y * BINS + x;
            rs_xy shift = {((double)x + 0.5) * bin_width() - farthest,
                           ((double)y + 0.5) * bin_width() - farthest};
            double votes = (at[0] + at[1] + at[BINS] + at[BINS + 1]) *
                           (1 - handicap * hypot(shift.x, shift.y) / farthest);
            if (votes > most)
                most = votes, best = shift;
        }
    }
    return best;
}

static bool passes_sign_test(const sample *self, rs_xy shift) {
    double balance = 0, changed = 0;
    for (size_t i = 1; i < self->count; i += 2) {
        double gain = distance_at(self, i, (rs_xy){0}) - distance_at(self, i, shift);
        balance += (gain > 0) - (gain < 0);
        changed += gain != 0;
    }
    return balance >= least_z * sqrt(changed);
}

/// Distinct points of one file that have roads about them, in an order that is as good as random.
static void take_sample(const rs_accidents *accidents, const rs_keyed *rows, size_t count,
                        size_t first_row, size_t end_row, sample *self) {
    uint64_t last = 0;
    self->count = 0;
    for (size_t i = 0; i < count && self->count < MOST_SAMPLED; i++) {
        uint32_t row = rows[i].index;
        if (row < first_row || row >= end_row || rows[i].key == last ||
            rs_is_coarse(accidents, row))
            continue;
        last = rows[i].key;
        if (rs_nearest_street(self->atlas, accidents->points[row], farthest / 2).edge == RS_NONE)
            continue;
        self->first_row = self->count ? self->first_row : row;
        self->points[self->count++] = accidents->points[row];
    }
}

/// Leaves `shift` 0 when there is none to speak of. False when out of memory.
static bool find_shift(const sample *self, rs_xy *shift) {
    RS_SCRATCH(scratch);
    const rs_xy none = {0};
    if (self->count < FEWEST_SAMPLED || median_distance(self, 0, none) < least_shift / 2)
        return true;
    ballot *box = RS_NEW(&scratch, ballot, 1);
    if (!box)
        return false;
    box->atlas = self->atlas;
    rs_xy near = descend(self, none, reach / 2), far = descend(self, elect(self, box), bin_width());
    rs_xy best =
        median_distance(self, 0, far) < least_gain * median_distance(self, 0, near) ? far : near;
    if (hypot(best.x, best.y) >= least_shift && passes_sign_test(self, best) &&
        median_distance(self, 1, best) <= least_gain * median_distance(self, 1, none))
        *shift = best;
    return true;
}

static rs_phrase direction_of(rs_xy off) {
    rs_phrase words;
    (void)snprintf(words.text, sizeof words.text, "%.0f m %s and %.0f m %s", fabs(off.x),
                   off.x < 0 ? "west" : "east", fabs(off.y), off.y < 0 ? "south" : "north");
    return words;
}

static rs_status report_shift(const rs_snapping *snapping, const char *path,
                              const rs_offset *offset, const rs_crs *working) {
    const rs_work *work = snapping->work;
    rs_xy off = {-offset->shift.x, -offset->shift.y};

    rs_summary_set(work->summary, "offset_east", rs_real(rint(off.x)));
    rs_summary_set(work->summary, "offset_north", rs_real(rint(off.y)));
    if (hypot(off.x, off.y) < least_warned) {
        rs_report_finding(
            work->summary,
            "%s: the accidents tend to lie %s of the roads, which is too little to matter.", path,
            direction_of(off).text);
        return RS_OK;
    }
    rs_explanation crs = {0};
    RS_TRY(rs_explain_offset(offset, working, &crs, work->context));
    RS_SCOPED(rs_buffer_free) rs_buffer advice = {0};
    if (*crs.code.text) {
        rs_summary_set(work->summary, "offset_crs", rs_text(crs.code.text));
        rs_buffer_print(&advice, "%s would explain it: try --accidents-crs %s.", crs.name.text,
                        crs.code.text);
    } else {
        rs_buffer_print(&advice, "No CRS that we know explains it. Check the datum of the "
                                 "accidents and of the roads.");
    }
    if (advice.pool.failed)
        return rs_fail_memory(work->context);
    return rs_warn(work->context,
                   "%s: the accidents have a systematic offset of %.0f m from the roads: they are "
                   "shifted %s.\n  %s",
                   path, hypot(off.x, off.y), direction_of(off).text, rs_buffer_text(&advice));
}

rs_status rs_report_offset(const rs_snapping *snapping, const rs_crs *working) {
    RS_SCRATCH(scratch);
    const rs_accidents *accidents = snapping->accidents;
    rs_context *context = snapping->work->context;
    sample self = {.atlas = snapping->atlas};
    rs_keyed *rows = NULL;
    size_t count = 0, first = 0;
    if (!rs_list_by_point(accidents, &scratch, &rows, &count))
        return rs_fail_memory(context);
    for (size_t file = 0; file < accidents->file_count;
         first += accidents->files[file++].row_count) {
        take_sample(accidents, rows, count, first, first + accidents->files[file].row_count, &self);
        rs_offset offset = {
            accidents->stated_points[self.first_row], accidents->points[self.first_row], {0, 0}};
        if (!find_shift(&self, &offset.shift))
            return rs_fail_memory(context);
        RS_TRY(rs_segment_index_status(&snapping->atlas->index, context));
        if (!rs_xy_equal(offset.shift, (rs_xy){0}))
            RS_TRY(report_shift(snapping, accidents->files[file].path, &offset, working));
    }
    return RS_OK;
}

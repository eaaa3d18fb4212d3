#include "input/crs/trial.h"

#include <stdlib.h>

#include "base/sort.h"

rs_xy rs_point_as_read(const rs_source *source, size_t choice, bool swapped, size_t row) {
    rs_xy point = source->choices.count == 0
                      ? source->points[row]
                      : rs_coordinates_read(&source->fields, &source->choices.items[choice], row);
    return swapped ? (rs_xy){point.y, point.x} : point;
}

bool rs_point_is_stated(rs_xy point) {
    return rs_xy_finite(point) && (point.x != 0 || point.y != 0);
}

rs_status rs_trial_start(rs_crs_trial *self, size_t most) {
    const rs_source *source = self->source;
    rs_pool *pool = &self->pool;
    self->count = 0;
    self->rows = RS_NEW(pool, size_t, most);
    self->points = RS_NEW(pool, rs_xy, most);
    self->xs = RS_NEW(pool, double, most);
    self->distances2 = RS_NEW(pool, double, most);
    if (pool->failed)
        return rs_fail_memory(self->context);
    // From each stretch of the file, the first row that has coordinates.
    size_t rows = source->fields.row_count, step = rows / most + 1;
    for (size_t row = 0; row < rows; row++) {
        bool stated = false;
        for (size_t choice = 0; !stated && (choice == 0 || choice < source->choices.count);
             choice++)
            stated = rs_point_is_stated(rs_point_as_read(source, choice, false, row));
        if (stated && rs_input_keeps(self->input, source->first_row + row)) {
            self->rows[self->count++] = row;
            row += step - 1 - row % step;
        }
    }
    return RS_OK;
}

void rs_trial_free(rs_crs_trial *self) {
    for (size_t i = 0; i < RS_COUNT(self->published); i++)
        rs_reference_free(&self->published[i]);
    rs_pool_free(&self->pool);
}

rs_sample rs_trial_sample(const rs_crs_trial *self, size_t choice) {
    rs_sample sample = {0};
    for (size_t i = 0; i < self->count; i++) {
        rs_xy point = rs_point_as_read(self->source, choice, false, self->rows[i]);
        rs_sample_add(&sample, &point, rs_point_is_stated(point));
    }
    return sample;
}

static int compare_points(const void *a, const void *b) {
    return rs_xy_before(*(const rs_xy *)b, *(const rs_xy *)a) -
           rs_xy_before(*(const rs_xy *)a, *(const rs_xy *)b);
}

/// Each point's squared distance to the nearest road within reach. The roads have no index yet,
/// so each looks up the few points in its strip.
static void measure_distances(const rs_crs_trial *self, size_t count) {
    const rs_lines *roads = self->frame->roads;
    qsort(self->points, count, sizeof *self->points, compare_points);
    for (size_t i = 0; i < count; i++)
        self->xs[i] = self->points[i].x, self->distances2[i] = INFINITY;
    for (size_t line = 0; count > 0 && line < roads->count; line++) {
        const rs_xy *first = roads->points + roads->items[line].first;
        size_t length = roads->items[line].count;
        rs_box box = rs_box_widen(rs_box_of(first, length), self->frame->reach);
        size_t i = rs_find_last_at_most(self->xs, count, box.low.x - 1e-6);
        for (; i < count && self->xs[i] <= box.high.x; i++) {
            rs_xy point = self->points[i];
            for (const rs_xy *at = first; rs_box_holds(box, point) && at + 1 < first + length;
                 at++) {
                rs_xy nearest = rs_xy_between(at[0], at[1], rs_xy_project(at[0], at[1], point));
                self->distances2[i] = rs_min(self->distances2[i], rs_xy_distance2(nearest, point));
            }
        }
    }
}

rs_status rs_trial_evaluate(const rs_crs_trial *self, rs_crs_reading *way) {
    rs_frame *frame = self->frame;
    for (size_t i = 0; i < self->count; i++) {
        self->points[way->valid] =
            rs_point_as_read(self->source, way->choice, way->swapped, self->rows[i]);
        way->valid += rs_point_is_stated(self->points[way->valid]);
    }
    RS_TRY(rs_frame_transform(frame, way->reference, frame->working, self->points, way->valid,
                              self->context));
    rs_box box = rs_box_widen(frame->box, frame->reach);
    for (size_t i = 0; i < way->valid; i++)
        if (rs_box_holds(box, self->points[i]))
            self->points[way->inside++] = self->points[i];
    measure_distances(self, way->inside);
    for (size_t i = 0; i < way->inside; i++) {
        double share = sqrt(self->distances2[i]) / frame->reach;
        way->near += share <= 1;
        way->on_line += share <= 0.2;
        way->score += share <= 1 ? 1 - share / 2 : 0;
    }
    return RS_OK;
}

bool rs_trial_stands_out(const rs_crs_reading *way) {
    return way->near > 0 && 2 * way->near >= way->inside &&
           (way->near >= RS_TELLING_ROWS || 2 * way->near >= way->valid);
}

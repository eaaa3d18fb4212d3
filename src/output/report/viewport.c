#include "output/report/viewport.h"

#define METRES_PER_DEGREE 111195.0

double rs_round_step(double value) {
    double power = pow(10, floor(log10(value)));
    return value >= 5 * power ? 5 * power : value >= 2 * power ? 2 * power : power;
}

static void set_scale_bar(const rs_viewport *frame, rs_record *map) {
    double metres = rs_round_step(frame->size.x * frame->metres_per_unit / 4);
    bool in_km = metres >= 1000;
    rs_record_set(map, "bar_width", rs_real(round(metres / frame->metres_per_unit)));
    rs_record_set(map, "bar_length", rs_real(in_km ? metres / 1000 : metres));
    rs_record_set(map, "bar_unit", rs_text(in_km ? "km" : "m"));
}

rs_viewport rs_viewport_fit(rs_box subject, const rs_viewport_plan *plan, rs_record *map) {
    rs_xy centre = rs_xy_between(subject.low, subject.high, 0.5), metres = {1, 1};
    if (rs_record_has(map, "degrees"))
        metres = (rs_xy){METRES_PER_DEGREE * cos(centre.y * M_PI / 180), METRES_PER_DEGREE};
    rs_xy span = {(subject.high.x - subject.low.x) * metres.x,
                  (subject.high.y - subject.low.y) * metres.y};
    double scale = rs_max(span.x / (plan->width - 2 * plan->margin),
                          span.y / (plan->most_height - 2 * plan->margin));
    scale = rs_max(scale, plan->least_metres / plan->width);
    if (!(scale > 0)) // One point.
        scale = 1;
    rs_xy size = {plan->width,
                  round(rs_max(span.y / scale + 2 * plan->margin, plan->least_height))};
    rs_xy half = {size.x * scale / metres.x / 2, size.y * scale / metres.y / 2};
    rs_viewport frame = {
        {{centre.x - half.x, centre.y - half.y}, {centre.x + half.x, centre.y + half.y}},
        size,
        scale};
    rs_record_set(map, "width", rs_real(size.x));
    rs_record_set(map, "height", rs_real(size.y));
    rs_record_set_box(map, frame.world);
    set_scale_bar(&frame, map);
    return frame;
}

void rs_viewport_trace(const rs_viewport *frame, const rs_shape *shape, rs_buffer *path) {
    const rs_xy *point = shape->points;
    for (size_t part = 0; part < shape->part_count; part++) {
        rs_xy last = {0, 0};
        for (size_t i = 0; i < shape->part_sizes[part]; i++) {
            rs_xy at = rs_viewport_place(frame, *point++);
            bool is_end = i == 0 || i + 1 == shape->part_sizes[part];
            if (!is_end && rs_xy_distance2(at, last) < 1)
                continue;
            // Whole numbers are shorter and quicker to write, and still finer than the print.
            rs_buffer_print(path, "%c%ld %ld", i ? 'L' : 'M', lround(at.x), lround(at.y));
            last = at;
        }
    }
}

void rs_record_set_place(rs_record *record, rs_xy place) {
    rs_record_set(record, "x", rs_real(round(10 * place.x) / 10));
    rs_record_set(record, "y", rs_real(round(10 * place.y) / 10));
}

void rs_record_take_text(rs_record *record, const char *name, rs_buffer *buffer) {
    if (record) {
        rs_record_set(record, name, rs_text(rs_text_copy(record->pool, rs_buffer_text(buffer))));
        record->pool->failed |= buffer->pool.failed;
    }
    rs_buffer_free(buffer);
    *buffer = (rs_buffer){0};
}

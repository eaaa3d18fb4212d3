#include "output/report/picture.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <png.h>
#include <stdlib.h>

#define PIXELS_PER_UNIT 3.0
#define LEAST_RADIUS 0.72 // Reaches a pixel's centre from anywhere.
#define LONGEST_STROKE 12.0

bool rs_picture_start(rs_picture *picture, const rs_viewport *frame, rs_pool *pool) {
    *picture = (rs_picture){.frame = frame,
                            .width = (int)(frame->size.x * PIXELS_PER_UNIT),
                            .height = (int)(frame->size.y * PIXELS_PER_UNIT)};
    rs_picture_pen(picture, "#ffffff", 0);
    picture->pixels = RS_NEW(pool, uint8_t, (size_t)picture->width * (size_t)picture->height);
    return picture->pixels != NULL;
}

rs_pen rs_picture_pen(rs_picture *picture, const char *colour, double width) {
    uint8_t ink = picture->ink_count < RS_MOST_INKS ? picture->ink_count++ : RS_MOST_INKS - 1;
    unsigned long rgb = strtoul(colour + 1, NULL, 16);
    for (int channel = 0; channel < 3; channel++)
        picture->palette[ink][channel] = (uint8_t)(rgb >> (16 - 8 * channel));
    return (rs_pen){ink, rs_max(width * PIXELS_PER_UNIT / 2, LEAST_RADIUS)};
}

/// Halves a long stroke until its box is tight, dropping what lies off the picture.
static void stroke(rs_picture *picture, rs_pen pen, rs_xy from, rs_xy to) {
    rs_box box = rs_box_widen(rs_box_add((rs_box){from, from}, to), pen.radius);
    if (!(box.high.x >= 0 && box.high.y >= 0 && box.low.x < picture->width &&
          box.low.y < picture->height))
        return;
    if (rs_xy_distance2(from, to) > LONGEST_STROKE * LONGEST_STROKE) {
        rs_xy middle = rs_xy_between(from, to, 0.5);
        stroke(picture, pen, from, middle);
        stroke(picture, pen, middle, to);
        return;
    }
    int right = (int)rs_min(box.high.x, picture->width - 1);
    int bottom = (int)rs_min(box.high.y, picture->height - 1);
    for (int y = (int)rs_max(box.low.y, 0); y <= bottom; y++)
        for (int x = (int)rs_max(box.low.x, 0); x <= right; x++) {
            uint8_t *pixel = &picture->pixels[y * picture->width + x];
            if (*pixel >= pen.ink)
                continue;
            rs_xy centre = {x + 0.5, y + 0.5};
            rs_xy nearest = rs_xy_between(from, to, rs_xy_project(from, to, centre));
            if (rs_xy_distance2(centre, nearest) <= pen.radius * pen.radius)
                *pixel = pen.ink;
        }
}

static rs_xy pixel_of(const rs_picture *picture, rs_xy point) {
    rs_xy at = rs_viewport_place(picture->frame, point);
    return (rs_xy){at.x * PIXELS_PER_UNIT, at.y * PIXELS_PER_UNIT};
}

void rs_picture_draw(rs_picture *picture, rs_pen pen, const rs_shape *shape) {
    const rs_xy *points = shape->points;
    for (size_t part = 0; part < shape->part_count; points += shape->part_sizes[part++]) {
        size_t count = shape->part_sizes[part];
        for (size_t i = count > 1; i < count; i++)
            stroke(picture, pen, pixel_of(picture, points[i ? i - 1 : 0]),
                   pixel_of(picture, points[i]));
    }
}

bool rs_picture_store(const rs_picture *picture, rs_record *record) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)picture->width,
                       .height = (png_uint_32)picture->height,
                       .format = PNG_FORMAT_RGB_COLORMAP,
                       .colormap_entries = picture->ink_count};
    RS_SCRATCH(scratch);
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    uint8_t *png = RS_NEW(&scratch, uint8_t, size);
    if (!png || !record ||
        !png_image_write_to_memory(&image, png, &size, 0, picture->pixels, 0, picture->palette))
        return false;
    char *text = CPLBase64Encode((int)size, png);
    rs_record_set(record, "png", rs_text(rs_text_copy(record->pool, text)));
    CPLFree(text);
    return !record->pool->failed;
}

/// A map drawn in pixels, so that its size does not grow with the number of roads.
#ifndef RS_OUTPUT_REPORT_PICTURE_H
#define RS_OUTPUT_REPORT_PICTURE_H

#include "output/report/viewport.h"

enum {
    RS_MOST_INKS = 16 ///< Four bits a pixel in the PNG.
};

/// A pixel holds the highest ink that touched it, so things may be drawn in any order. Edges are
/// hard, which packs well; the browser smooths them as it scales the picture down.
typedef struct {
    const rs_viewport *frame;
    int width, height;
    uint8_t *pixels;
    uint8_t palette[RS_MOST_INKS][3];
    uint8_t ink_count;
} rs_picture;

typedef struct {
    uint8_t ink;
    double radius; ///< In pixels.
} rs_pen;

/// Makes a white picture. Returns false when the pool fails.
bool rs_picture_start(rs_picture *picture, const rs_viewport *frame, rs_pool *pool);

/// A pen that draws over all earlier ones. `colour` is "#rrggbb" and `width` is in map units.
rs_pen rs_picture_pen(rs_picture *picture, const char *colour, double width);

/// Draws the points, lines or outlines of a shape.
void rs_picture_draw(rs_picture *picture, rs_pen pen, const rs_shape *shape);

/// Sets `png` to the picture in Base64. Returns false when out of memory.
bool rs_picture_store(const rs_picture *picture, rs_record *record);

#endif

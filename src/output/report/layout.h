/// Keeps the labels and symbols of a map off each other. Each is a disc, or a row of discs.
#ifndef RS_OUTPUT_REPORT_LAYOUT_H
#define RS_OUTPUT_REPORT_LAYOUT_H

#include "output/report/viewport.h"

enum {
    RS_MOST_DISCS = 1024
};

typedef struct {
    rs_xy centre;
    double radius;
} rs_disc;

/// A line of text, as all that lies within `radius` of a segment.
typedef struct {
    rs_xy start, end;
    double radius;
} rs_band;

typedef struct {
    rs_xy size;
    rs_disc taken[RS_MOST_DISCS];
    size_t count;
} rs_layout;

/// Empties it, but for the scale bar and the north arrow of furniture.html.
void rs_layout_start(rs_layout *layout, const rs_viewport *frame);

/// Whether the band is within the map, and clear of all that was taken.
bool rs_layout_is_free(const rs_layout *layout, rs_band band);
void rs_layout_take(rs_layout *layout, rs_band band);

/// Takes the free place nearest to `wanted`, at least `least` from it. False when there is none.
bool rs_layout_take_near(rs_layout *layout, rs_disc *wanted, double least);

/// What `text` covers when centred on `centre` and turned by `angle`, even in a wide font.
rs_band rs_text_band(const char *text, double font_size, rs_xy centre, double angle);

#endif

/// The ways in which numbers that do not lie on the roads might yet be their degrees.
#ifndef RS_INPUT_CRS_PACKINGS_H
#define RS_INPUT_CRS_PACKINGS_H

#include "input/text/angles.h"

enum {
    RS_MOST_PACKINGS = 8
};

/// Lists the packings that the digits allow and that put some of the points in `area`, a box of
/// degrees; the likeliest first. With `unsigned_too` it also tries the other hemispheres.
size_t rs_list_packings(const rs_xy *points, size_t count, rs_box area, bool unsigned_too,
                        rs_packing packings[RS_MOST_PACKINGS]);

#endif

#include "input/crs/packings.h"

#include "input/crs/frame.h"

enum {
    MOST_DIGITS = 15,
    /// Six tenths of decimal numbers pass for seconds, so this many in a row are no accident.
    TELLING_POINTS = 10
};

typedef struct {
    const rs_xy *points;
    size_t count;
    rs_box area;
    rs_packing *packings;
    size_t listed;
} search;

typedef struct {
    size_t valid, inside;
} outcome;

static outcome try_packing(const search *self, const rs_packing *packing) {
    outcome found = {0};
    for (size_t i = 0; i < self->count; i++) {
        rs_xy point = rs_unpack_point(self->points[i], packing);
        found.valid += rs_xy_finite(point);
        found.inside += rs_box_holds(self->area, point);
    }
    return found;
}

/// Returns whether nearly all the digits can be read so.
static bool consider(search *self, rs_packing packing) {
    outcome found = try_packing(self, &packing);
    bool possible = 20 * found.valid >= 19 * self->count;
    if (possible && found.inside > 0 && self->listed < RS_MOST_PACKINGS)
        self->packings[self->listed++] = packing;
    return possible && found.inside > 0;
}

static void consider_forms(search *self, rs_packing packing) {
    (void)consider(self, packing);
    for (packing.digits = 0; packing.digits <= MOST_DIGITS; packing.digits++) {
        packing.form = RS_PACKED_SECONDS;
        // 40.2413 may be 40°24'13", but only its digits can show that, and not a few of them.
        if (packing.digits == 0 && self->count < TELLING_POINTS)
            continue;
        if (consider(self, packing) && self->count >= TELLING_POINTS)
            continue;
        packing.form = RS_PACKED_MINUTES;
        if (packing.digits == 0)
            continue;
        (void)consider(self, packing);
        packing.form = RS_PACKED_SCALED;
        (void)consider(self, packing);
    }
}

size_t rs_list_packings(const rs_xy *points, size_t count, rs_box area, bool unsigned_too,
                        rs_packing packings[RS_MOST_PACKINGS]) {
    search self = {points, count, area, packings, 0};
    for (int signs = 0; signs < (unsigned_too ? 4 : 1); signs++)
        consider_forms(&self, (rs_packing){.west = signs & 1, .south = signs & 2});
    // Beside the equator or Greenwich, a number's size does not tell where its point was.
    rs_xy centre = rs_xy_between(area.low, area.high, 0.5);
    if (fabs(centre.x) > area.high.x - area.low.x && fabs(centre.y) > area.high.y - area.low.y)
        (void)consider(&self, (rs_packing){RS_PACKED_POINTLESS, .near = centre});
    return self.listed;
}

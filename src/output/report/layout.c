#include "output/report/layout.h"

#define SEARCH_STEP 3.0
#define SEARCH_REACH 120.0

void rs_layout_start(rs_layout *layout, const rs_viewport *frame) {
    rs_xy size = frame->size;
    layout->size = size;
    layout->count = 0;
    rs_layout_take(layout, (rs_band){{16, size.y - 18}, {16 + size.x / 4, size.y - 18}, 16});
    rs_layout_take(layout, (rs_band){{size.x - 20, 16}, {size.x - 20, 36}, 14});
}

static bool is_within(const rs_layout *layout, rs_xy at, double radius) {
    return at.x >= radius && at.y >= radius && at.x <= layout->size.x - radius &&
           at.y <= layout->size.y - radius;
}

static size_t disc_count(rs_band band) {
    return 1 + (size_t)ceil(rs_xy_distance(band.start, band.end) / band.radius);
}

bool rs_layout_is_free(const rs_layout *layout, rs_band band) {
    if (!is_within(layout, band.start, band.radius) || !is_within(layout, band.end, band.radius) ||
        layout->count + disc_count(band) > RS_MOST_DISCS)
        return false;
    for (const rs_disc *disc = layout->taken; disc < layout->taken + layout->count; disc++) {
        rs_xy nearest =
            rs_xy_between(band.start, band.end, rs_xy_project(band.start, band.end, disc->centre));
        double reach = band.radius + disc->radius;
        if (rs_xy_distance2(nearest, disc->centre) < reach * reach)
            return false;
    }
    return true;
}

void rs_layout_take(rs_layout *layout, rs_band band) {
    size_t count = disc_count(band);
    for (size_t i = 0; i < count && layout->count < RS_MOST_DISCS; i++) {
        double share = i ? (double)i / (double)(count - 1) : 0;
        layout->taken[layout->count++] =
            (rs_disc){rs_xy_between(band.start, band.end, share), band.radius};
    }
}

bool rs_layout_take_near(rs_layout *layout, rs_disc *wanted, double least) {
    for (int ring = 0; ring * SEARCH_STEP < SEARCH_REACH; ring++) {
        double distance = least + ring * SEARCH_STEP;
        int directions = distance > 0 ? 16 : 1;
        for (int i = 0; i < directions; i++) {
            double angle = 2 * M_PI * i / directions - M_PI / 4;
            rs_xy at = {wanted->centre.x + distance * cos(angle),
                        wanted->centre.y + distance * sin(angle)};
            rs_band band = {at, at, wanted->radius};
            if (rs_layout_is_free(layout, band)) {
                rs_layout_take(layout, band);
                wanted->centre = at;
                return true;
            }
        }
    }
    return false;
}

/// In ems, by the first byte of a character. Those of three bytes include the Chinese ones.
static double width_of(unsigned char byte) {
    if (byte >= 0x80)
        return byte < 0xC0 ? 0 : byte < 0xE0 ? 0.7 : 1;
    if (strchr("MWmw&<>=+@%", byte))
        return 0.98;
    return strchr(" .,'Iijl", byte) ? 0.32 : byte >= 'a' ? 0.6 : 0.71;
}

rs_band rs_text_band(const char *text, double font_size, rs_xy centre, double angle) {
    double reach = 0;
    for (; *text; text++)
        reach += width_of((unsigned char)*text) * font_size / 2;
    rs_xy half = {cos(angle) * reach, sin(angle) * reach};
    return (rs_band){{centre.x - half.x, centre.y - half.y},
                     {centre.x + half.x, centre.y + half.y},
                     0.7 * font_size};
}

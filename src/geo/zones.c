#include "geo/zones.h"

static unsigned char *put(unsigned char *at, const void *bytes, size_t size) {
    return (unsigned char *)memcpy(at, bytes, size) + size;
}

bool rs_zone_outline_box(rs_zones *zones, size_t index, rs_box box) {
    // A margin keeps the polygon valid around a single straight road or spot.
    double side = rs_max(box.high.x - box.low.x, box.high.y - box.low.y);
    box = rs_box_widen(box, side > 0 ? side / 100 : 1);
    const unsigned char byte_order = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
    const uint32_t multi_polygon[] = {6, 1}, polygon[] = {3, 1, 5}; // Type, then counts.
    const rs_xy ring[] = {
        box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low};
    size_t size = 2 + sizeof multi_polygon + sizeof polygon + sizeof ring;
    unsigned char *wkb = RS_NEW(&zones->pool, unsigned char, size);
    if (!wkb)
        return false;
    unsigned char *at = put(put(wkb, &byte_order, 1), multi_polygon, sizeof multi_polygon);
    put(put(put(at, &byte_order, 1), polygon, sizeof polygon), ring, sizeof ring);
    zones->items[index] = (rs_zone){zones->items[index].name, wkb, size, box};
    return true;
}

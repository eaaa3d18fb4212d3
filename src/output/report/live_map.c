#include "output/report/live_map.h"

#include "output/report/viewport.h"

#define EARTH_RADIUS 6378137.0
#define HIGHEST_LATITUDE 85.06 // Where Web Mercator ends.
#define FARTHEST 1e8           // Metres; keeps a step within an integer.
#define TOLERANCE 1.5          // Metres that a line may be simplified by.
// A transformation for each point would take longer than the analysis. Over a kilometre the
// linear one errs by a few decimetres.
#define METRES_OF_REACH 1000.0
#define DEGREES_OF_REACH 0.01

enum {
    MOST_BYTES = 5000000
};

static void move_anchor(rs_live_map *map, rs_xy point) {
    double reach = map->reach = map->globe->in_degrees ? DEGREES_OF_REACH : METRES_OF_REACH;
    rs_xy at[] = {point, {point.x + reach, point.y}, {point.x, point.y + reach}};
    bool placed = rs_reprojection_apply(&map->globe->to_degrees, at, RS_COUNT(at));
    double longitude = at[0].x;
    for (rs_xy *one = at; one < at + RS_COUNT(at); one++) {
        double east = longitude + remainder(one->x - longitude, 360);
        *one = placed && fabs(one->y) < HIGHEST_LATITUDE
                   ? (rs_xy){EARTH_RADIUS * east * M_PI / 180,
                             EARTH_RADIUS * atanh(sin(one->y * M_PI / 180))}
                   : (rs_xy){NAN, NAN};
    }
    map->anchor = point;
    map->image = at[0];
    map->per_east = (rs_xy){(at[1].x - at[0].x) / reach, (at[1].y - at[0].y) / reach};
    map->per_north = (rs_xy){(at[2].x - at[0].x) / reach, (at[2].y - at[0].y) / reach};
}

rs_xy rs_live_map_place(rs_live_map *map, rs_xy point) {
    if (!map->globe->known)
        return (rs_xy){rint(point.x - map->origin.x), rint(point.y - map->origin.y)};
    if (!(rs_xy_distance2(point, map->anchor) < map->reach * map->reach))
        move_anchor(map, point);
    double east = point.x - map->anchor.x, north = point.y - map->anchor.y;
    return (rs_xy){rint(map->image.x + east * map->per_east.x + north * map->per_north.x),
                   rint(map->image.y + east * map->per_east.y + north * map->per_north.y)};
}

static size_t spell(uint32_t number, char *text) {
    size_t length = 0;
    for (; number >= 32; number >>= 5)
        text[length++] = (char)('?' + 32 + (number & 31));
    text[length++] = (char)('?' + number);
    return length;
}

static uint32_t with_sign(double step) {
    return (uint32_t)(step < 0 ? -2 * step - 1 : 2 * step);
}

static void write_step(rs_live_layer *layer, bool lifted) {
    if (!lifted && rs_xy_equal(layer->pen, layer->written))
        return;
    char text[16];
    size_t length = spell(2 * with_sign(layer->pen.x - layer->written.x) + lifted, text);
    length += spell(with_sign(layer->pen.y - layer->written.y), text + length);
    rs_buffer_append(&layer->steps, text, length);
    layer->written = layer->pen;
    layer->strayed = 0;
}

static void jump_to(rs_live_layer *layer, rs_xy at) {
    write_step(layer, false);
    layer->pen = at;
    write_step(layer, true);
}

static void draw_to(rs_live_layer *layer, rs_xy at) {
    double share = rs_xy_project(layer->written, at, layer->pen);
    layer->strayed += rs_xy_distance(rs_xy_between(layer->written, at, share), layer->pen);
    if (layer->strayed > TOLERANCE)
        write_step(layer, false);
    layer->pen = at;
}

static void keep_small(rs_live_map *map) {
    rs_live_layer *largest = map->layers;
    size_t bytes = 0;
    for (rs_live_layer *layer = map->layers; layer < map->layers + RS_MOST_LIVE_LAYERS; layer++) {
        bytes += layer->steps.length;
        largest = layer->steps.length > largest->steps.length ? layer : largest;
    }
    if (bytes > MOST_BYTES) {
        rs_buffer_free(&largest->steps);
        *largest = (rs_live_layer){.record = largest->record, .dropped = true};
    }
}

void rs_live_map_add(rs_live_map *map, size_t which, const rs_shape *shape) {
    rs_live_layer *layer = &map->layers[which];
    if (!layer->record || layer->dropped)
        return;
    const rs_xy *point = shape->points;
    for (size_t part = 0; part < shape->part_count; part++)
        for (size_t i = 0; i < shape->part_sizes[part]; i++) {
            rs_xy at = rs_live_map_place(map, *point++);
            if (!(fabs(at.x) < FARTHEST && fabs(at.y) < FARTHEST))
                return;
            // A road's pieces follow each other, and so make one line.
            bool goes_on = shape->point_count > 1 && layer->steps.length > 0 &&
                           (i > 0 || rs_xy_equal(at, layer->pen));
            (goes_on ? draw_to : jump_to)(layer, at);
        }
    keep_small(map);
}

void rs_live_map_store(rs_live_map *map, rs_record *city) {
    for (rs_live_layer *layer = map->layers; layer < map->layers + RS_MOST_LIVE_LAYERS; layer++) {
        write_step(layer, false);
        rs_record_take_text(layer->record, "steps", &layer->steps);
        if (layer->dropped)
            rs_record_set(city, "is_thinned", rs_integer(true));
    }
}

void rs_live_map_free(rs_live_map *map) {
    for (size_t i = 0; i < RS_MOST_LIVE_LAYERS; i++)
        rs_buffer_free(&map->layers[i].steps);
}

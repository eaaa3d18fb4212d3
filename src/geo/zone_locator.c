#include "geo/zone_locator.h"

typedef struct rs_zone_shape {
    GEOSGeometry *geometry;
    const GEOSPreparedGeometry *prepared;
    double area;
} shape;

static void load_shape(rs_zone_locator *locator, uint32_t zone) {
    const rs_zone *source = &locator->zones->items[zone];
    GEOSContextHandle_t geos = locator->geos.handle;
    shape *s = &locator->shapes[zone];
    if (!source->wkb)
        return;
    s->geometry = GEOSGeomFromWKB_buf_r(geos, source->wkb, source->wkb_size);
    s->prepared = s->geometry ? GEOSPrepare_r(geos, s->geometry) : NULL;
    if (!s->prepared || !GEOSArea_r(geos, s->geometry, &s->area))
        locator->geos.failed = true;
    else if (s->area > 0)
        rs_geos_insert(&locator->geos, locator->tree, source->box, s);
}

rs_status rs_zone_locator_build(const rs_zones *zones, rs_zone_locator *locator,
                                rs_context *context) {
    *locator = (rs_zone_locator){.zones = zones};
    rs_geos_start(&locator->geos);
    RS_TRY(rs_geos_status(&locator->geos, context));
    locator->shapes = RS_NEW(&locator->pool, shape, zones->count);
    locator->tree = GEOSSTRtree_create_r(locator->geos.handle, 10);
    if (!locator->shapes || !locator->tree)
        return rs_fail_memory(context);
    while (locator->outside < zones->count)
        load_shape(locator, locator->outside++);
    return rs_geos_status(&locator->geos, context);
}

void rs_zone_locator_free(rs_zone_locator *locator) {
    GEOSContextHandle_t geos = locator->geos.handle;
    if (locator->tree)
        GEOSSTRtree_destroy_r(geos, locator->tree);
    for (uint32_t zone = 0; zone < locator->outside; zone++) {
        if (locator->shapes[zone].prepared)
            GEOSPreparedGeom_destroy_r(geos, locator->shapes[zone].prepared);
        if (locator->shapes[zone].geometry)
            GEOSGeom_destroy_r(geos, locator->shapes[zone].geometry);
    }
    rs_geos_stop(&locator->geos);
    rs_pool_free(&locator->pool);
    *locator = (rs_zone_locator){0};
}

uint32_t rs_zone_locator_prefer(const rs_zone_locator *locator, uint32_t a, uint32_t b) {
    if (a == locator->outside || b == locator->outside)
        return a < b ? a : b;
    // An enclave drawn over a larger zone keeps its roads, whatever the order of the rows.
    double area_a = locator->shapes[a].area, area_b = locator->shapes[b].area;
    if (area_a != area_b)
        return area_a < area_b ? a : b;
    return strcmp(locator->zones->items[a].name, locator->zones->items[b].name) <= 0 ? a : b;
}

typedef struct {
    rs_zone_locator *locator;
    const GEOSGeometry *point;
    uint32_t zone;
} claim;

static void try_shape(void *item, void *data) {
    const shape *s = item;
    claim *c = data;
    uint32_t zone = (uint32_t)(s - c->locator->shapes);
    if (rs_zone_locator_prefer(c->locator, c->zone, zone) == zone &&
        GEOSPreparedIntersects_r(c->locator->geos.handle, s->prepared, c->point) == 1)
        c->zone = zone;
}

uint32_t rs_zone_locator_find(rs_zone_locator *locator, rs_xy point) {
    GEOSContextHandle_t geos = locator->geos.handle;
    GEOSGeometry *geometry = GEOSGeom_createPointFromXY_r(geos, point.x, point.y);
    claim c = {locator, geometry, locator->outside};
    if (geometry) {
        GEOSSTRtree_query_r(geos, locator->tree, geometry, try_shape, &c);
        GEOSGeom_destroy_r(geos, geometry);
    } else {
        locator->geos.failed = true;
    }
    return c.zone;
}

static void add_ring(rs_geos *geos, const GEOSGeometry *ring, uint32_t zone, rs_lines *borders) {
    const GEOSCoordSequence *points = ring ? GEOSGeom_getCoordSeq_r(geos->handle, ring) : NULL;
    unsigned count = 0;
    if (!points || !GEOSCoordSeq_getSize_r(geos->handle, points, &count))
        geos->failed = true;
    for (unsigned i = 0; i < count; i++) {
        rs_xy point;
        if (GEOSCoordSeq_getXY_r(geos->handle, points, i, &point.x, &point.y))
            rs_lines_add_point(borders, point);
    }
    rs_lines_end(borders, zone);
}

rs_status rs_zone_locator_borders(rs_zone_locator *locator, rs_lines *borders,
                                  rs_context *context) {
    rs_geos *geos = &locator->geos;
    for (uint32_t zone = 0; zone < locator->outside; zone++) {
        const GEOSGeometry *geometry = locator->shapes[zone].geometry;
        int parts = geometry ? GEOSGetNumGeometries_r(geos->handle, geometry) : 0;
        for (int part = 0; part < parts && !geos->failed; part++) {
            const GEOSGeometry *polygon = GEOSGetGeometryN_r(geos->handle, geometry, part);
            if (!polygon)
                break;
            add_ring(geos, GEOSGetExteriorRing_r(geos->handle, polygon), zone, borders);
            for (int hole = 0; hole < GEOSGetNumInteriorRings_r(geos->handle, polygon); hole++)
                add_ring(geos, GEOSGetInteriorRingN_r(geos->handle, polygon, hole), zone, borders);
        }
    }
    return borders->pool.failed ? rs_fail_memory(context) : rs_geos_status(geos, context);
}

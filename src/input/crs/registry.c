#include "input/crs/registry.h"

#include <stdio.h>

static void transformation_free(OGRCoordinateTransformationH *transformation) {
    if (*transformation)
        OCTDestroyCoordinateTransformation(*transformation);
}

rs_xy rs_point_moved(rs_xy point, OGRSpatialReferenceH from, OGRSpatialReferenceH to) {
    RS_SCOPED(transformation_free)
    OGRCoordinateTransformationH way = from && to ? OCTNewCoordinateTransformation(from, to) : NULL;
    return way && OCTTransform(way, 1, &point.x, &point.y, NULL) ? point : (rs_xy){NAN, NAN};
}

static bool is_candidate(const OSRCRSInfo *crs, rs_xy degrees, bool geographic) {
    // Degrees. The dozens of world-wide systems agree to a metre or two, and each is slow to try.
    const double widest = 300;
    if (crs->bDeprecated || !crs->bBboxValid ||
        crs->eType != (geographic ? OSR_CRS_TYPE_GEOGRAPHIC_2D : OSR_CRS_TYPE_PROJECTED))
        return false;
    double west = crs->dfWestLongitudeDeg, east = crs->dfEastLongitudeDeg;
    bool within = west <= east ? degrees.x >= west && degrees.x <= east
                               : degrees.x >= west || degrees.x <= east;
    return within && degrees.y >= crs->dfSouthLatitudeDeg && degrees.y <= crs->dfNorthLatitudeDeg &&
           (east - west + (west > east ? 360 : 0) <= widest || strcmp(crs->pszCode, "4326") == 0);
}

rs_registry rs_registry_at(rs_xy degrees, bool geographic) {
    OSRCRSInfo **list = OSRGetCRSInfoListFromDatabase("EPSG", NULL, NULL);
    return (rs_registry){list, list, degrees, geographic, NULL};
}

bool rs_registry_next(rs_registry *registry) {
    rs_reference_free(&registry->reference);
    while (!registry->reference && registry->next && *registry->next) {
        const OSRCRSInfo *crs = *registry->next++;
        if (!is_candidate(crs, registry->degrees, registry->geographic))
            continue;
        rs_number code;
        (void)snprintf(code.text, sizeof code.text, "EPSG:%s", crs->pszCode);
        registry->reference = rs_reference_parse(code.text);
    }
    return registry->reference != NULL;
}

void rs_registry_free(rs_registry *registry) {
    rs_reference_free(&registry->reference);
    OSRDestroyCRSInfoList(registry->list);
}

#include "geo/geos.h"

#include <stdio.h>

static void keep_message(const char *message, void *data) {
    rs_geos *geos = data;
    geos->failed = true;
    (void)snprintf(geos->message, sizeof geos->message, "%s", message);
}

void rs_geos_start(rs_geos *geos) {
    *geos = (rs_geos){.handle = GEOS_init_r()};
    if (geos->handle)
        GEOSContext_setErrorMessageHandler_r(geos->handle, keep_message, geos);
    else
        geos->failed = true;
}

void rs_geos_stop(rs_geos *geos) {
    if (geos->handle)
        GEOS_finish_r(geos->handle);
    geos->handle = NULL;
}

rs_status rs_geos_status(const rs_geos *geos, rs_context *context) {
    if (!geos->failed)
        return RS_OK;
    if (!geos->message[0] || strstr(geos->message, "bad_alloc"))
        return rs_fail_memory(context);
    return rs_fail(context, RS_ERROR_DATA,
                   "GEOS cannot work on this geometry: %s\n"
                   "  Check the inputs with \"Check validity\" in QGIS.",
                   geos->message);
}

// The cheapest geometry whose envelope is the box.
static GEOSGeometry *diagonal(rs_geos *geos, rs_box box) {
    const double corners[] = {box.low.x, box.low.y, box.high.x, box.high.y};
    GEOSCoordSequence *points = GEOSCoordSeq_copyFromBuffer_r(geos->handle, corners, 2, 0, 0);
    GEOSGeometry *line = points ? GEOSGeom_createLineString_r(geos->handle, points) : NULL;
    geos->failed = geos->failed || !line;
    return line;
}

void rs_geos_insert(rs_geos *geos, GEOSSTRtree *tree, rs_box box, void *item) {
    GEOSGeometry *line = diagonal(geos, box);
    if (!line)
        return;
    GEOSSTRtree_insert_r(geos->handle, tree, line, item); // It copies the envelope.
    GEOSGeom_destroy_r(geos->handle, line);
}

void rs_geos_query(rs_geos *geos, GEOSSTRtree *tree, rs_box box, GEOSQueryCallback visit,
                   void *data) {
    GEOSGeometry *line = diagonal(geos, box);
    if (!line)
        return;
    GEOSSTRtree_query_r(geos->handle, tree, line, visit, data);
    GEOSGeom_destroy_r(geos->handle, line);
}

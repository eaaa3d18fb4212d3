/// GEOS contexts that keep their error messages, and boxes as GEOS wants them.
#ifndef RS_GEO_GEOS_H
#define RS_GEO_GEOS_H

#include <geos_c.h>

#include "base/context.h"
#include "base/numeric.h"

/// Belongs to one thread at a time, and must not move once started.
typedef struct {
    GEOSContextHandle_t handle;
    bool failed;
    char message[256];
} rs_geos;

/// Sets `failed` when it cannot start. rs_geos_stop also accepts a zeroed one.
void rs_geos_start(rs_geos *geos);
void rs_geos_stop(rs_geos *geos);

/// RS_OK unless a call has failed.
rs_status rs_geos_status(const rs_geos *geos, rs_context *context);

/// `item` is not copied. A failure of these sets `failed`.
void rs_geos_insert(rs_geos *geos, GEOSSTRtree *tree, rs_box box, void *item);
void rs_geos_query(rs_geos *geos, GEOSSTRtree *tree, rs_box box, GEOSQueryCallback visit,
                   void *data);

#endif

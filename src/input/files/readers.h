/// Reads one part of a catalog into a source's fields.
#ifndef RS_INPUT_FILES_READERS_H
#define RS_INPUT_FILES_READERS_H

#include "input/files/contents.h"
#include "input/files/shapes.h"
#include "input/text/encoding.h"

/// Also gives the source its CRS, and each row's geometry to `shapes`.
rs_status rs_read_layer(const rs_part *part, rs_shapes *shapes, rs_encoding *encoding,
                        rs_pool *pool, rs_context *context);

rs_status rs_read_text(const rs_part *part, rs_table *table, rs_encoding *encoding, rs_pool *pool,
                       rs_context *context);

rs_status rs_read_sheet(const rs_part *part, rs_table *table, const char *path, rs_pool *pool,
                        rs_context *context);

/// For RS_SCOPED.
void rs_feature_free(OGRFeatureH *feature);

#endif

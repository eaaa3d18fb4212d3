/// Lets one subject add its columns to another's layer.
#ifndef RS_OUTPUT_EXTENSION_H
#define RS_OUTPUT_EXTENSION_H

#include "base/context.h"
#include "output/layer.h"

typedef struct {
    const rs_column *columns;
    size_t column_count;
    /// As a layer's `fill`, for these columns alone.
    void (*fill)(const void *data, size_t index, rs_value *values);
    const void *data;
} rs_extension;

/// Adds the columns after the layer's own. An input's field keeps its name: ours then takes the
/// prefix `roadspot_`. The layer lasts as long as `pool`.
rs_status rs_layer_extend(rs_layer *layer, rs_extension extension, rs_pool *pool,
                          rs_context *context);

#endif

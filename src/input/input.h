/// All the files of one kind of input, read but not yet placed in the working CRS.
#ifndef RS_INPUT_INPUT_H
#define RS_INPUT_INPUT_H

#include "input/files/source.h"

/// Set `request` and `field_pool`; the rest starts zeroed.
typedef struct {
    rs_request request;
    rs_pool *field_pool; ///< Owns `fields`, which outlast the input.

    rs_pool pool;
    rs_source *sources;
    size_t count;
    const char *label; ///< Their paths, for messages.
    rs_table fields;   ///< Of all sources.
    bool *kept;        ///< Per row, whether it passes the filter; NULL without one.
} rs_input;

rs_status rs_input_read(rs_input *input, const char *const *paths, size_t count,
                        rs_context *context);

/// Marks the rows that pass an OGR SQL condition. `option` names it in messages.
rs_status rs_input_match(const rs_input *input, const char *where, const char *option,
                         bool *matches, rs_context *context);

static inline bool rs_input_keeps(const rs_input *input, size_t row) {
    return !input->kept || input->kept[row];
}

void rs_input_free(rs_input *input);

#endif

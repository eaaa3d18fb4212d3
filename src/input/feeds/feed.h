/// Reads a source that may be a URL: it is fetched whole, and then read as a file.
#ifndef RS_INPUT_FEEDS_FEED_H
#define RS_INPUT_FEEDS_FEED_H

#include "input/input.h"

/// As rs_source_read. It also sets the `digest` of a URL, and objects to one page of an answer.
rs_status rs_feed_read(rs_source *source, const rs_request *request, rs_pool *field_pool,
                       rs_context *context);

/// Text that changes when the data of any URL among the inputs do; NULL without a URL.
const char *rs_feeds_digest(const rs_input *inputs, size_t count, rs_pool *pool);

#endif

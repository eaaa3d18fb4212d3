/// A URL as a user pasted it, with parameters that can be read and changed.
#ifndef RS_INPUT_FEEDS_URL_H
#define RS_INPUT_FEEDS_URL_H

#include "base/text.h"

typedef struct {
    const char *name, *value; ///< Decoded.
    const char *written;      ///< As it is sent. What the user wrote stays, for a signed URL.
} rs_parameter;

/// Change it freely, then check `pool->failed` once.
typedef struct {
    rs_pool *pool;
    const char *origin; ///< Scheme, login, host and port.
    const char *path;
    rs_parameter *parameters;
    size_t count, capacity;
} rs_url;

bool rs_is_url(const char *text);

/// `text` passes rs_is_url. False when the pool fails.
bool rs_url_parse(const char *text, rs_pool *pool, rs_url *url);

/// A copy with parameters of its own.
rs_url rs_url_copy(const rs_url *url);

/// The same place with only the credentials among its parameters.
rs_url rs_url_bare(const rs_url *url);

/// Names match in any letter case. NULL for a parameter that is absent or empty.
const char *rs_url_get(const rs_url *url, const char *name);
/// A NULL value removes the parameter.
void rs_url_set(rs_url *url, const char *name, const char *value);
void rs_url_set_number(rs_url *url, const char *name, int64_t value);
/// Sets a parameter that the user did not give.
void rs_url_default(rs_url *url, const char *name, const char *value);

/// Part `index` of the path, counted from 0 at its end; "" beyond its start.
const char *rs_url_segment(const rs_url *url, size_t index);

/// Adds a part to the path.
void rs_url_descend(rs_url *url, const char *segment);

/// With spaces and the like escaped. NULL when the pool fails.
const char *rs_url_text(const rs_url *url);

#endif

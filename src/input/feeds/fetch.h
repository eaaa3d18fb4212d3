/// What the ways of fetching a URL share.
#ifndef RS_INPUT_FEEDS_FETCH_H
#define RS_INPUT_FEEDS_FETCH_H

#include "input/feeds/http.h"
#include "input/feeds/temp_folder.h"

typedef struct {
    rs_context *context;
    rs_pool pool;
    rs_url url;
    const char *role, *layer; ///< Of the option, as in --roads-layer. `layer` may be NULL.
    rs_http http;
    rs_temp_folder folder;
    const char *file; ///< The result.
    uint64_t digest;  ///< Of the data, without what a service says about the answer itself.
} rs_fetch;

/// FNV-1a, continued from `digest`. It tells a change, and is no defence against forgery.
static inline uint64_t rs_digest(uint64_t digest, const void *bytes, size_t size) {
    const uint64_t basis = 0xcbf29ce484222325U, prime = 0x100000001b3U;
    digest ^= basis;
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ ((const unsigned char *)bytes)[i]) * prime;
    return digest ^ basis;
}

/// Saves the one file that the URL gives, with a shapefile's other files.
rs_status rs_download(rs_fetch *fetch);

#endif

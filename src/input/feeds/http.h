/// One request at a time, with time limits and retries, which a stop ends at once.
#ifndef RS_INPUT_FEEDS_HTTP_H
#define RS_INPUT_FEEDS_HTTP_H

#include "input/feeds/url.h"

/// Where an answer goes. Each function leaves the cause of a failure in the context.
typedef struct {
    rs_status (*begin)(void *data); ///< Before each try.
    rs_status (*take)(void *data, const char *bytes, size_t size);
    /// Judges the whole answer. It sets `again` for a fault that another try may not have.
    rs_status (*end)(void *data, bool *again);
    void *data;
} rs_receiver;

/// Starts zeroed but for `context`.
typedef struct {
    rs_context *context;
    bool wants_json; ///< Set it before the first request.
    void *multi, *easy, *headers;
    bool refused; ///< The last request failed in a way that no other try would mend.
    // What the last answer said of itself; "" for nothing.
    char file_name[256], content_type[128], final_url[2048];
} rs_http;

/// A failure's message gives the cause alone, for the caller to put the feed's name before.
rs_status rs_http_get(rs_http *http, const rs_url *url, const rs_receiver *receiver);

void rs_http_free(rs_http *http);

/// The seconds for which a server may be silent.
int rs_http_patience(void);

#endif

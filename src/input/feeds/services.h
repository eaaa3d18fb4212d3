/// The services that answer in pages. Each is known by the shape of its URLs.
#ifndef RS_INPUT_FEEDS_SERVICES_H
#define RS_INPUT_FEEDS_SERVICES_H

#include <strings.h>

#include "input/feeds/pages.h"
#include "input/text/tables.h"

/// What to ask for where the URL does not say. A server may send fewer.
enum {
    RS_PAGE_ROWS = 10000
};

typedef struct {
    const char *prefix; ///< By which GDAL names the service, whatever its URL; or NULL.
    bool (*serves)(const rs_url *url);
    rs_status (*add_pages)(rs_pages *pages, rs_url *url); ///< It may change `url`.
} rs_service;

extern const rs_service rs_arcgis, rs_socrata, rs_ckan, rs_wfs, rs_ogc_api;

static inline bool rs_segment_is(const rs_url *url, size_t index, const char *name) {
    return strcasecmp(rs_url_segment(url, index), name) == 0;
}

/// Chooses among a service's layers, by the option or because there is only one. Starts zeroed.
typedef struct {
    size_t matches;
    const char *id;
    rs_listing names;
} rs_layer_choice;

void rs_layer_offer(rs_layer_choice *choice, rs_fetch *fetch, const char *id, const char *name);
rs_status rs_layer_require(const rs_layer_choice *choice, const rs_fetch *fetch);

/// A limit in a pasted URL is mostly a preview's or a raised cap, so it only sets the page's size.
void rs_set_page_size(rs_url *url, const char *limit);

#endif

#include "input/feeds/services.h"

enum {
    SMALLEST_PAGE = 100,
    LARGEST_PAGE = 50000 ///< The most that Socrata's older endpoints allow.
};

void rs_layer_offer(rs_layer_choice *choice, rs_fetch *fetch, const char *id, const char *name) {
    if (!id)
        return;
    name = name ? name : id;
    rs_listing_add(&choice->names, name);
    if (fetch->layer && strcasecmp(fetch->layer, id) != 0 && strcasecmp(fetch->layer, name) != 0)
        return;
    choice->matches++;
    choice->id = rs_text_copy(&fetch->pool, id);
}

rs_status rs_layer_require(const rs_layer_choice *choice, const rs_fetch *fetch) {
    if (fetch->pool.failed)
        return rs_fail_memory(fetch->context);
    if (choice->matches == 1)
        return RS_OK;
    return rs_fail(fetch->context, RS_ERROR_DATA,
                   "it is a whole service, with these layers: %s.\n  Choose one with --%s-layer.",
                   *choice->names.text ? choice->names.text : "none", fetch->role);
}

void rs_set_page_size(rs_url *url, const char *limit) {
    int64_t given = rs_count_in(rs_url_get(url, limit));
    if (given < SMALLEST_PAGE || given > LARGEST_PAGE)
        rs_url_set_number(url, limit, RS_PAGE_ROWS);
}

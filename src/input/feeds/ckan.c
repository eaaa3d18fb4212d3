// CKAN's datastore: .../api/3/action/datastore_search?resource_id=...
#include "input/feeds/services.h"

static bool serves(const rs_url *url) {
    return rs_segment_is(url, 0, "datastore_search");
}

static rs_status add_pages(rs_pages *pages, rs_url *url) {
    RS_TRY(rs_pages_refuse_offset(pages, "offset"));
    pages->format = &rs_record_pages;
    rs_url_set(url, "records_format", NULL);
    rs_url_set(url, "include_total", NULL);
    rs_url_set(url, "offset", "0");
    rs_set_page_size(url, "limit");
    // Without an order that has no ties, pages may overlap.
    const char *order = rs_url_get(url, "sort");
    if (!rs_url_get(url, "distinct") && !(order && strstr(order, "_id")))
        rs_url_set(url, "sort", order ? rs_text_format(url->pool, "%s,_id", order) : "_id");
    RS_TRY(rs_pages_add(pages, url));
    json_object *result = rs_json_member(pages->json, "result");
    if (!json_object_get_boolean(rs_json_member(result, "total_was_estimated")))
        pages->total = rs_count_in(rs_json_text(result, "total"));
    return rs_pages_add_rest(pages, url, "offset");
}

const rs_service rs_ckan = {NULL, serves, add_pages};

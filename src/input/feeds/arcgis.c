// ArcGIS feature and map services: .../FeatureServer, .../FeatureServer/0 or .../0/query.
#include "input/feeds/services.h"

enum {
    USUAL_PAGE = 1000,
    IDS_AT_ONCE = 200 ///< Keeps a URL within the 2,048 characters that IIS allows.
};

/// How many parts of the path follow the service's own; RS_NONE for another kind of URL.
static uint32_t depth_of(const rs_url *url) {
    for (uint32_t depth = 0; depth <= 2; depth++)
        if (rs_segment_is(url, depth, "FeatureServer") || rs_segment_is(url, depth, "MapServer"))
            return depth == 0 || (rs_count_in(rs_url_segment(url, depth - 1)) != RS_UNCOUNTED &&
                                  (depth == 1 || rs_segment_is(url, 0, "query")))
                       ? depth
                       : RS_NONE;
    return RS_NONE;
}

static bool serves(const rs_url *url) {
    return depth_of(url) != RS_NONE;
}

static rs_status descend_to_layer(rs_pages *pages, rs_url *url) {
    rs_url service = rs_url_bare(url);
    rs_url_set(&service, "f", "json");
    RS_TRY(rs_pages_ask(pages, &service, RS_SYNTAX_JSON));
    json_object *layers = rs_json_member(pages->json, "layers");
    rs_layer_choice choice = {0};
    for (size_t i = 0; i < rs_json_length(layers); i++) {
        json_object *layer = json_object_array_get_idx(layers, i);
        rs_layer_offer(&choice, pages->fetch, rs_json_text(layer, "id"),
                       rs_json_text(layer, "name"));
    }
    RS_TRY(rs_layer_require(&choice, pages->fetch));
    rs_url_descend(url, choice.id);
    return RS_OK;
}

/// Sets the query's order and page size from the layer's description, where it gives one.
static rs_status describe(rs_pages *pages, rs_url *query, bool *has_pages) {
    rs_url layer = rs_url_bare(query);
    size_t length = strlen(layer.path);
    while (strncasecmp(layer.path + length, "/query", strlen("/query")) != 0 && length > 0)
        length--;
    layer.path = rs_text_format(layer.pool, "%.*s", (int)length, layer.path);
    if (!layer.path)
        return rs_fail_memory(pages->fetch->context);
    rs_url_set(&layer, "f", "json");
    RS_TRY(rs_pages_inquire(pages, &layer, RS_SYNTAX_JSON));

    json_object *abilities = rs_json_member(pages->json, "advancedQueryCapabilities");
    json_object *paging = rs_json_member(abilities, "supportsPagination");
    const double first_with_pages = 10.3;
    json_object *version = rs_json_member(pages->json, "currentVersion");
    *has_pages = paging ? json_object_get_boolean(paging)
                        : !version || json_object_get_double(version) >= first_with_pages;
    int64_t most = rs_count_in(rs_json_text(pages->json, "maxRecordCount"));
    rs_url_set_number(query, "resultRecordCount",
                      most > 0 ? (int64_t)rs_min((double)most, RS_PAGE_ROWS) : USUAL_PAGE);
    // Without an order of ours, the server pages by object id. One with ties needs it added.
    const char *order = rs_url_get(query, "orderByFields");
    const char *id = rs_json_text(pages->json, "objectIdField");
    if (order && id && !strcasestr(order, id))
        rs_url_set(query, "orderByFields", rs_text_format(query->pool, "%s,%s", order, id));
    return RS_OK;
}

static rs_url question(const rs_url *query, const char *what) {
    rs_url url = rs_url_copy(query);
    rs_url_set(&url, "resultRecordCount", NULL);
    rs_url_set(&url, "orderByFields", NULL);
    rs_url_set(&url, "f", "json");
    rs_url_set(&url, what, "true");
    return url;
}

/// A layer without pages lists any number of ids, and gives the rows of a few at a time.
static rs_status add_by_ids(rs_pages *pages, rs_url *query) {
    int64_t most = rs_count_in(rs_url_get(query, "resultRecordCount"));
    size_t step = most > 0 && most < IDS_AT_ONCE ? (size_t)most : IDS_AT_ONCE;
    rs_url listing = question(query, "returnIdsOnly");
    RS_TRY(rs_pages_ask(pages, &listing, RS_SYNTAX_JSON));
    json_object *list = rs_json_member(pages->json, "objectIds");
    size_t count = rs_json_length(list);
    int64_t *ids = RS_NEW(query->pool, int64_t, count);
    if (!ids)
        return rs_fail_memory(pages->fetch->context);
    for (size_t i = 0; i < count; i++)
        ids[i] = json_object_get_int64(json_object_array_get_idx(list, i));
    pages->total = pages->total == RS_UNCOUNTED ? (int64_t)count : pages->total;
    rs_url_set(query, "resultRecordCount", NULL);
    for (size_t first = 0; first < count; first += step) {
        RS_SCOPED(rs_buffer_free) rs_buffer some = {0};
        for (size_t i = first; i < count && i < first + step; i++)
            rs_buffer_print(&some, "%s%lld", i > first ? "," : "", (long long)ids[i]);
        query->pool->failed |= some.pool.failed;
        rs_url_set(query, "objectIds", rs_buffer_text(&some));
        RS_TRY(rs_pages_add(pages, query));
    }
    return RS_OK;
}

static rs_status add_pages(rs_pages *pages, rs_url *url) {
    RS_TRY(rs_pages_refuse_offset(pages, "resultOffset"));
    if (depth_of(url) == 0)
        RS_TRY(descend_to_layer(pages, url));
    if (depth_of(url) == 1)
        rs_url_descend(url, "query");
    const char *format = rs_url_get(url, "f");
    rs_url_set(url, "f", format && strcasecmp(format, "geojson") == 0 ? "geojson" : "json");
    rs_url_set(url, "resultOffset", NULL);
    rs_url_default(url, "where", "1=1");
    rs_url_default(url, "outFields", "*");
    pages->format = &rs_feature_pages;

    bool has_pages = true;
    RS_TRY(describe(pages, url, &has_pages));
    rs_url count = question(url, "returnCountOnly");
    RS_TRY(rs_pages_inquire(pages, &count, RS_SYNTAX_JSON));
    pages->total = rs_count_in(rs_json_text(pages->json, "count"));
    return has_pages ? rs_pages_add_rest(pages, url, "resultOffset") : add_by_ids(pages, url);
}

const rs_service rs_arcgis = {NULL, serves, add_pages};

// OGC API Features: .../collections/NAME/items, whose pages link to the next.
#include "input/feeds/services.h"

/// Every server must accept a limit beyond its own, but early ones refuse more than this.
static const char page_rows[] = "1000";

static bool serves(const rs_url *url) {
    return (rs_segment_is(url, 2, "collections") &&
            (rs_segment_is(url, 0, "items") || rs_segment_is(url, 0, "items.json"))) ||
           (rs_segment_is(url, 1, "collections") && !strchr(rs_url_segment(url, 0), '.'));
}

static rs_status descend_to_collection(rs_pages *pages, rs_url *url) {
    if (!rs_segment_is(url, 0, "collections"))
        rs_url_descend(url, "collections");
    RS_TRY(rs_pages_ask(pages, url, RS_SYNTAX_JSON));
    json_object *collections = rs_json_member(pages->json, "collections");
    rs_layer_choice choice = {0};
    for (size_t i = 0; i < rs_json_length(collections); i++)
        rs_layer_offer(&choice, pages->fetch,
                       rs_json_text(json_object_array_get_idx(collections, i), "id"), NULL);
    RS_TRY(rs_layer_require(&choice, pages->fetch));
    rs_url_descend(url, choice.id);
    return RS_OK;
}

static const char *next_link(json_object *page) {
    json_object *links = rs_json_member(page, "links");
    for (size_t i = 0; i < rs_json_length(links); i++) {
        json_object *link = json_object_array_get_idx(links, i);
        const char *relation = rs_json_text(link, "rel"), *type = rs_json_text(link, "type");
        if (relation && strcmp(relation, "next") == 0 && (!type || strstr(type, "json")))
            return rs_json_text(link, "href");
    }
    return NULL;
}

/// The host stays the user's: a server behind a proxy often names another, which must not get the
/// credentials.
static bool follow(const char *link, rs_url *url) {
    const rs_url first = rs_url_bare(url);
    const char *query = strchr(link, '?');
    if (!rs_is_url(link))
        link = *link == '/' ? rs_text_format(url->pool, "%s%s", url->origin, link)
                            : rs_text_format(url->pool, "%s%s%s", url->origin, url->path,
                                             query ? query : "");
    if (!link || !rs_url_parse(link, first.pool, url))
        return false;
    url->origin = first.origin;
    for (size_t i = 0; i < first.count; i++)
        rs_url_default(url, first.parameters[i].name, first.parameters[i].value);
    return true;
}

static rs_status add_pages(rs_pages *pages, rs_url *url) {
    RS_TRY(rs_pages_refuse_offset(pages, "offset"));
    RS_TRY(rs_pages_refuse_offset(pages, "startIndex"));
    pages->format = &rs_feature_pages;
    const char *format = rs_url_get(url, "f");
    if (format && !strcasestr(format, "json"))
        rs_url_set(url, "f", "json");
    pages->fetch->http.wants_json = true;
    if (!serves(url))
        RS_TRY(descend_to_collection(pages, url));
    if (rs_segment_is(url, 1, "collections"))
        rs_url_descend(url, "items");
    if (rs_count_in(rs_url_get(url, "limit")) < rs_count_in(page_rows))
        rs_url_set(url, "limit", page_rows);
    for (int64_t before = -1; pages->rows > before;) {
        before = pages->rows;
        RS_TRY(rs_pages_add(pages, url));
        if (pages->page_count == 1)
            pages->total = rs_count_in(rs_json_text(pages->json, "numberMatched"));
        const char *link = next_link(pages->json);
        if (!link)
            break;
        if (!follow(link, url))
            return rs_fail_memory(pages->fetch->context);
    }
    return RS_OK;
}

const rs_service rs_ogc_api = {"OAPIF:", serves, add_pages};

// Socrata's resources: .../resource/abcd-1234.csv, .json or .geojson.
#include <ctype.h>

#include "input/feeds/services.h"

enum {
    ID_LENGTH = 9,
    ID_DASH = 4
};

/// NULL for another kind of URL.
static const rs_page_format *format_of(const rs_url *url) {
    const char *name = rs_url_segment(url, 0);
    if (!rs_segment_is(url, 1, "resource") &&
        !(rs_segment_is(url, 1, "id") && rs_segment_is(url, 2, "api")))
        return NULL;
    for (size_t i = 0; i < ID_LENGTH; i++)
        if (i == ID_DASH ? name[i] != '-' : !isalnum((unsigned char)name[i]))
            return NULL;
    const char *ending = name + ID_LENGTH;
    if (!*ending || strcasecmp(ending, ".json") == 0)
        return &rs_record_pages;
    if (strcasecmp(ending, ".geojson") == 0)
        return &rs_feature_pages;
    return strcasecmp(ending, ".csv") == 0 ? &rs_csv_pages : NULL;
}

static bool serves(const rs_url *url) {
    return format_of(url) != NULL;
}

/// The answer is [{"count": "2500"}], under a name that differs between versions.
static rs_status ask_count(rs_pages *pages, const rs_url *url) {
    rs_url count = rs_url_copy(url);
    const char *dot = strrchr(url->path, '.'), *slash = strrchr(url->path, '/');
    if (dot && dot > slash)
        count.path = rs_text_format(url->pool, "%.*s.json", (int)(dot - url->path), url->path);
    if (!count.path)
        return rs_fail_memory(pages->fetch->context);
    rs_url_set(&count, "$limit", NULL);
    rs_url_set(&count, "$order", NULL);
    rs_url_set(&count, "$select", "count(*)");
    RS_TRY(rs_pages_inquire(pages, &count, RS_SYNTAX_JSON));
    json_object *row =
        rs_json_length(pages->json) == 1 ? json_object_array_get_idx(pages->json, 0) : NULL;
    if (!json_object_is_type(row, json_type_object))
        return RS_OK;
    json_object_object_foreach(row, name, value) {
        if (strncasecmp(name, "count", strlen("count")) == 0)
            pages->total = rs_count_in(json_object_get_string(value));
    }
    return RS_OK;
}

/// `$query` allows no other parameter, so its pages are asked for within it.
static rs_status add_query_pages(rs_pages *pages, rs_url *url, const char *query) {
    char *words = rs_text_copy(url->pool, query);
    if (!words)
        return rs_fail_memory(pages->fetch->context);
    for (char *at = words; (at = strpbrk(at, "\t\r\n")) != NULL;)
        *at = ' ';
    if (strcasestr(words, " limit ") || strcasestr(words, " offset "))
        return rs_fail(pages->fetch->context, RS_ERROR_DATA,
                       "its $query asks for one page.\n"
                       "  Remove LIMIT and OFFSET: roadspot fetches every page itself.");
    const char *order = strcasestr(words, " order by ") ? "," : " ORDER BY";
    for (int64_t before = -1; pages->rows > before;) {
        before = pages->rows;
        rs_url_set(url, "$query",
                   rs_text_format(url->pool, "%s%s :id LIMIT %d OFFSET %lld", query, order,
                                  RS_PAGE_ROWS, (long long)before));
        RS_TRY(rs_pages_add(pages, url));
    }
    return RS_OK;
}

static rs_status add_pages(rs_pages *pages, rs_url *url) {
    RS_TRY(rs_pages_refuse_offset(pages, "$offset"));
    pages->format = format_of(url);
    if (!pages->format)
        return rs_fail_memory(pages->fetch->context);
    if (rs_url_get(url, "$query"))
        return add_query_pages(pages, url, rs_url_get(url, "$query"));
    rs_url_set(url, "$offset", NULL);
    rs_set_page_size(url, "$limit");
    const char *order = rs_url_get(url, "$order"), *group = rs_url_get(url, "$group");
    if (!group)
        RS_TRY(ask_count(pages, url));
    // Without an order that has no ties, pages may overlap.
    const char *unique = group ? group : ":id";
    if (!order || !strstr(order, unique))
        rs_url_set(url, "$order",
                   order ? rs_text_format(url->pool, "%s,%s", order, unique) : unique);
    return rs_pages_add_rest(pages, url, "$offset");
}

const rs_service rs_socrata = {NULL, serves, add_pages};

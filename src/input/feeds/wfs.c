// OGC's Web Feature Service: any URL with service=WFS. Version 2.0 has pages; of the earlier ones,
// some servers take the same parameter, and the others are caught sending the same page again.
#include "input/feeds/services.h"

static bool says(const rs_url *url, const char *name, const char *value) {
    const char *given = rs_url_get(url, name);
    return given && strcasecmp(given, value) == 0;
}

static bool serves(const rs_url *url) {
    return says(url, "service", "WFS") || says(url, "request", "GetFeature");
}

static const char *type_of(const rs_url *url) {
    const char *names = rs_url_get(url, "typeNames");
    return names ? names : rs_url_get(url, "typeName");
}

/// Takes the feature type, and the version unless it is given, from the server's capabilities.
static rs_status choose_type(rs_pages *pages, rs_url *url) {
    rs_url_set(url, "request", "GetCapabilities");
    RS_TRY(rs_pages_ask(pages, url, RS_SYNTAX_XML));
    CPLXMLNode *root = rs_xml_root(pages->xml);
    rs_url_default(url, "version", CPLGetXMLValue(root, "version", NULL));
    const CPLXMLNode *list = root->psChild;
    while (list && strcmp(rs_xml_name(list), "FeatureTypeList") != 0)
        list = list->psNext;
    rs_layer_choice choice = {0};
    for (const CPLXMLNode *type = list ? list->psChild : NULL; type; type = type->psNext) {
        const char *name = CPLGetXMLValue(type, "Name", CPLGetXMLValue(type, "wfs:Name", NULL));
        const char *colon = name ? strchr(name, ':') : NULL;
        rs_layer_offer(&choice, pages->fetch, name, colon ? colon + 1 : name);
    }
    RS_TRY(rs_layer_require(&choice, pages->fetch));
    rs_url_set(url, "typeName", choice.id);
    return RS_OK;
}

static rs_status ask_count(rs_pages *pages, const rs_url *url) {
    rs_url hits = rs_url_copy(url);
    rs_url_set(&hits, "outputFormat", NULL);
    rs_url_set(&hits, "count", NULL);
    rs_url_set(&hits, "resultType", "hits");
    if (says(url, "version", "1.0.0")) // It cannot count, but its servers mostly know the next.
        rs_url_set(&hits, "version", "1.1.0");
    RS_TRY(rs_pages_inquire(pages, &hits, RS_SYNTAX_XML));
    const CPLXMLNode *root = rs_xml_root(pages->xml);
    if (root)
        pages->total = rs_count_in(
            CPLGetXMLValue(root, "numberMatched", CPLGetXMLValue(root, "numberOfFeatures", NULL)));
    return RS_OK;
}

static void choose_format(rs_pages *pages, rs_url *url) {
    const char *format = rs_url_get(url, "outputFormat");
    pages->format = &rs_gml_pages;
    if (format && strcasestr(format, "json"))
        pages->format = &rs_feature_pages;
    else if (format && !strcasestr(format, "gml")) // Its pages could not be joined, or lack a CRS.
        rs_url_set(url, "outputFormat", NULL);
}

static rs_status add_pages(rs_pages *pages, rs_url *url) {
    RS_TRY(rs_pages_refuse_offset(pages, "startIndex"));
    rs_url_set(url, "service", "WFS");
    rs_url_set(url, "startIndex", NULL);
    rs_url_set(url, "maxFeatures", NULL);
    if (!type_of(url) && !rs_url_get(url, "storedQuery_id"))
        RS_TRY(choose_type(pages, url));
    rs_url_set(url, "request", "GetFeature");
    rs_url_default(url, "version", "2.0.0");
    const char *version = rs_url_get(url, "version"), *type = type_of(url);
    bool has_pages = version && *version != '1';
    rs_url_set(url, has_pages ? "typeName" : "typeNames", NULL);
    rs_url_set(url, has_pages ? "typeNames" : "typeName", type);
    choose_format(pages, url);
    RS_TRY(ask_count(pages, url));
    if (has_pages)
        rs_set_page_size(url, "count");
    // Some servers cannot page a table without a key, so a start is named only when it is needed.
    RS_TRY(rs_pages_add(pages, url));
    // Some cap their count as they cap a page, and only an empty page then shows the end.
    if (has_pages && pages->total == pages->rows && pages->rows % 1000 == 0)
        pages->total = RS_UNCOUNTED;
    if (!has_pages && pages->total == RS_UNCOUNTED)
        return RS_OK;
    return rs_pages_add_rest(pages, url, "startIndex");
}

const rs_service rs_wfs = {"WFS:", serves, add_pages};

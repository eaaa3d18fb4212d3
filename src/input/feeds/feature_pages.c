// Pages of GeoJSON or of Esri's JSON, as one collection.
#include "input/feeds/pages.h"

static const char *text_of(json_object *object) {
    return json_object_to_json_string_ext(object, JSON_C_TO_STRING_NOSLASHESCAPE);
}

/// Keeps what describes the data, in an order by which GDAL knows the format.
static rs_status write_head(rs_pages *pages) {
    static const char *const members[] = {"type", "crs",  "objectIdFieldName", "geometryType",
                                          "hasZ", "hasM", "spatialReference",  "fields"};
    rs_fetch *fetch = pages->fetch;
    RS_SCOPED(rs_buffer_free) rs_buffer head = {0};
    rs_buffer_print(&head, "{");
    for (size_t i = 0; i < RS_COUNT(members); i++) {
        json_object *member = rs_json_member(pages->json, members[i]);
        const char *text = text_of(member);
        if (!text)
            return rs_fail_memory(fetch->context);
        if (member)
            rs_buffer_print(&head, "\"%s\":%s,", members[i], text);
    }
    rs_buffer_print(&head, "\"features\":[");
    return rs_temp_print(&fetch->folder, head.pool.failed ? NULL : head.bytes, fetch->context);
}

static bool has_id(json_object *feature, const char *id_field) {
    return rs_json_member(feature, "id") ||
           (id_field && rs_json_member(rs_json_member(feature, "attributes"), id_field));
}

static rs_status add(rs_pages *pages) {
    rs_fetch *fetch = pages->fetch;
    json_object *features = rs_json_member(pages->json, "features");
    if (!json_object_is_type(features, json_type_array))
        return rs_fail(fetch->context, RS_ERROR_DATA,
                       "the answer holds no features.\n  Check the URL in a browser.");
    if (pages->page_count == 0)
        RS_TRY(write_head(pages));
    const char *id_field = rs_json_text(pages->json, "objectIdFieldName");
    for (size_t i = 0; i < rs_json_length(features); i++) {
        json_object *feature = json_object_array_get_idx(features, i);
        const char *text = text_of(feature);
        RS_TRY(rs_temp_print(&fetch->folder, pages->rows ? ",\n" : "\n", fetch->context));
        RS_TRY(rs_temp_print(&fetch->folder, text, fetch->context));
        RS_TRY(rs_pages_count_row(pages, text, strlen(text), has_id(feature, id_field)));
    }
    return RS_OK;
}

static rs_status finish(rs_pages *pages) {
    return rs_temp_print(&pages->fetch->folder, "\n]}\n", pages->fetch->context);
}

const rs_page_format rs_feature_pages = {"features.json", RS_SYNTAX_JSON, add, finish};

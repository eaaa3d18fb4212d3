// Pages of JSON records, as the CSV that the portal would export. A record may leave out what is
// empty, so the columns are known only at the end. Until then `kept` holds each row as its number
// of cells and its text, each ending in NUL.
#include <ogr_api.h>
#include <stdlib.h>

#include "input/feeds/pages.h"
#include "input/gdal_scope.h"
#include "input/input_limits.h"

static void add_quoted(rs_buffer *row, const char *text) {
    rs_buffer_append(row, "\"", 1);
    for (size_t length; *text; text += length) {
        length = *text == '"' ? 1 : strcspn(text, "\"");
        rs_buffer_append(row, text, length);
        if (*text == '"')
            rs_buffer_append(row, "\"", 1);
    }
    rs_buffer_append(row, "\"", 1);
}

static bool add_geometry(rs_buffer *row, json_object *value) {
    RS_GDAL_SCOPE(scope);
    const char *json = json_object_get_string(value);
    OGRGeometryH geometry = json ? OGR_G_CreateGeometryFromJson(json) : NULL;
    char *wkt = NULL;
    bool known = geometry && OGR_G_ExportToWkt(geometry, &wkt) == OGRERR_NONE;
    if (known)
        add_quoted(row, wkt);
    VSIFree(wkt);
    if (geometry)
        OGR_G_DestroyGeometry(geometry);
    return known;
}

static void add_cell(rs_buffer *row, json_object *value) {
    if (!value || (rs_json_member(value, "coordinates") && add_geometry(row, value)))
        return;
    const char *latitude = rs_json_text(value, "latitude");
    const char *longitude = rs_json_text(value, "longitude");
    const char *text = latitude && longitude
                           ? rs_text_format(&row->pool, "POINT (%s %s)", longitude, latitude)
                           : json_object_get_string(value);
    row->pool.failed |= !text;
    add_quoted(row, text ? text : "");
}

static rs_status add_record(rs_pages *pages, json_object *record) {
    rs_context *context = pages->fetch->context;
    if (!json_object_is_type(record, json_type_object))
        return rs_fail(context, RS_ERROR_DATA,
                       "a row is no record.\n  Check the URL in a browser.");
    json_object_object_foreach(record, name, unused) {
        (void)unused;
        if (rs_dictionary_add(&pages->columns, name) == RS_NONE)
            return rs_fail_memory(context);
    }
    if (pages->columns.count > RS_MAX_COLUMNS)
        return rs_fail(context, RS_ERROR_DATA,
                       "it is beyond the limit of %d columns. Choose some in the URL.",
                       RS_MAX_COLUMNS);
    rs_buffer *kept = &pages->kept;
    rs_buffer_print(kept, "%zu", pages->columns.count);
    rs_buffer_append(kept, "", 1);
    size_t start = kept->length;
    for (size_t i = 0; i < pages->columns.count; i++) {
        rs_buffer_append(kept, ",", i > 0);
        add_cell(kept, rs_json_member(record, pages->columns.words[i]));
    }
    rs_buffer_append(kept, "", 1);
    if (kept->pool.failed)
        return rs_fail_memory(context);
    return rs_pages_count_row(pages, kept->bytes + start, kept->length - start,
                              rs_json_member(record, "_id") != NULL);
}

static rs_status add(rs_pages *pages) {
    json_object *result = rs_json_member(pages->json, "result"); // CKAN wraps them.
    json_object *records = result ? rs_json_member(result, "records") : pages->json;
    if (!json_object_is_type(records, json_type_array))
        return rs_fail(pages->fetch->context, RS_ERROR_DATA,
                       "the answer holds no records.\n  Check the URL in a browser.");
    for (size_t i = 0; i < rs_json_length(records); i++)
        RS_TRY(add_record(pages, json_object_array_get_idx(records, i)));
    return RS_OK;
}

static rs_status write_line(rs_fetch *fetch, rs_buffer *line) {
    rs_buffer_append(line, "\n", 1);
    if (line->pool.failed)
        return rs_fail_memory(fetch->context);
    size_t length = line->length;
    line->length = 0;
    return rs_temp_write(&fetch->folder, line->bytes, length, fetch->context);
}

static rs_status finish(rs_pages *pages) {
    RS_SCOPED(rs_buffer_free) rs_buffer line = {0};
    for (size_t i = 0; i < pages->columns.count; i++) {
        rs_buffer_append(&line, ",", i > 0);
        add_quoted(&line, pages->columns.words[i]);
    }
    RS_TRY(write_line(pages->fetch, &line));
    const char *count = pages->kept.bytes;
    for (int64_t i = 0; i < pages->rows; i++) {
        const char *cells = count + strlen(count) + 1;
        rs_buffer_append(&line, cells, strlen(cells));
        for (size_t column = (size_t)rs_count_in(count); column < pages->columns.count; column++)
            rs_buffer_append(&line, ",", column > 0);
        RS_TRY(write_line(pages->fetch, &line));
        count = cells + strlen(cells) + 1;
    }
    return RS_OK;
}

const rs_page_format rs_record_pages = {"records.csv", RS_SYNTAX_JSON, add, finish};

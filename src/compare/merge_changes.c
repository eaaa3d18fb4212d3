// The merged `changes`: the regions' own, and what `--status` says of tonight.
#include <json.h>

#include "compare/changes.h"
#include "compare/merge.h"

static void json_free(json_object **object) {
    json_object_put(*object);
}

static const char *text_of(json_object *object, const char *key) {
    return json_object_get_string(json_object_object_get(object, key));
}

static size_t count_of(json_object *regions) {
    return regions ? json_object_array_length(regions) : 0;
}

static void add_troubles(json_object *regions, rs_changes *changes) {
    static const char *const kinds[] = {"failed", "stalled"};
    for (size_t i = 0; i < count_of(regions); i++) {
        json_object *region = json_object_array_get_idx(regions, i);
        for (size_t kind = 0; kind < RS_COUNT(kinds); kind++) {
            rs_value values[RS_CHANGE_WIDTH] = {
                [RS_CHANGE_REGION] = rs_text(text_of(region, "region")),
                [RS_CHANGE_KIND] = rs_text(kinds[kind]),
                [RS_CHANGE_DATE] = rs_text(text_of(region, "date")),
                [RS_CHANGE_DETAIL] = rs_text(text_of(region, kinds[kind]))};
            if (values[RS_CHANGE_DETAIL].type == RS_TEXT)
                rs_changes_add(changes, values);
        }
    }
}

/// A region's file holds its last changes until it runs again, but they are news only once.
static bool was_reported(json_object *regions, rs_value name) {
    for (size_t i = 0; name.type == RS_TEXT && i < count_of(regions); i++) {
        json_object *region = json_object_array_get_idx(regions, i);
        const char *own = text_of(region, "region");
        if (own && strcmp(own, name.text) == 0)
            return json_object_get_boolean(json_object_object_get(region, "reported"));
    }
    return false;
}

static rs_status add_own(const rs_merge_input *input, const rs_stored_layer *table,
                         json_object *regions, rs_changes *changes, rs_context *context) {
    const char *names[RS_CHANGE_WIDTH];
    for (size_t i = 0; i < RS_CHANGE_WIDTH; i++)
        names[i] = rs_change_columns[i].name;
    RS_STATEMENT(query);
    RS_TRY(rs_rows_select(input->result.database, table, names, RS_CHANGE_WIDTH, &query, context));
    RS_SCOPED(rs_rows_free) rs_rows rows = {.width = RS_CHANGE_WIDTH};
    RS_TRY(rs_merge_read(input, query, SIZE_MAX, &rows, context));
    const rs_layer layer = {
        .name = RS_CHANGES, .columns = rs_change_columns, .column_count = RS_CHANGE_WIDTH};
    rs_merge_adapt(input, &layer, &rows, 0);
    for (size_t row = 0; row < rows.count; row++)
        if (!was_reported(regions, rs_rows_values(&rows, row)[RS_CHANGE_REGION]))
            rs_changes_add(changes, rs_rows_values(&rows, row));
    return RS_OK;
}

rs_status rs_merge_changes(rs_merge *merge) {
    const rs_work *work = merge->work;
    const char *path = work->options->status;
    RS_SCOPED(json_free) json_object *status = path ? json_object_from_file(path) : NULL;
    json_object *regions = json_object_object_get(status, "regions");
    if (path && !json_object_is_type(regions, json_type_array))
        return rs_fail(work->context, RS_ERROR_DATA,
                       "%s: cannot be read as JSON with a list of \"regions\". Check --status.",
                       path);
    if (text_of(status, "since"))
        rs_summary_set(work->summary, "changes_since", rs_text(text_of(status, "since")));
    RS_SCOPED(rs_changes_free) rs_changes changes = {0};
    add_troubles(regions, &changes);
    bool wanted = path != NULL;
    for (const rs_merge_input *in = merge->inputs; in < merge->inputs + merge->input_count; in++) {
        const rs_stored_layer *table = rs_catalog_find(&in->result.catalog, RS_CHANGES);
        wanted |= table != NULL;
        if (table)
            RS_TRY(add_own(in, table, regions, &changes, work->context));
    }
    return wanted ? rs_changes_write(&changes, true, work) : RS_OK;
}

#include "output/summary.h"

#include <json.h>

#include "base/secrets.h"

static const char *copy_to_show(rs_pool *pool, const char *text) {
    char *copy = rs_text_copy(pool, text);
    if (copy) {
        rs_utf8_mend(copy);
        rs_mask_secrets(copy);
    }
    return copy;
}

static void keep(rs_summary *summary, rs_fact fact) {
    size_t at = 0;
    while (at < summary->fact_count && strcmp(summary->facts[at].key, fact.key) != 0)
        at++;
    fact.key = copy_to_show(&summary->pool, fact.key);
    if (summary->pool.failed ||
        !RS_RESERVE(&summary->pool, summary->facts, summary->fact_capacity, at + 1))
        return;
    summary->facts[at] = fact;
    summary->fact_count += at == summary->fact_count;
}

void rs_summary_set(rs_summary *summary, const char *key, rs_value value) {
    if (value.type >= RS_TEXT)
        value.text = copy_to_show(&summary->pool, value.text);
    keep(summary, (rs_fact){.key = key, .value = value});
}

void rs_summary_set_list(rs_summary *summary, const char *key, const char *const *items,
                         size_t count) {
    const char **copies = RS_NEW(&summary->pool, const char *, count);
    for (size_t i = 0; copies && i < count; i++)
        copies[i] = copy_to_show(&summary->pool, items[i]);
    keep(summary, (rs_fact){.key = key, .items = copies, .item_count = count});
}

// Gives `child` to an object, or to an array when `key` is NULL. Any failure frees it.
static bool adopt(json_object *parent, const char *key, json_object *child) {
    if (parent && child &&
        (key ? json_object_object_add(parent, key, child) : json_object_array_add(parent, child)) ==
            0)
        return true;
    json_object_put(child);
    return false;
}

static bool add_value(json_object *parent, const char *key, rs_value value) {
    switch (value.type) {
    case RS_NULL:
        return json_object_object_add(parent, key, NULL) == 0;
    case RS_INTEGER:
        return adopt(parent, key, json_object_new_int64(value.integer));
    case RS_BOOLEAN:
        return adopt(parent, key, json_object_new_boolean(value.integer != 0));
    case RS_REAL:
        return adopt(parent, key,
                     json_object_new_double_s(value.real, rs_shortest(value.real).text));
    default:
        return adopt(parent, key, json_object_new_string(value.text));
    }
}

static bool add_rows(json_object *array, const rs_layer *layer, size_t limit) {
    RS_SCRATCH(scratch);
    rs_row row = {.values = RS_NEW(&scratch, rs_value, layer->column_count),
                  .room = RS_NEW(&scratch, rs_xy, layer->room)};
    bool fine = !scratch.failed;
    for (size_t i = 0; fine && i < layer->row_count && i < limit; i++) {
        memset(row.values, 0, layer->column_count * sizeof *row.values);
        layer->fill(layer->data, i, &row);
        json_object *object = json_object_new_object();
        fine = adopt(array, NULL, object);
        for (size_t c = 0; fine && c < layer->column_count; c++)
            fine = add_value(object, layer->columns[c].name, row.values[c]);
    }
    return fine;
}

static json_object *new_list(rs_summary *summary, const char *key) {
    if (!summary->tables)
        summary->tables = json_object_new_object();
    json_object *array = json_object_new_array();
    return adopt(summary->tables, key, array) ? array : NULL;
}

void rs_summary_add_rows(rs_summary *summary, const char *key, const rs_layer *layer,
                         size_t limit) {
    json_object *array = new_list(summary, key);
    if (!array || !add_rows(array, layer, limit))
        summary->pool.failed = true;
}

static bool add_texts(json_object *root, const char *key, const char **items, size_t count) {
    json_object *array = json_object_new_array();
    bool fine = adopt(root, key, array);
    for (size_t i = 0; fine && i < count; i++)
        fine = add_value(array, NULL, rs_text(items[i]));
    return fine;
}

static bool add_all(json_object *root, const rs_summary *summary, const rs_context *context) {
    bool fine = root != NULL;
    for (size_t i = 0; fine && i < summary->fact_count; i++) {
        const rs_fact *fact = &summary->facts[i];
        fine = fact->items ? add_texts(root, fact->key, fact->items, fact->item_count)
                           : add_value(root, fact->key, fact->value);
    }
    if (fine && summary->tables) {
        json_object_object_foreach(summary->tables, key, array) {
            fine = fine && adopt(root, key, json_object_get(array));
        }
    }
    return fine && add_texts(root, "warnings", context->warnings, context->warning_count);
}

rs_status rs_summary_finish(rs_summary *summary, rs_context *context) {
    if (summary->text.length > 0)
        rs_mask_secrets(summary->text.bytes);
    json_object *root = json_object_new_object();
    const char *text = NULL;
    rs_buffer json = {0};
    if (!summary->pool.failed && !summary->text.pool.failed && add_all(root, summary, context))
        text = json_object_to_json_string_ext(root, JSON_C_TO_STRING_SPACED |
                                                        JSON_C_TO_STRING_NOSLASHESCAPE);
    if (text)
        rs_buffer_append(&json, text, strlen(text));
    json_object_put(root);
    if (json.length == 0)
        return rs_fail_memory(context);
    rs_buffer_free(&summary->json);
    summary->json = json;
    return RS_OK;
}

void rs_summary_free(rs_summary *summary) {
    json_object_put(summary->tables);
    rs_buffer_free(&summary->json);
    rs_buffer_free(&summary->text);
    rs_pool_free(&summary->pool);
    *summary = (rs_summary){0};
}

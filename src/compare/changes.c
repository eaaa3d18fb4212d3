#include "compare/changes.h"

#include "base/sort.h"

const rs_column rs_change_columns[RS_CHANGE_WIDTH] = {
    {"region", RS_TEXT},           {"kind", RS_TEXT}, {"hotspot", RS_INTEGER},
    {"site_id", RS_TEXT},          {"name", RS_TEXT}, {"new_rank", RS_INTEGER},
    {"previous_rank", RS_INTEGER}, {"date", RS_TEXT}, {"detail", RS_TEXT}};

static const char *const kinds[] = {"failed",   "stalled", "fatal", "new",
                                    "returned", "rose",    "fell",  "gone"};

void rs_changes_add(rs_changes *changes, const rs_value *values) {
    if (!RS_RESERVE(&changes->pool, changes->items, changes->capacity, changes->count + 1))
        return;
    rs_value *kept = changes->items[changes->count++].values;
    for (size_t i = 0; i < RS_CHANGE_WIDTH; i++)
        kept[i] = values[i].type == RS_TEXT ? rs_text(rs_text_copy(&changes->pool, values[i].text))
                                            : values[i];
}

static uint64_t key_of(const rs_change *change) {
    rs_value kind = change->values[RS_CHANGE_KIND], rank = change->values[RS_CHANGE_HOTSPOT];
    uint64_t place = 0;
    while (place < RS_COUNT(kinds) &&
           (kind.type != RS_TEXT || strcmp(kind.text, kinds[place]) != 0))
        place++;
    rank = rank.type == RS_INTEGER ? rank : change->values[RS_CHANGE_PREVIOUS_RANK];
    return place << 32 | (rank.type == RS_INTEGER ? (uint32_t)rank.integer : 0);
}

typedef struct {
    const rs_change *items;
    const rs_keyed *order;
    size_t first_column;
} listing;

static void fill(const void *data, size_t index, rs_row *row) {
    const listing *list = data;
    memcpy(row->values, list->items[list->order[index].index].values + list->first_column,
           (RS_CHANGE_WIDTH - list->first_column) * sizeof *row->values);
}

rs_status rs_changes_write(rs_changes *changes, bool merged, const rs_work *work) {
    rs_keyed *order = RS_NEW(&changes->pool, rs_keyed, changes->count);
    if (!order || changes->pool.failed)
        return rs_fail_memory(work->context);
    for (uint32_t i = 0; i < changes->count; i++)
        order[i] = (rs_keyed){key_of(&changes->items[i]), i};
    if (!rs_sort_keyed(order, changes->count))
        return rs_fail_memory(work->context);
    listing list = {changes->items, order, merged ? RS_CHANGE_REGION : RS_CHANGE_KIND};
    rs_layer layer = {.name = RS_CHANGES,
                      .description = "What changed since the last run",
                      .columns = rs_change_columns + list.first_column,
                      .column_count = RS_CHANGE_WIDTH - list.first_column,
                      .row_count = changes->count,
                      .fill = fill,
                      .data = &list};
    return rs_output_write(work->output, &layer, work->context);
}

void rs_changes_free(rs_changes *changes) {
    rs_pool_free(&changes->pool);
}

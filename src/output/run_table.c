// The summary's facts and the warnings as the text rows of the `run` table.
#include "output/summary.h"

typedef struct {
    const char *key, *value;
} entry;

typedef struct {
    rs_pool *pool;
    entry *items;
    size_t count, capacity;
} entries;

static void add(entries *all, const char *key, const char *value) {
    if (RS_RESERVE(all->pool, all->items, all->capacity, all->count + 1))
        all->items[all->count++] = (entry){key, value};
}

static const char *as_text(rs_pool *pool, rs_value value) {
    switch (value.type) {
    case RS_NULL:
        return NULL;
    case RS_BOOLEAN:
        return value.integer ? "true" : "false";
    case RS_INTEGER:
        return rs_text_format(pool, "%lld", (long long)value.integer);
    case RS_REAL:
        return rs_text_copy(pool, rs_shortest(value.real).text);
    default:
        return value.text;
    }
}

static void add_fact(entries *all, const rs_fact *fact) {
    if (fact->value.type != RS_NULL)
        add(all, fact->key, as_text(all->pool, fact->value));
    for (size_t i = 0; i < fact->item_count; i++)
        add(all, i ? rs_text_format(all->pool, "%s_%zu", fact->key, i + 1) : fact->key,
            fact->items[i]);
}

static const rs_column columns[] = {{"key", RS_TEXT}, {"value", RS_TEXT}};

static void fill(const void *data, size_t index, rs_row *row) {
    const entry *item = (const entry *)data + index;
    row->values[0] = rs_text(item->key);
    row->values[1] = rs_text(item->value);
}

rs_status rs_summary_layer(const rs_summary *summary, rs_pool *pool, rs_layer *layer,
                           rs_context *context) {
    entries all = {.pool = pool};
    for (size_t i = 0; i < summary->fact_count; i++)
        add_fact(&all, &summary->facts[i]);
    for (size_t i = 0; i < context->warning_count; i++)
        add(&all, rs_text_format(pool, "warning_%zu", i + 1), context->warnings[i]);
    if (pool->failed || summary->pool.failed || summary->text.pool.failed)
        return rs_fail_memory(context);
    *layer = (rs_layer){.name = "run",
                        .description = "How this file was made",
                        .columns = columns,
                        .column_count = RS_COUNT(columns),
                        .row_count = all.count,
                        .fill = fill,
                        .data = all.items};
    return RS_OK;
}

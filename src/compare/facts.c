#include "compare/facts.h"

#include <stdlib.h>

struct rs_stated_fact {
    const char *key, *value;
};

static void add(rs_facts *facts, const char *key, const char *value, rs_pool *pool) {
    if (key && RS_RESERVE(pool, facts->items, facts->capacity, facts->count + 1))
        facts->items[facts->count++] = (struct rs_stated_fact){key, value};
}

rs_status rs_facts_read(sqlite3 *database, rs_pool *pool, rs_facts *facts, rs_context *context) {
    RS_STATEMENT(rows);
    rs_status status = rs_sql_prepare(database, &rows, context, "SELECT key, value FROM run");
    while (rs_sql_next(rows, &status, context))
        add(facts, rs_sql_text(rows, 0, pool), rs_sql_text(rows, 1, pool), pool);
    return pool->failed ? rs_fail_memory(context) : status;
}

rs_status rs_facts_of_summary(const rs_summary *summary, rs_pool *pool, rs_facts *facts,
                              rs_context *context) {
    rs_layer table;
    RS_TRY(rs_summary_layer(summary, pool, &table, context));
    for (size_t i = 0; i < table.row_count; i++) {
        rs_value pair[2] = {0};
        table.fill(table.data, i, &(rs_row){.values = pair});
        add(facts, pair[0].text, pair[1].text, pool);
    }
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}

const char *rs_fact_text(const rs_facts *facts, const char *key) {
    for (size_t i = 0; i < facts->count; i++)
        if (strcmp(facts->items[i].key, key) == 0)
            return facts->items[i].value;
    return NULL;
}

double rs_fact_number(const rs_facts *facts, const char *key) {
    const char *text = rs_fact_text(facts, key);
    return text ? strtod(text, NULL) : (double)NAN;
}

int32_t rs_fact_day(const rs_facts *facts, const char *key) {
    const char *text = rs_fact_text(facts, key);
    return text ? rs_day_parse(text, 0) : RS_NO_DAY;
}

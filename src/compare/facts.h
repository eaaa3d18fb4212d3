/// The `run` table of an output, or of one that is yet to be written.
#ifndef RS_COMPARE_FACTS_H
#define RS_COMPARE_FACTS_H

#include "base/calendar.h"
#include "output/sql.h"
#include "output/summary.h"

/// Zeroed, it has no keys.
typedef struct {
    struct rs_stated_fact *items;
    size_t count, capacity;
} rs_facts;

rs_status rs_facts_read(sqlite3 *database, rs_pool *pool, rs_facts *facts, rs_context *context);
rs_status rs_facts_of_summary(const rs_summary *summary, rs_pool *pool, rs_facts *facts,
                              rs_context *context);

/// For a key that is absent, these give NULL, NaN and RS_NO_DAY.
const char *rs_fact_text(const rs_facts *facts, const char *key);
double rs_fact_number(const rs_facts *facts, const char *key);
int32_t rs_fact_day(const rs_facts *facts, const char *key);

#endif

/// What a task tells its user: lines for a person, and facts for the `run` table and the JSON.
#ifndef RS_OUTPUT_SUMMARY_H
#define RS_OUTPUT_SUMMARY_H

#include "base/text.h"
#include "output/layer.h"

typedef struct {
    const char *key;
    rs_value value;
    const char **items; ///< In place of a value, for a repeatable option.
    size_t item_count;
} rs_fact;

/// A zeroed summary is empty. Add freely: running out of memory is reported when it is finished.
typedef struct {
    rs_pool pool;
    rs_buffer text; ///< Whole lines, printed in the order of the stages.
    rs_fact *facts;
    size_t fact_count, fact_capacity;
    struct json_object *tables;
    rs_buffer json; ///< Empty until it is finished.
} rs_summary;

/// Records a fact under a snake_case key, copying both, in place of any earlier one. The options
/// are recorded first, so a stage that settles one records it again.
void rs_summary_set(rs_summary *summary, const char *key, rs_value value);

/// The same for a list: an array in the JSON, and `key`, `key_2`... in the `run` table.
void rs_summary_set_list(rs_summary *summary, const char *key, const char *const *items,
                         size_t count);

/// Adds the first `limit` rows of `layer` to the JSON alone, as an array of objects under `key`.
void rs_summary_add_rows(rs_summary *summary, const char *key, const rs_layer *layer, size_t limit);

/// Sets `json` to the facts, the rows and the context's warnings. A failure leaves it as it was.
rs_status rs_summary_finish(rs_summary *summary, rs_context *context);

/// The facts that have a value and the context's warnings as the `run` table, held in `pool`.
rs_status rs_summary_layer(const rs_summary *summary, rs_pool *pool, rs_layer *layer,
                           rs_context *context);

void rs_summary_free(rs_summary *summary);

#endif

#include "reading/state.h"

#include "input/text/numerals.h"
#include "input/text/tables.h"
#include "input/text/weights.h"
#include "input/text/words.h"
#include "reading/emphasis/formula.h"

static rs_status fail_unweighted(const rs_input *input, uint32_t column,
                                 const rs_accidents *accidents, rs_context *context) {
    const size_t most_listed = 200;
    RS_SCOPED(rs_dictionary_free) rs_dictionary seen = {0};
    rs_listing all = {0}, lacking = {0};
    for (size_t row = 0; row < accidents->count; row++) {
        rs_number spare;
        const char *text = rs_cell_text(input->fields.cells[column][row], &spare);
        bool lacks = isnan(accidents->weights[row]);
        size_t known = seen.count;
        if (accidents->statuses[row] != RS_ROW_OK || known >= (lacks ? 2 : 1) * most_listed ||
            rs_dictionary_add(&seen, rs_fold(text).text) != known)
            continue;
        rs_listing_add(&all, *text ? text : RS_BLANK_NAME);
        if (lacks)
            rs_listing_add(&lacking, *text ? text : RS_BLANK_NAME);
    }
    if (seen.pool.failed)
        return rs_fail_memory(context);
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: these values of \"%s\" have no weight: %s.\n  The values found: %s.\n"
                   "  Give each a number of 0 or more, as in --weights \"fatal=10,slight=1\".",
                   input->label, input->fields.columns[column].name, lacking.text, all.text);
}

static rs_status weigh_by_field(const rs_options *options, const rs_input *input, uint32_t column,
                                rs_accidents *accidents, rs_context *context) {
    RS_SCOPED(rs_weights_free) rs_weights weights = {0};
    if (options->weights)
        RS_TRY(rs_weights_parse(options->weights, &weights, context));
    bool complete = true;
    for (size_t row = 0; row < accidents->count; row++) {
        if (accidents->statuses[row] != RS_ROW_OK)
            continue;
        accidents->weights[row] = rs_weights_of(&weights, input->fields.cells[column][row]);
        complete &= !isnan(accidents->weights[row]);
    }
    return complete ? RS_OK : fail_unweighted(input, column, accidents, context);
}

rs_status rs_reading_weigh(const rs_reading *reading, const rs_input *input,
                           rs_accidents *accidents) {
    const rs_options *options = reading->work.options;
    rs_context *context = reading->work.context;
    uint32_t column = RS_NONE;
    RS_TRY(rs_reading_find_field(reading, input, options->weight_field, "--weight-field", &column));
    if (column == RS_NONE && !options->weight)
        return RS_OK;
    accidents->weights = RS_NEW(&accidents->pool, double, accidents->count);
    if (!accidents->weights)
        return rs_fail_memory(context);
    RS_TRY(options->weight ? rs_weigh_by_formula(input, options->weight, accidents, context)
                           : weigh_by_field(options, input, column, accidents, context));
    bool any_used = false, any_positive = false;
    for (size_t row = 0; row < accidents->count; row++) {
        any_used |= accidents->statuses[row] == RS_ROW_OK;
        any_positive |= accidents->weights[row] > 0;
    }
    if (any_positive || !any_used)
        return RS_OK;
    return rs_fail(context, RS_ERROR_DATA, "%s: every accident has a weight of 0. Check %s.",
                   input->label, options->weight ? "--weight" : "--weight-field and --weights");
}

#include "reading/state.h"

#include "input/field_choice.h"
#include "input/text/dates.h"
#include "input/text/tables.h"

typedef struct {
    const rs_source *source;
    uint32_t column;
    rs_date_order order; ///< Unknown unless --date-format gives it.
    bool needed;         ///< By an option, so that a doubt is an error.
} dated_source;

static rs_status report_open_order(const dated_source *self, const char *example,
                                   rs_context *context) {
    const char *name = self->source->fields.columns[self->column].name;
    rs_status status = rs_fail(context, RS_ERROR_DATA,
                               "%s: the order of the dates in \"%s\" is unclear, as in %.40s.\n"
                               "  Give --date-format dmy, mdy or ymd.",
                               self->source->path, name, example);
    if (self->needed)
        return status;
    return rs_warn(context,
                   "%s: the dates in \"%s\" are not used, as their order is unclear in %.40s. "
                   "Give --date-format dmy, mdy or ymd.",
                   self->source->path, name, example);
}

/// Gives up the column, as RS_NONE, when it cannot be read and no option needs it.
static rs_status read_days(dated_source *self, int32_t *days, rs_context *context) {
    const rs_table *fields = &self->source->fields;
    const rs_value *cells = fields->cells[self->column];
    if (self->order == RS_ORDER_UNKNOWN) {
        rs_date_survey survey = rs_dates_survey(cells, fields->row_count, false);
        self->order = survey.order;
        if (survey.order == RS_ORDER_UNKNOWN) {
            RS_TRY(report_open_order(self, survey.example, context));
            self->column = RS_NONE;
            return RS_OK;
        }
    }
    size_t dated = 0, example = fields->row_count;
    for (size_t row = fields->row_count; row-- > 0;) {
        days[row] = rs_cell_day(cells[row], self->order);
        dated += days[row] != RS_NO_DAY;
        example = cells[row].type != RS_NULL ? row : example;
    }
    if (dated > 0 || example == fields->row_count)
        return RS_OK;
    rs_number spare;
    return rs_fail(
        context, RS_ERROR_DATA,
        "%s: \"%s\" holds no dates, but values such as \"%.40s\".\n"
        "  Check --date-field and --date-format. For a field of years, use --accidents-where.",
        self->source->path, fields->columns[self->column].name,
        rs_cell_text(cells[example], &spare));
}

static rs_status take_source(rs_reading *reading, size_t index, rs_date_order order,
                             int32_t *days) {
    const rs_options *options = reading->work.options;
    rs_context *context = reading->work.context;
    const rs_source *source = &reading->inputs[RS_ACCIDENTS].sources[index];
    bool period = options->since != RS_NO_DAY || options->until != RS_NO_DAY ||
                  options->backtest_from != RS_NO_DAY;
    dated_source self = {source, reading->date_columns[index], order, period};
    if (self.column == RS_NONE && period && source->fields.row_count > 0)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: a period needs dates, and no one field plainly holds them.\n"
                       "  Its fields: %s.\n  Name one with --date-field.",
                       source->path, rs_table_list(&source->fields).text);
    if (self.column == RS_NONE)
        return RS_OK;
    self.needed |= options->date_field != NULL;
    RS_TRY(read_days(&self, days + source->first_row, context));
    reading->date_columns[index] = self.column;
    // A typed column's order was settled as it was read.
    if (self.column != RS_NONE && source->fields.columns[self.column].type == RS_TEXT)
        reading->date_orders[index] = rs_date_order_name(self.order);
    return RS_OK;
}

rs_status rs_reading_take_days(rs_reading *reading) {
    rs_dataset *data = reading->data;
    const rs_input *input = &reading->inputs[RS_ACCIDENTS];
    const char *format = reading->work.options->date_format;
    rs_date_order order = format ? rs_date_order_of(format) : RS_ORDER_UNKNOWN;
    if (format && order == RS_ORDER_UNKNOWN)
        return rs_fail(reading->work.context, RS_ERROR_USAGE,
                       "--date-format: \"%s\" gives no order. Use dmy, mdy or ymd.", format);
    RS_TRY(rs_reading_find_columns(reading, input, reading->work.options->date_field,
                                   "--date-field", rs_choose_date, &reading->date_columns));
    reading->date_orders = RS_NEW(&reading->pool, const char *, input->count);
    int32_t *days = RS_NEW(&data->accidents.pool, int32_t, data->accidents.count);
    if (!days || !reading->date_orders)
        return rs_fail_memory(reading->work.context);
    for (size_t row = 0; row < data->accidents.count; row++)
        days[row] = RS_NO_DAY;
    for (size_t i = 0; i < input->count; i++) {
        RS_TRY(take_source(reading, i, order, days));
        if (reading->date_columns[i] != RS_NONE)
            data->accidents.days = days;
    }
    return RS_OK;
}

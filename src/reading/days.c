#include "reading/state.h"

#include "input/dates/date_parts.h"
#include "input/dates/times.h"
#include "input/text/tables.h"

typedef struct {
    const rs_options *options;
    rs_context *context;
    rs_source *source;
    rs_date_fields fields;
    rs_date_style style;
    bool needed;   ///< By an option, so that a doubt is an error.
    bool borrowed; ///< A backtest's dates select no rows, so nothing is said about them.
    int32_t *days;
    int16_t *minutes;
} dating;

static bool has_period(const rs_options *options) {
    return options->since != RS_NO_DAY || options->until != RS_NO_DAY ||
           options->backtest_from != RS_NO_DAY;
}

static const char *name_at(const dating *self, uint32_t column) {
    return self->source->fields.columns[column].name;
}

/// The first value of a column that gave no day, or "".
static const char *first_unread(const dating *self, uint32_t column, bool any, rs_number *spare) {
    const rs_table *table = &self->source->fields;
    for (size_t row = 0; row < table->row_count; row++)
        if (table->cells[column][row].type != RS_NULL && (any || self->days[row] == RS_NO_DAY))
            return rs_cell_text(table->cells[column][row], spare);
    return "";
}

static rs_status report_open_order(const dating *self, const rs_value *cell) {
    const char *path = self->source->path, *name = name_at(self, rs_date_column(&self->fields));
    rs_number spare;
    const char *example = cell ? rs_cell_text(*cell, &spare) : "";
    if (self->needed)
        return rs_fail(self->context, RS_ERROR_DATA,
                       "%s: the order of the dates in \"%s\" is unclear, as in %.40s.\n"
                       "  Give --date-format dmy, mdy or ymd.",
                       path, name, example);
    return rs_warn(self->context,
                   "%s: the dates in \"%s\" are not used, as their order is unclear in %.40s. "
                   "Give --date-format dmy, mdy or ymd.",
                   path, name, example);
}

static rs_status read_whole_dates(dating *self) {
    const rs_table *table = &self->source->fields;
    uint32_t *column = &self->fields.columns[RS_UNIT_DATE];
    const rs_value *cells = table->cells[*column];
    rs_date_survey survey = {.style.order = RS_ORDER_YMD};
    if (table->columns[*column].type <=
        RS_TEXT) // A typed column's order was settled as it was read.
        survey = rs_dates_survey(cells, table->row_count, false);
    if (self->style.order != RS_ORDER_UNKNOWN)
        survey.style.order = self->style.order;
    self->style = survey.style;
    if (self->style.order == RS_ORDER_UNKNOWN) {
        RS_TRY(self->borrowed ? RS_OK : report_open_order(self, survey.example));
        *column = RS_NONE;
        return RS_OK;
    }
    if (table->columns[*column].type == RS_TEXT)
        self->source->date_order = rs_date_order_name(self->style.order);
    for (size_t row = 0; row < table->row_count; row++) {
        rs_moment moment;
        self->days[row] = rs_date_read(cells[row], &self->style, &moment);
        if (self->days[row] != RS_NO_DAY && moment.millisecond >= 0)
            self->minutes[row] = (int16_t)(moment.millisecond / 60000);
    }
    return RS_OK;
}

/// With a period, rows without a day get a status and are reported with the other unusable ones.
static rs_status report_unread(const dating *self, uint32_t column) {
    const rs_table *table = &self->source->fields;
    size_t dated = 0, unread = 0;
    for (size_t row = 0; row < table->row_count; row++) {
        dated += self->days[row] != RS_NO_DAY;
        unread += self->days[row] == RS_NO_DAY && table->cells[column][row].type != RS_NULL;
    }
    rs_number spare;
    const char *example = first_unread(self, column, false, &spare);
    if (dated == 0 && unread > 0 && (self->needed || self->options->date_format))
        return rs_fail(self->context, RS_ERROR_DATA,
                       "%s: \"%s\" holds no dates, but values such as \"%.40s\".\n"
                       "  Check --date-field and --date-format.",
                       self->source->path, name_at(self, column), example);
    if (10 * unread <= table->row_count || has_period(self->options))
        return RS_OK;
    return rs_warn(self->context,
                   "%s: %s of %s dates in \"%s\" cannot be read, such as \"%.40s\". Their "
                   "accidents are used without a date.",
                   self->source->path, rs_grouped((double)unread).text,
                   rs_grouped((double)table->row_count).text, name_at(self, column), example);
}

/// The names of the fields of the units from `first` to `last`, or NULL.
static const char *list_fields(const dating *self, rs_time_unit first, rs_time_unit last) {
    rs_listing names = {0};
    for (rs_time_unit unit = first; unit <= last; unit++)
        if (self->fields.columns[unit] != RS_NONE)
            rs_listing_add(&names, name_at(self, self->fields.columns[unit]));
    return names.length ? rs_text_copy(&self->source->pool, names.text) : NULL;
}

static void take_times(const dating *self) {
    rs_source *source = self->source;
    size_t count = source->fields.row_count;
    bool named = self->options->date_field && strchr(self->options->date_field, ',');
    bool has_field = self->fields.columns[RS_UNIT_TIME] != RS_NONE;
    rs_time_unit first = RS_UNIT_DATE, last = RS_UNIT_DATE;
    if (has_field && (named || !rs_minutes_vary(self->minutes, count))) {
        rs_minutes_of_fields(&source->fields, &self->fields, self->minutes);
        first = RS_UNIT_TIME, last = RS_UNIT_MINUTE;
    }
    if (rs_minutes_vary(self->minutes, count))
        source->time_fields = list_fields(self, first, last);
    for (size_t row = 0; !source->time_fields && row < count; row++)
        self->minutes[row] = -1;
}

/// Says why a table that seems to have dates gives none, or coarser ones than it might.
static rs_status report_choice(const dating *self) {
    const rs_source *source = self->source;
    const rs_date_fields *fields = &self->fields;
    bool undated = rs_date_column(fields) == RS_NONE || fields->rival != RS_NONE;
    rs_number spare;
    if (fields->unreadable != RS_NONE)
        RS_TRY(rs_warn(self->context,
                       "%s: the dates in \"%s\" cannot be read, such as \"%.40s\". Export the file "
                       "again with dates such as 2023-05-26, or give --date-field.",
                       source->path, name_at(self, fields->unreadable),
                       first_unread(self, fields->unreadable, true, &spare)));
    if (undated && has_period(self->options) && source->fields.row_count > 0)
        return rs_fail(self->context, RS_ERROR_DATA,
                       "%s: a period needs dates, and no one field plainly holds them.\n"
                       "  Its fields: %s.\n  Name one with --date-field.",
                       source->path, rs_table_list(&source->fields).text);
    if (fields->rival == RS_NONE)
        return RS_OK;
    return rs_warn(self->context,
                   "%s: no dates are used, as \"%s\" and \"%s\" differ and either could be the "
                   "accident's. Name one with --date-field.",
                   source->path, name_at(self, rs_date_column(fields)),
                   name_at(self, fields->rival));
}

static rs_status date_source(dating *self) {
    rs_source *source = self->source;
    const char *names = self->options->date_field;
    uint32_t *columns = self->fields.columns;
    if (!names || !rs_date_fields_named(&source->fields, names, &self->fields))
        self->fields = rs_date_fields_find(&source->fields);
    RS_TRY(self->borrowed ? RS_OK : report_choice(self));
    if (self->fields.rival != RS_NONE)
        columns[RS_UNIT_DATE] = RS_NONE;
    if (columns[RS_UNIT_DATE] != RS_NONE) {
        RS_TRY(read_whole_dates(self));
        source->date_fields = list_fields(self, RS_UNIT_DATE, RS_UNIT_DATE);
    } else if (columns[RS_UNIT_YEAR] != RS_NONE) {
        rs_days_of_parts(&source->fields, &self->fields, self->days);
        self->style.precision = rs_parts_precision(&self->fields);
        source->date_fields = list_fields(self, RS_UNIT_YEAR, RS_UNIT_DAY);
    }
    take_times(self);
    if (source->pool.failed)
        return rs_fail_memory(self->context);
    uint32_t column = rs_date_column(&self->fields);
    return column == RS_NONE || self->borrowed ? RS_OK : report_unread(self, column);
}

/// A month or a year counts as its first day, so a limit inside one moves to its end.
static rs_status warn_of_cut(const dating *self, const char *option, int32_t last_before) {
    int32_t end = rs_last_day_of(last_before, self->style.precision);
    bool cuts = false;
    for (size_t row = 0; end != last_before && !cuts && row < self->source->fields.row_count; row++)
        cuts = self->days[row] != RS_NO_DAY && self->days[row] <= last_before &&
               self->days[row] > end - (self->style.precision == RS_BY_YEAR ? 366 : 31);
    if (!cuts)
        return RS_OK;
    const char *unit = rs_precision_name(self->style.precision);
    return rs_warn(self->context,
                   "%s: is dated only by %s, and %s falls inside one. The period is cut after %s "
                   "instead.",
                   self->source->path, unit, option, rs_day_text(end).text);
}

static rs_status warn_of_cuts(const dating *self) {
    const rs_options *options = self->options;
    if (options->since != RS_NO_DAY)
        RS_TRY(warn_of_cut(self, "--since", options->since - 1));
    if (options->backtest_from != RS_NO_DAY)
        RS_TRY(warn_of_cut(self, "--backtest-from", options->backtest_from - 1));
    return options->until == RS_NO_DAY ? RS_OK : warn_of_cut(self, "--until", options->until);
}

static rs_status check_options(const rs_reading *reading, const rs_input *input,
                               rs_date_order *order) {
    const char *format = reading->work.options->date_format;
    const char *names = reading->work.options->date_field;
    *order = format ? rs_date_order_of(format) : RS_ORDER_UNKNOWN;
    if (format && *order == RS_ORDER_UNKNOWN)
        return rs_fail(reading->work.context, RS_ERROR_USAGE,
                       "--date-format: \"%s\" gives no order. Use dmy, mdy or ymd.", format);
    rs_date_fields fields;
    uint32_t column = RS_NONE;
    if (!names || input->request.borrowed || rs_date_fields_named(&input->fields, names, &fields))
        return RS_OK;
    return rs_table_require(&input->fields, names, "--date-field", input->label, &column,
                            reading->work.context);
}

static rs_status warn_of_undated(const rs_input *input, const bool *explained,
                                 rs_context *context) {
    rs_listing undated = {0};
    for (size_t i = 0; i < input->count; i++)
        if (!input->sources[i].date_fields && !explained[i] && input->sources[i].fields.row_count)
            rs_listing_add(&undated, input->sources[i].path);
    if (undated.length == 0 || input->request.borrowed)
        return RS_OK;
    return rs_warn(context,
                   "%s: no dates were found, though the other files have them. If a field holds "
                   "them, name it with --date-field.",
                   undated.text);
}

rs_status rs_reading_take_days(rs_reading *reading) {
    rs_input *input = &reading->inputs[RS_ACCIDENTS];
    rs_accidents *accidents = &reading->data->accidents;
    const rs_options *options = reading->work.options;
    rs_context *context = reading->work.context;
    rs_date_order order = RS_ORDER_UNKNOWN;
    RS_TRY(check_options(reading, input, &order));
    bool borrowed = input->request.borrowed;
    bool *explained = RS_NEW(&reading->pool, bool, input->count);
    int32_t *days = RS_NEW(&accidents->pool, int32_t, accidents->count);
    int16_t *minutes = RS_NEW(&accidents->pool, int16_t, accidents->count);
    reading->date_columns = RS_NEW(&reading->pool, uint32_t, input->count);
    if (reading->pool.failed || !days || !minutes)
        return rs_fail_memory(context);
    for (size_t row = 0; row < accidents->count; row++)
        days[row] = RS_NO_DAY, minutes[row] = -1;
    for (size_t i = 0; i < input->count; i++) {
        rs_source *source = &input->sources[i];
        dating self = {options,
                       context,
                       source,
                       .style.order = order,
                       .needed = has_period(options) || options->date_field,
                       .borrowed = borrowed,
                       .days = days + source->first_row,
                       .minutes = minutes + source->first_row};
        size_t warnings = context->warning_count;
        RS_TRY(date_source(&self));
        reading->date_columns[i] = rs_date_column(&self.fields);
        explained[i] = context->warning_count > warnings;
        accidents->minutes = source->time_fields ? minutes : accidents->minutes;
        if (!source->date_fields)
            continue;
        accidents->days = days;
        if (self.style.precision > accidents->date_precision)
            accidents->date_precision = self.style.precision;
        RS_TRY(borrowed ? RS_OK : warn_of_cuts(&self));
    }
    return accidents->days ? warn_of_undated(input, explained, context) : RS_OK;
}

// The treatments' dates, types and names.
#include <stdlib.h>

#include "base/dictionary.h"
#include "input/text/dates.h"
#include "input/text/tables.h"
#include "input/text/words.h"
#include "reading/treatments/treatments.h"

// For rs_holds_any, in English, Spanish, Portuguese, French, German, Italian and Dutch.
static const char start_words[] =
    " start| begin| from | inici| inizio| debut| comienzo| desde | von ";
static const char end_words[] = " end | enddate| ende| finish| complet| until | fin | fim | fine "
                                "| final| termin| conclu| hasta | bis | eind|bauende| opened ";
static const char date_words[] = " date| fecha| data |datum| year | ano | annee | jahr| install";
static const char type_words[] = " type | typ | tipo| kind | art | soort | categor|measure "
                                 "| massnahme | treatment | intervention ";
static const char name_words[] =
    " name | nombre | nome | nom | naam | title | label | bezeichnung ";
static const char place_words[] = " location | site | intersection | junction | ubicacion | lugar "
                                  "| local | lieu | standort | luogo | locatie ";
static const char project_words[] = " project | scheme | proyecto | projeto | projet | projekt ";

typedef struct {
    const rs_work *work;
    const rs_input *input;
    const rs_table *table;
    uint32_t start, end, type, name;
} chooser;

static bool is_called(const rs_table *table, uint32_t column, const char *words) {
    return rs_holds_any(rs_words(table->columns[column].name).text, words);
}

/// Lists of works mix days, months and years in one field. This reads a cell that is not dated as
/// finely as its `column`, whose order of day and month then says nothing of it.
static rs_period read_exception(rs_value cell, rs_date_style column) {
    rs_date_style style = column;
    style.order = RS_ORDER_UNKNOWN;
    for (style.precision = RS_BY_DAY; style.precision <= RS_BY_YEAR; style.precision++) {
        int32_t day = rs_date_read(cell, &style, NULL);
        if (day != RS_NO_DAY && style.precision != column.precision)
            return (rs_period){day, rs_last_day_of(day, style.precision)};
    }
    return (rs_period){RS_NO_DAY, RS_NO_DAY};
}

/// All the days of the day, month or year in `cell`.
static rs_period read_period(rs_value cell, rs_date_style column) {
    int32_t day = rs_date_read(cell, &column, NULL);
    return day == RS_NO_DAY ? read_exception(cell, column)
                            : (rs_period){day, rs_last_day_of(day, column.precision)};
}

/// Bare numbers and mixed dates count only under a name that says so.
static bool holds_dates(const rs_table *table, uint32_t column) {
    const rs_value *cells = table->cells[column];
    rs_date_survey survey = rs_dates_survey(cells, table->row_count, false);
    bool says_so = is_called(table, column, date_words) || is_called(table, column, start_words) ||
                   is_called(table, column, end_words);
    for (size_t row = 0; says_so && row < table->row_count; row++)
        survey.dates += read_exception(cells[row], survey.style).first != RS_NO_DAY;
    return survey.dates > 0 && 2 * survey.dates >= survey.filled &&
           (survey.numbers == 0 || says_so);
}

typedef struct {
    size_t count;
    uint32_t column;
    rs_listing names;
} matches;

/// The fields of dates that are not yet in use, and have one of the `words` unless that is NULL.
static matches find_dates(const chooser *self, const char *words) {
    matches found = {.column = RS_NONE};
    for (uint32_t column = 0; column < self->table->column_count; column++)
        if (column != self->start && column != self->end &&
            (!words || is_called(self->table, column, words)) && holds_dates(self->table, column)) {
            found.count++;
            found.column = column;
            rs_listing_add(&found.names, self->table->columns[column].name);
        }
    return found;
}

static bool is_refused(const char *name) {
    return name && strcmp(name, "none") == 0;
}

static rs_status choose_dates(chooser *self) {
    rs_context *context = self->work->context;
    matches ends = self->work->options->end_field ? (matches){0} : find_dates(self, end_words);
    if (ends.count > 1)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: several fields could be the end of the works: %s.\n"
                       "  Name one with --end-field, or none.",
                       self->input->label, ends.names.text);
    self->end = ends.count == 1 ? ends.column : self->end;
    if (self->start != RS_NONE)
        return RS_OK;
    matches starts = find_dates(self, start_words);
    starts = starts.count > 0 ? starts : find_dates(self, NULL);
    if (starts.count == 0 && ends.count == 1) { // The day of completion is all that is known.
        starts = ends;
        self->end = RS_NONE;
    }
    self->start = starts.column;
    if (starts.count == 1)
        return RS_OK;
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: %s could be the start of the works.\n  %s: %s.\n"
                   "  Name it with --start-field.",
                   self->input->label, starts.count ? "several fields" : "no field",
                   starts.count ? "They are" : "Its fields",
                   starts.count ? starts.names.text : rs_table_list(self->table).text);
}

/// The shortest name wins, so that `type` goes before `road_type`.
static uint32_t find_label(const chooser *self, const char *words) {
    const rs_column *columns = self->table->columns;
    uint32_t best = RS_NONE;
    for (uint32_t column = 0; column < self->table->column_count; column++)
        if (columns[column].type == RS_TEXT && column != self->start && column != self->end &&
            column != self->name && column != self->type && is_called(self->table, column, words) &&
            (best == RS_NONE || strlen(columns[column].name) < strlen(columns[best].name)))
            best = column;
    return best;
}

static rs_status take_named(const chooser *self, const char *name, const char *option,
                            uint32_t *column) {
    if (!name || is_refused(name))
        return RS_OK;
    return rs_table_require(self->table, name, option, self->input->label, column,
                            self->work->context);
}

static rs_status choose(chooser *self) {
    const rs_options *options = self->work->options;
    RS_TRY(take_named(self, options->start_field, "--start-field", &self->start));
    RS_TRY(take_named(self, options->end_field, "--end-field", &self->end));
    RS_TRY(take_named(self, options->type_field, "--type-field", &self->type));
    RS_TRY(take_named(self, options->name_field, "--name-field", &self->name));
    RS_TRY(choose_dates(self));
    self->name = options->name_field ? self->name : find_label(self, name_words);
    self->type = options->type_field ? self->type : find_label(self, type_words);
    if (!options->name_field && self->name == RS_NONE)
        self->name = find_label(self, place_words);
    if (!options->name_field && self->name == RS_NONE)
        self->name = find_label(self, project_words);
    return RS_OK;
}

/// A few dates often leave their order open. The other field of dates may settle it.
static rs_status find_style(const chooser *self, uint32_t column, uint32_t other,
                            rs_date_style *style) {
    const rs_table *table = self->table;
    const char *format = self->work->options->date_format;
    rs_date_survey survey = rs_dates_survey(table->cells[column], table->row_count, false);
    *style = survey.style;
    if (style->order == RS_ORDER_UNKNOWN && other != RS_NONE &&
        table->columns[other].type == RS_TEXT) {
        rs_date_order order =
            rs_dates_survey(table->cells[other], table->row_count, false).style.order;
        style->order = order == RS_ORDER_YMD ? RS_ORDER_UNKNOWN : order;
    }
    if (style->order == RS_ORDER_UNKNOWN && format)
        style->order = rs_date_order_of(format);
    if (style->order != RS_ORDER_UNKNOWN || !survey.example)
        return RS_OK;
    rs_number spare;
    return rs_fail(self->work->context, RS_ERROR_DATA,
                   "%s: the order of the dates in \"%s\" is unclear, as in %.40s.\n"
                   "  Give --date-format dmy, mdy or ymd, or write them as 2023-05-26.",
                   self->input->label, table->columns[column].name,
                   rs_cell_text(*survey.example, &spare));
}

static bool is_blank(rs_value cell) {
    return cell.type == RS_NULL || (cell.type == RS_TEXT && rs_is_missing(cell.text));
}

/// Works that are dated by a month or a year take all of it.
static rs_treatment_status date_works(const chooser *self, const rs_date_style styles[2],
                                      rs_treatment *treatment) {
    rs_value start = self->table->cells[self->start][treatment->row];
    rs_value end = self->end == RS_NONE ? rs_null() : self->table->cells[self->end][treatment->row];
    rs_period *works = &treatment->works;
    *works = read_period(start, styles[0]);
    if (!is_blank(end))
        works->last = read_period(end, styles[1]).last;
    if (is_blank(start))
        return RS_TREATMENT_NO_DATE;
    return works->first == RS_NO_DAY || works->last < works->first ? RS_TREATMENT_BAD_DATE
                                                                   : RS_TREATMENT_OK;
}

static rs_status take_dates(const chooser *self, rs_treatments *treatments) {
    rs_date_style styles[2] = {0};
    size_t open_ended = 0;
    RS_TRY(find_style(self, self->start, self->end, &styles[0]));
    if (self->end != RS_NONE)
        RS_TRY(find_style(self, self->end, self->start, &styles[1]));
    for (rs_treatment *t = treatments->items; t < treatments->items + treatments->count; t++) {
        rs_treatment_status status = date_works(self, styles, t);
        t->status = t->status == RS_TREATMENT_OK ? status : t->status;
        open_ended += t->status == RS_TREATMENT_OK && self->end != RS_NONE &&
                      is_blank(self->table->cells[self->end][t->row]);
    }
    if (open_ended == 0)
        return RS_OK;
    return rs_warn(self->work->context,
                   "%s: works without an end in \"%s\" are taken to have ended on their start: %s.",
                   self->input->label, self->table->columns[self->end].name,
                   rs_grouped((double)open_ended).text);
}

static const char *label_at(const chooser *self, uint32_t column, uint32_t row, rs_pool *pool) {
    rs_number spare;
    if (column == RS_NONE || is_blank(self->table->cells[column][row]))
        return NULL;
    return rs_text_copy(pool, rs_cell_text(self->table->cells[column][row], &spare));
}

static int compare_types(const void *one, const void *other) {
    const char *a = *(const char *const *)one, *b = *(const char *const *)other;
    int order = strcmp(rs_fold(a).text, rs_fold(b).text);
    return order ? order : strcmp(a, b);
}

/// Types that differ only in case, accents or spaces are one.
static rs_status take_types(const chooser *self, rs_treatments *treatments) {
    RS_SCOPED(rs_dictionary_free) rs_dictionary folded = {0};
    const char **own = RS_NEW(&folded.pool, const char *, treatments->count);
    const char **types = RS_NEW(&treatments->pool, const char *, treatments->count);
    for (size_t i = 0; own && types && i < treatments->count; i++) {
        const char *type = label_at(self, self->type, treatments->items[i].row, &treatments->pool);
        own[i] = types[i] = type && strcmp(type, "(all)") != 0 ? type : "(none)";
    }
    if (!own || !types || treatments->pool.failed)
        return rs_fail_memory(self->work->context);
    qsort((void *)types, treatments->count, sizeof *types, compare_types);
    for (size_t i = 0; i < treatments->count; i++)
        if (rs_dictionary_add(&folded, rs_fold(types[i]).text) == treatments->type_count)
            types[treatments->type_count++] = types[i];
    for (size_t i = 0; i < treatments->count; i++)
        treatments->items[i].type = rs_dictionary_add(&folded, rs_fold(own[i]).text);
    treatments->types = types;
    return folded.pool.failed ? rs_fail_memory(self->work->context) : RS_OK;
}

static void describe(const chooser *self) {
    rs_summary *summary = self->work->summary;
    const struct {
        uint32_t column;
        const char *key, *lead_in;
    } fields[] = {{self->start, "start_field", "start"},
                  {self->end, "end_field", "end"},
                  {self->type, "type_field", "types"},
                  {self->name, "name_field", "names"}};
    rs_buffer_print(&summary->text, "Read treatments: %s row%s",
                    rs_grouped((double)self->table->row_count).text,
                    rs_plural(self->table->row_count));
    for (size_t i = 0; i < RS_COUNT(fields); i++)
        if (fields[i].column != RS_NONE) {
            const char *name = self->table->columns[fields[i].column].name;
            rs_summary_set(summary, fields[i].key, rs_text(name));
            rs_buffer_print(&summary->text, ", %s from %s", fields[i].lead_in, name);
        }
    rs_buffer_print(&summary->text, "\n");
}

rs_status rs_take_treatment_fields(const rs_work *work, const rs_input *input,
                                   rs_treatments *treatments) {
    chooser self = {work, input, &input->fields, RS_NONE, RS_NONE, RS_NONE, RS_NONE};
    RS_TRY(choose(&self));
    RS_TRY(take_dates(&self, treatments));
    if (self.type != RS_NONE)
        RS_TRY(take_types(&self, treatments));
    for (rs_treatment *t = treatments->items; t < treatments->items + treatments->count; t++)
        t->name = label_at(&self, self.name, t->row, &treatments->pool);
    describe(&self);
    return treatments->pool.failed ? rs_fail_memory(work->context) : RS_OK;
}

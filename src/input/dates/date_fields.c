#include "input/dates/date_fields.h"

#include <stdio.h>

#include "input/dates/date_parts.h"
#include "input/dates/times.h"
#include "input/text/tables.h"

enum {
    SAMPLE_CELLS = 200,
    TELLING_CELLS = 20, ///< With fewer, all could share a day or fall in a month's first week.
    OLD_DAY =
        5479, ///< 1985, before which few accidents have coordinates and many drivers were born.
    LIFE_DAYS = 30 * 365
};

/// Filled cells from all over a column.
typedef struct {
    rs_value cells[SAMPLE_CELLS];
    size_t count;
} sample;

static sample sample_of(const rs_table *table, uint32_t column) {
    sample found = {.count = 0};
    size_t step = table->row_count / SAMPLE_CELLS + 1;
    for (size_t row = 0; row < table->row_count && found.count < SAMPLE_CELLS; row++) {
        rs_value cell = table->cells[column][row];
        if (cell.type == RS_NULL || (cell.type == RS_TEXT && rs_is_missing(cell.text)))
            continue;
        found.cells[found.count++] = cell;
        row += step - 1 - row % step;
    }
    return found;
}

static bool has_unit(const char *name, rs_time_unit unit) {
    rs_folded stem;
    return rs_names_unit(name, unit, &stem);
}

typedef struct {
    uint32_t column;
    rs_date_subject subject;
    rs_date_survey survey;
    int score; ///< 0 for a column that does not date the accidents.
} candidate;

/// Whatever the language, one day in every row is the file's, and days that span a life are births.
static bool spread_suits(const sample *cells, rs_date_style style, rs_date_subject subject) {
    int32_t first = INT32_MAX, last = RS_NO_DAY;
    size_t old = 0;
    style.order = style.order == RS_ORDER_UNKNOWN ? RS_ORDER_DMY : style.order;
    for (size_t i = 0; i < cells->count; i++) {
        int32_t day = rs_date_read(cells->cells[i], &style, NULL);
        if (day == RS_NO_DAY)
            continue;
        first = day < first ? day : first;
        last = day > last ? day : last;
        old += day < OLD_DAY;
    }
    if (first == last && last <= 0) // Spreadsheets and databases put a bare time on such a day.
        return false;
    if (subject >= RS_OF_THE_ROW || cells->count < TELLING_CELLS || last == RS_NO_DAY)
        return true;
    return first != last && !(5 * old > cells->count && last - first > LIFE_DAYS);
}

static candidate judge_whole_date(const rs_table *table, uint32_t column) {
    const char *name = table->columns[column].name;
    candidate self = {.column = column};
    bool named = has_unit(name, RS_UNIT_DATE);
    bool timely = named || has_unit(name, RS_UNIT_TIME) || has_unit(name, RS_UNIT_MONTH) ||
                  has_unit(name, RS_UNIT_DAY);
    if (!timely && table->columns[column].type < RS_TEXT)
        return self;
    sample cells = sample_of(table, column);
    self.survey = rs_dates_survey(cells.cells, cells.count, false);
    self.survey.example = NULL;
    self.subject = rs_date_subject_of(name);
    rs_date_precision precision = self.survey.style.precision;
    // 83000 in a field of times is half past eight, and 2018 in most fields is no year.
    bool long_times = !named && timely && 10 * self.survey.dates > 9 * self.survey.filled &&
                      self.subject >= RS_OF_THE_ROW && precision != RS_BY_YEAR &&
                      (self.survey.style.digits != RS_DIGITS_OPEN || !has_unit(name, RS_UNIT_TIME));
    size_t dates = self.survey.dates - (named || long_times ? 0 : self.survey.numbers);
    if (self.subject == RS_OF_SOMETHING_ELSE || 2 * dates <= self.survey.filled ||
        (precision != RS_BY_DAY && (!timely || self.subject < RS_OF_THE_ROW)) ||
        !spread_suits(&cells, self.survey.style, self.subject))
        return self;
    self.score = 8 * (RS_BY_YEAR - (int)precision) + 2 * (int)self.subject + named;
    return self;
}

static bool agree(const rs_table *table, const candidate *a, const candidate *b) {
    size_t both = 0, same = 0;
    for (size_t row = 0; row < table->row_count; row += table->row_count / SAMPLE_CELLS + 1) {
        int32_t first = rs_date_read(table->cells[a->column][row], &a->survey.style, NULL);
        int32_t second = rs_date_read(table->cells[b->column][row], &b->survey.style, NULL);
        both += first != RS_NO_DAY && second != RS_NO_DAY;
        // A copy in UTC is a day off for part of the day.
        same += first != RS_NO_DAY && first == second;
    }
    return 2 * same >= both;
}

/// Of two fields that agree, the one whose order is plain, then the fuller, then the timed.
static bool tells_more(const rs_date_survey *a, const rs_date_survey *b) {
    bool a_open = a->style.order == RS_ORDER_UNKNOWN, b_open = b->style.order == RS_ORDER_UNKNOWN;
    if (a_open != b_open)
        return b_open;
    return a->dates != b->dates ? a->dates > b->dates : a->timed && !b->timed;
}

static bool is_unreadable(const rs_table *table, const candidate *judged) {
    return judged->subject >= RS_OF_THE_ROW && 2 * judged->survey.dates < judged->survey.filled &&
           has_unit(table->columns[judged->column].name, RS_UNIT_DATE);
}

static candidate find_whole_date(const rs_table *table, rs_date_fields *fields) {
    candidate best = {.column = RS_NONE};
    for (uint32_t column = 0; column < table->column_count; column++) {
        candidate next = judge_whole_date(table, column);
        if (fields->unreadable == RS_NONE && is_unreadable(table, &next))
            fields->unreadable = column;
        if (next.score > best.score)
            best = next, fields->rival = RS_NONE;
        else if (next.score == best.score && next.score > 0 && !agree(table, &best, &next))
            fields->rival = column;
        else if (next.score == best.score && next.score > 0 &&
                 tells_more(&next.survey, &best.survey))
            best = next;
    }
    return best;
}

static bool holds_unit(const rs_table *table, uint32_t column, rs_time_unit unit, bool with_month) {
    const int days_a_week = 7;
    sample cells = sample_of(table, column);
    if (unit == RS_UNIT_TIME)
        return rs_holds_times(cells.cells, cells.count);
    size_t valid = 0;
    int highest = 0;
    for (size_t i = 0; i < cells.count; i++) {
        int value = rs_date_part(cells.cells[i], unit, 0);
        bool short_year = unit == RS_UNIT_YEAR && cells.cells[i].type == RS_INTEGER &&
                          cells.cells[i].integer < 100;
        valid += value >= 0 && (with_month || !short_year);
        highest = value > highest ? value : highest;
    }
    if (unit == RS_UNIT_DAY && highest <= days_a_week && cells.count >= TELLING_CELLS)
        return false;
    return 4 * valid > 3 * cells.count;
}

static bool is_taken(const rs_date_fields *fields, uint32_t column) {
    for (int unit = 0; unit < RS_UNIT_COUNT; unit++)
        if (fields->columns[unit] == column)
            return true;
    return false;
}

/// A field of this unit with the `stem` of the date's other fields, or else one of the accident.
static uint32_t find_unit(const rs_table *table, const rs_date_fields *fields, rs_time_unit unit,
                          const rs_folded *stem) {
    static const char weeks[] = "week|seman|semain|settim|woche|wday|曜|星期|요일";
    uint32_t best = RS_NONE;
    int highest = RS_OF_UNKNOWN;
    for (uint32_t column = 0; column < table->column_count; column++) {
        const char *name = table->columns[column].name;
        rs_folded own;
        if (!rs_names_unit(name, unit, &own) || rs_holds_any(own.text, weeks) ||
            is_taken(fields, column))
            continue;
        int score = strcmp(own.text, stem->text) == 0 ? RS_OF_THE_ACCIDENT + 1
                                                      : (int)rs_date_subject_of(name);
        if (score > highest && holds_unit(table, column, unit, true))
            best = column, highest = score;
    }
    return best;
}

static void find_time(const rs_table *table, rs_date_fields *fields) {
    uint32_t *columns = fields->columns;
    rs_time_unit lead = columns[RS_UNIT_DATE] != RS_NONE ? RS_UNIT_DATE : RS_UNIT_YEAR;
    rs_folded stem = {" "};
    if (columns[lead] != RS_NONE)
        (void)rs_names_unit(table->columns[columns[lead]].name, lead, &stem);
    columns[RS_UNIT_TIME] = find_unit(table, fields, RS_UNIT_TIME, &stem);
    if (columns[RS_UNIT_TIME] != RS_NONE)
        columns[RS_UNIT_MINUTE] = find_unit(table, fields, RS_UNIT_MINUTE, &stem);
}

static rs_date_fields no_fields(void) {
    rs_date_fields fields = {.rival = RS_NONE, .unreadable = RS_NONE};
    for (int unit = 0; unit < RS_UNIT_COUNT; unit++)
        fields.columns[unit] = RS_NONE;
    return fields;
}

static rs_date_fields parts_of_year(const rs_table *table, uint32_t year, const rs_folded *stem) {
    rs_date_fields fields = no_fields();
    fields.columns[RS_UNIT_YEAR] = year;
    fields.columns[RS_UNIT_MONTH] = find_unit(table, &fields, RS_UNIT_MONTH, stem);
    if (fields.columns[RS_UNIT_MONTH] != RS_NONE)
        fields.columns[RS_UNIT_DAY] = find_unit(table, &fields, RS_UNIT_DAY, stem);
    return fields;
}

/// Scores as a whole date does. A year of unknown subject may be a vehicle's, so it needs a month
/// with its stem.
static int find_parts(const rs_table *table, rs_date_fields *best) {
    int highest = 0;
    for (uint32_t year = 0; year < table->column_count; year++) {
        rs_folded stem, month_stem = {""};
        if (!rs_names_unit(table->columns[year].name, RS_UNIT_YEAR, &stem))
            continue;
        rs_date_subject subject = rs_date_subject_of(table->columns[year].name);
        rs_date_fields fields = parts_of_year(table, year, &stem);
        uint32_t month = fields.columns[RS_UNIT_MONTH];
        if (month != RS_NONE)
            (void)rs_names_unit(table->columns[month].name, RS_UNIT_MONTH, &month_stem);
        bool vouched = subject >= RS_OF_THE_ROW ||
                       (subject != RS_OF_SOMETHING_ELSE && strcmp(stem.text, month_stem.text) == 0);
        int score = 8 * (RS_BY_YEAR - (int)rs_parts_precision(&fields)) + 2 * (int)subject;
        if (vouched && score > highest && holds_unit(table, year, RS_UNIT_YEAR, month != RS_NONE))
            *best = fields, highest = score;
    }
    return highest;
}

rs_date_fields rs_date_fields_find(const rs_table *table) {
    rs_date_fields fields = no_fields(), parts = fields;
    candidate whole = find_whole_date(table, &fields);
    int parts_score = find_parts(table, &parts);
    bool parts_in_full = parts.columns[RS_UNIT_DAY] != RS_NONE;
    bool doubtful = fields.rival != RS_NONE || whole.survey.style.order == RS_ORDER_UNKNOWN ||
                    whole.subject == RS_OF_THE_REPORT;
    bool coarse = whole.score == 0 || whole.survey.style.precision != RS_BY_DAY;
    fields.columns[RS_UNIT_DATE] = whole.column;
    if ((coarse && parts_score > whole.score) || (doubtful && parts_in_full)) {
        parts.unreadable = parts_in_full ? RS_NONE : fields.unreadable;
        fields = parts;
    } else if (whole.subject >= RS_OF_THE_ROW) {
        fields.unreadable = RS_NONE;
    }
    find_time(table, &fields);
    return fields;
}

/// Gives each column the unit that its name says, or else the next from the year down.
static void assign_parts(const rs_table *table, const uint32_t *columns, size_t count,
                         rs_date_fields *fields) {
    *fields = no_fields();
    size_t named = 0;
    for (size_t i = 0; i < count; i++)
        for (int unit = 0; unit < RS_UNIT_DATE && !is_taken(fields, columns[i]); unit++)
            if (fields->columns[unit] == RS_NONE &&
                has_unit(table->columns[columns[i]].name, (rs_time_unit)unit))
                fields->columns[unit] = columns[i], named++;
    if (named == count && fields->columns[RS_UNIT_YEAR] != RS_NONE)
        return;
    *fields = no_fields();
    memcpy(fields->columns, columns, count * sizeof *columns);
}

static size_t find_listed(const rs_table *table, const char *names, uint32_t *columns) {
    columns[0] = rs_table_find(table, names);
    if (columns[0] != RS_NONE)
        return 1;
    size_t count = 0;
    for (const char *at = names; *at; count++) {
        rs_folded name;
        size_t length = strcspn(at, ",");
        (void)snprintf(name.text, sizeof name.text, "%.*s", (int)length, at);
        if (count == RS_UNIT_DATE || (columns[count] = rs_table_find(table, name.text)) == RS_NONE)
            return 0;
        at += length + (at[length] == ',');
    }
    return count;
}

bool rs_date_fields_named(const rs_table *table, const char *names, rs_date_fields *fields) {
    uint32_t columns[RS_UNIT_DATE];
    size_t count = find_listed(table, names, columns);
    if (count == 0)
        return false;
    sample cells = sample_of(table, columns[0]);
    rs_date_survey survey = rs_dates_survey(cells.cells, cells.count, false);
    *fields = no_fields();
    if (count == 1 ||
        (count <= 3 && 2 * survey.dates > survey.filled && survey.style.precision == RS_BY_DAY)) {
        fields->columns[RS_UNIT_DATE] = columns[0];
        memcpy(fields->columns + RS_UNIT_TIME, columns + 1, (count - 1) * sizeof *columns);
    } else {
        assign_parts(table, columns, count, fields);
    }
    if (fields->columns[RS_UNIT_TIME] == RS_NONE)
        find_time(table, fields);
    return true;
}

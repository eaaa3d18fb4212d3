// Looks for one row per person or vehicle. An occasion is a place with a day and a time. A column
// numbers the accidents when its values repeat within occasions, and hardly ever across them. Ids
// may restart with each file and year.
#include "reading/rows/grouping.h"

#include "base/sets.h"
#include "input/text/tables.h"
#include "input/text/words.h"
#include "reading/findings.h"

// Parts of what rs_words gives.
static const char id_words[] =
    " id | no | nr | nro | num| nummer|number| ref| index | case | key | code | cod | codigo |"
    " expediente | protocol| folio | radicado | formulario | boletim | cislo | numer|"
    " uuid | guid |crashid|caseid|accid |reportno|번호|番号|編號|编号|номер";
static const char accident_words[] =
    " acc |accident|crash|collision|incident|case |report|unfall|siniestro|sinistro|acidente|"
    "ongeval|olyck|ulykke|nehod|wypad|zdarzen|expediente|radicado|事故|사고|дтп";
static const char other_words[] =
    "street| road| route| link| seg| node|junction|intersect|location|address|house| zip |post|"
    " grid| calle | via | rue | km | mile| point| place| site | date| time| hour| of "
    "|victim|casualt|"
    "injur|killed| lat| lon| x | y |easting|northing|coord";

static const double least_specific = 0.95; // A few ids are mistyped, or their rows were moved.
static const double most_rows_each = 10;   // On average; more, and the value is a placeholder.

typedef struct {
    rs_grouping *grouping;
    uint64_t *occasions; ///< Per row; 0 without a place, or for a repeat of another file's.
    uint32_t *crowded;   ///< The rows that share their occasion.
    size_t placed, crowded_count, surplus;
} survey;

typedef struct {
    uint32_t column;
    size_t repeats;
    bool certain;
} candidate;

static bool list_occasions(survey *self) {
    rs_grouping *grouping = self->grouping;
    const rs_accidents *accidents = grouping->accidents;
    self->occasions = RS_NEW(&grouping->pool, uint64_t, accidents->count);
    self->crowded = RS_NEW(&grouping->pool, uint32_t, accidents->count);
    if (grouping->pool.failed)
        return false;
    for (uint32_t row = 0; row < accidents->count; row++) {
        if (!rs_xy_finite(accidents->points[row]) || rs_set_find(grouping->sets, row) != row)
            continue;
        self->occasions[row] = rs_key_of_occasion(accidents, row);
        grouping->items[self->placed++] = (rs_keyed){self->occasions[row], row};
    }
    if (!rs_sort_keyed(grouping->items, self->placed))
        return false;
    for (size_t first = 0, end = 0; first < self->placed; first = end) {
        end = rs_key_run_end(grouping->items, self->placed, first);
        self->surplus += end - first - 1;
        for (size_t i = first; end - first > 1 && i < end; i++)
            self->crowded[self->crowded_count++] = grouping->items[i].index;
    }
    return true;
}

/// 0 unless the cell could be an id: a whole number above 0, or one word with a digit.
static uint64_t id_of(rs_value cell) {
    bool could = (cell.type == RS_INTEGER && cell.integer > 0) ||
                 (cell.type == RS_REAL && cell.real > 0 && cell.real == rint(cell.real)) ||
                 (cell.type == RS_TEXT && strpbrk(cell.text, "123456789") &&
                  !strpbrk(cell.text, ":,(") && strchr(cell.text, ' ') == strrchr(cell.text, ' '));
    return could ? rs_key_of_cell(cell) : 0;
}

/// Lists the crowded rows by id and occasion, and returns how many.
static size_t list_ids(const survey *self, uint32_t column) {
    const rs_value *cells = self->grouping->input->fields.cells[column];
    size_t count = 0;
    for (size_t i = 0; i < self->crowded_count; i++) {
        uint32_t row = self->crowded[i];
        uint64_t id = id_of(cells[row]);
        if (id)
            self->grouping->items[count++] = (rs_keyed){rs_key_join(id, self->occasions[row]), row};
    }
    return count;
}

static uint64_t year_of(const rs_accidents *accidents, size_t row) {
    if (!accidents->days || accidents->days[row] == RS_NO_DAY)
        return 0;
    uint32_t digits = 0;
    memcpy(&digits, rs_day_text(accidents->days[row]).text, sizeof digits);
    return digits;
}

/// Counts the rows that have an id, and the distinct ids of each file and, if asked, year.
static bool count_ids(const survey *self, uint32_t column, bool by_year, size_t *filled,
                      size_t *distinct) {
    const rs_grouping *grouping = self->grouping;
    *filled = 0;
    for (size_t file = 0; file < grouping->input->count; file++) {
        const rs_source *source = &grouping->input->sources[file];
        size_t end = source->first_row + source->fields.row_count;
        for (size_t row = source->first_row; row < end; row++) {
            uint64_t id = id_of(grouping->input->fields.cells[column][row]);
            uint64_t year = by_year ? year_of(grouping->accidents, row) : 0;
            if (id && self->occasions[row])
                grouping->items[(*filled)++].key = rs_key_join(rs_key_join(id, file), year);
        }
    }
    return rs_count_keys(grouping->items, *filled, distinct);
}

static bool is_date_column(const survey *self, uint32_t column) {
    const rs_input *input = self->grouping->input;
    const uint32_t *dates = self->grouping->reading->date_columns;
    return !input->request.borrowed && dates && dates[0] != RS_NONE &&
           strcmp(input->sources[0].fields.columns[dates[0]].name,
                  input->fields.columns[column].name) == 0;
}

/// Leaves `found->repeats` 0 for a column that does not number the accidents.
static bool try_column(const survey *self, candidate *found) {
    const rs_grouping *grouping = self->grouping;
    rs_folded words = rs_words(grouping->input->fields.columns[found->column].name);
    if (rs_holds_any(words.text, other_words) || is_date_column(self, found->column))
        return true;
    size_t count = list_ids(self, found->column), distinct = 0, filled = 0;
    if (!rs_count_keys(grouping->items, count, &distinct))
        return false;
    size_t repeats = count - distinct;
    bool named = rs_holds_any(words.text, id_words);
    if (repeats == 0 || (!named && 10 * repeats < self->placed))
        return true;
    if (!count_ids(self, found->column, named, &filled, &distinct))
        return false;
    double accidents = (double)(filled - repeats);
    if (2 * filled < self->placed || (double)distinct < least_specific * accidents ||
        (double)filled > most_rows_each * accidents)
        return true;
    found->repeats = repeats;
    // Without dates, the number of a junction would pass every test above.
    found->certain =
        named && (rs_has_days(grouping->accidents) || rs_holds_any(words.text, accident_words));
    return true;
}

static rs_status use_column(const survey *self, candidate best) {
    rs_grouping *grouping = self->grouping;
    const rs_work *work = &grouping->reading->work;
    const char *name = grouping->input->fields.columns[best.column].name;
    if (!best.certain)
        return rs_warn(work->context,
                       "%s: %s rows repeat the place and the \"%s\" of another, as with one row "
                       "for each person or vehicle.\n  If so, give --id-field \"%s\" to count each "
                       "accident once. If not, give --id-field none.",
                       grouping->input->label, rs_grouped((double)best.repeats).text, name, name);
    if (!rs_grouping_join(grouping, list_ids(self, best.column)))
        return rs_fail_memory(work->context);
    if (!grouping->input->request.borrowed)
        rs_summary_set(work->summary, "id_field_found", rs_text(name));
    rs_report_finding(work->summary,
                      "%s has several rows for one accident, as for each person or vehicle: %s "
                      "rows repeat the \"%s\", place and date of another. Each accident is "
                      "counted once; --id-field none counts every row.",
                      grouping->input->label, rs_grouped((double)best.repeats).text, name);
    return RS_OK;
}

/// How many occasions recur a week later, which is how often chance alone brings two together.
static bool count_chance_meetings(const survey *self, size_t *by_chance) {
    RS_SCRATCH(scratch);
    rs_accidents later = *self->grouping->accidents;
    rs_keyed *both = RS_NEW(&scratch, rs_keyed, 2 * self->placed);
    int32_t *days = RS_NEW(&scratch, int32_t, later.count);
    if (scratch.failed)
        return false;
    for (size_t row = 0; row < later.count; row++)
        days[row] = later.days[row] == RS_NO_DAY ? RS_NO_DAY : later.days[row] + 7;
    later.days = days;
    size_t count = 0, distinct = 0;
    for (size_t row = 0; row < later.count; row++) {
        if (!self->occasions[row])
            continue;
        both[count++].key = self->occasions[row];
        both[count++].key = rs_key_of_occasion(&later, row);
    }
    if (!rs_count_keys(both, count, &distinct))
        return false;
    *by_chance = 2 * (self->placed - self->surplus) - distinct;
    return true;
}

static rs_status warn_of_surplus(const survey *self) {
    const size_t fewest = 10, one_in = 5; // A file of persons has about two rows to an accident.
    const rs_grouping *grouping = self->grouping;
    rs_context *context = grouping->reading->work.context;
    size_t by_chance = 0;
    if (self->surplus < fewest || one_in * self->surplus < self->placed ||
        !rs_has_days(grouping->accidents))
        return RS_OK;
    if (!count_chance_meetings(self, &by_chance))
        return rs_fail_memory(context);
    if (self->surplus < 3 * by_chance)
        return RS_OK;
    return rs_warn(context,
                   "%s: %s of %s rows repeat the place and date of another, as with one row for "
                   "each person or vehicle, and no field numbers the accidents.\n  If so, give "
                   "--id-field the fields of the date, time and coordinates, with commas. If not, "
                   "give --id-field none.",
                   grouping->input->label, rs_grouped((double)self->surplus).text,
                   rs_grouped((double)self->placed).text);
}

rs_status rs_group_by_evident_id(rs_grouping *self) {
    rs_context *context = self->reading->work.context;
    survey rows = {.grouping = self};
    candidate best = {0};
    if (!list_occasions(&rows))
        return rs_fail_memory(context);
    for (uint32_t column = 0; rows.surplus > 0 && column < self->input->fields.column_count;
         column++) {
        candidate tried = {.column = column};
        if (!try_column(&rows, &tried))
            return rs_fail_memory(context);
        if (tried.certain != best.certain ? tried.certain : tried.repeats > best.repeats)
            best = tried;
    }
    return best.repeats > 0 ? use_column(&rows, best) : warn_of_surplus(&rows);
}

#include "input/text/column_types.h"

#include "base/dictionary.h"
#include "input/text/coordinate_columns.h"
#include "input/text/dates.h"
#include "input/text/numerals.h"
#include "input/text/words.h"

typedef struct {
    rs_type type; ///< Text unless every value is a plain number.
    char mark;
    bool sure;    ///< Some value shows that `mark` is the decimal one.
    bool grouped; ///< Some value has thousands separators.
} number_survey;

static number_survey survey_numbers(const rs_value *cells, size_t count, char mark) {
    number_survey survey = {RS_TEXT, .mark = mark};
    bool beyond_reals = false;
    for (size_t row = 0; row < count; row++) {
        rs_numeral numeral;
        if (cells[row].type == RS_NULL || rs_is_missing(cells[row].text))
            continue;
        if (!rs_numeral_parse(cells[row].text, mark, &numeral) || !numeral.plain)
            return (number_survey){RS_TEXT, .mark = mark};
        survey.grouped |= numeral.grouped;
        survey.sure |= numeral.millions;
        if (survey.type != RS_REAL)
            survey.type = numeral.value.type;
        if (numeral.value.type == RS_REAL)
            survey.sure |= !numeral.doubtful;
        else
            beyond_reals |= fabs((double)numeral.value.integer) >= 0x1p53;
    }
    if (survey.type == RS_REAL && beyond_reals)
        survey.type = RS_TEXT;
    return survey;
}

/// Without a decimal mark in sight, 1,234 reads in two ways and 123 456 may be a code.
static bool is_number_column(number_survey survey) {
    return survey.type != RS_TEXT && (survey.sure || !survey.grouped);
}

static number_survey survey_either_mark(const rs_value *cells, size_t count) {
    number_survey survey = survey_numbers(cells, count, '.');
    if (!is_number_column(survey))
        survey = survey_numbers(cells, count, ',');
    return is_number_column(survey) ? survey : (number_survey){RS_TEXT, .mark = '.'};
}

/// Beside decimal commas, 450.000 is not 450. Degrees stay degrees, whoever added them to the file.
static number_survey with_thousands(const rs_table *table, size_t column, number_survey survey) {
    if (survey.type != RS_REAL || survey.sure || survey.mark != '.' ||
        rs_names_degrees(table->columns[column].name))
        return survey;
    number_survey other = survey_numbers(table->cells[column], table->row_count, ',');
    return other.type == RS_INTEGER ? other : survey;
}

static void convert_numbers(rs_value *cells, size_t count, number_survey survey) {
    for (size_t row = 0; row < count; row++) {
        rs_numeral numeral;
        if (cells[row].type == RS_NULL || !rs_numeral_parse(cells[row].text, survey.mark, &numeral))
            cells[row] = rs_null();
        else if (numeral.value.type == survey.type)
            cells[row] = numeral.value;
        else
            cells[row] = rs_real((double)numeral.value.integer);
    }
}

static rs_type convert_dates(rs_value *cells, size_t count, rs_arena *arena) {
    rs_date_survey survey = rs_dates_survey(cells, count, true);
    if (!survey.plain)
        return RS_TEXT;
    rs_type type = survey.timed ? RS_DATETIME : RS_DATE;
    for (size_t row = 0; row < count; row++) {
        rs_moment moment;
        if (rs_date_read(cells[row], &survey.style, &moment) == RS_NO_DAY) {
            cells[row] = rs_null();
            continue;
        }
        rs_number iso = rs_moment_text(&moment, survey.timed);
        if (strcmp(iso.text, cells[row].text) != 0)
            cells[row].text = rs_arena_copy(arena, iso.text, strlen(iso.text));
        cells[row].type = type;
    }
    return type;
}

rs_status rs_table_detect_types(rs_table *table, rs_pool *pool, rs_context *context) {
    RS_SCRATCH(scratch);
    number_survey *surveys = RS_NEW(&scratch, number_survey, table->column_count);
    if (!surveys)
        return rs_fail_memory(context);
    size_t commas = 0, points = 0; // Columns that show their decimal mark.
    for (size_t column = 0; column < table->column_count; column++) {
        surveys[column] = survey_either_mark(table->cells[column], table->row_count);
        commas += surveys[column].sure && surveys[column].mark == ',';
        points += surveys[column].sure && surveys[column].mark == '.';
        RS_TRY(rs_check_cancelled(context));
    }
    char usual_mark = commas > 0 ? ',' : '.';
    rs_arena arena = {.pool = pool};
    for (size_t column = 0; column < table->column_count; column++) {
        number_survey survey = surveys[column];
        if (commas > 0 && commas >= points)
            survey = with_thousands(table, column, survey);
        if (survey.type == RS_TEXT)
            survey.type = convert_dates(table->cells[column], table->row_count, &arena);
        else if (survey.type == RS_INTEGER || survey.sure || survey.mark == usual_mark)
            convert_numbers(table->cells[column], table->row_count, survey);
        else
            continue;
        table->columns[column].type = survey.type;
        RS_TRY(rs_check_cancelled(context));
    }
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}

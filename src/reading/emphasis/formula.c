#include "reading/emphasis/formula.h"

#include <sqlite3.h>

#include "input/text/numerals.h"
#include "input/text/tables.h"
#include "input/text/words.h"

/// Sums of larger weights would lose the smaller ones altogether.
static const double heaviest = 1e15;

typedef struct {
    const rs_value *cells;
    bool numeric;
} operand;

typedef struct {
    rs_pool pool;
    sqlite3 *database;
    sqlite3_stmt *query;
    operand *operands;
    int count;
} calculator;

static void calculator_free(calculator *self) {
    (void)sqlite3_finalize(self->query);
    (void)sqlite3_close(self->database);
    rs_pool_free(&self->pool);
}

static bool mentions(const char *formula, const char *name) {
    int length = (int)strlen(name);
    for (; *formula; formula++)
        if (sqlite3_strnicmp(formula, name, length) == 0)
            return true;
    return strchr(name, '"') != NULL;
}

static bool is_blank(rs_value cell) {
    return cell.type == RS_NULL || (cell.type == RS_TEXT && rs_is_missing(cell.text));
}

static bool holds_numbers(const rs_value *cells, size_t count) {
    for (size_t row = 0; row < count; row++)
        if (!is_blank(cells[row]) && !isfinite(rs_cell_number(cells[row], '.')))
            return false;
    return true;
}

/// Numbers are all real, so that a division is never cut to a whole number.
static char *write_query(calculator *self, const rs_table *fields, const char *formula) {
    sqlite3_str *text = sqlite3_str_new(self->database);
    sqlite3_str_appendf(text, "SELECT (%s\n) FROM (SELECT NULL", formula);
    for (size_t column = 0; column < fields->column_count; column++) {
        if (!mentions(formula, fields->columns[column].name))
            continue;
        bool numeric = holds_numbers(fields->cells[column], fields->row_count);
        self->operands[self->count++] = (operand){fields->cells[column], numeric};
        sqlite3_str_appendf(text, ", CAST(?%d AS %s) AS \"%w\"", self->count,
                            numeric ? "REAL" : "TEXT", fields->columns[column].name);
    }
    sqlite3_str_appendall(text, ")");
    return sqlite3_str_finish(text);
}

static rs_status refuse(const rs_input *input, const char *formula, const char *cause,
                        rs_context *context) {
    return rs_fail(context, RS_ERROR_USAGE,
                   "%s: --weight \"%s\" cannot be worked out: %s.\n  Its fields: %s.\n"
                   "  Put a name with spaces in double quotes, and text in single quotes.",
                   input->label, formula, cause, rs_table_list(&input->fields).text);
}

static rs_status prepare(calculator *self, const rs_input *input, const char *formula,
                         rs_context *context) {
    self->operands = RS_NEW(&self->pool, operand, input->fields.column_count);
    // Without the setting, a misspelt "name" would be text, and so 0.
    if (!self->operands || sqlite3_open(":memory:", &self->database) != SQLITE_OK ||
        sqlite3_db_config(self->database, SQLITE_DBCONFIG_DQS_DML, 0, NULL) != SQLITE_OK)
        return rs_fail_memory(context);
    char *text = write_query(self, &input->fields, formula);
    const char *rest = "";
    int result =
        text ? sqlite3_prepare_v2(self->database, text, -1, &self->query, &rest) : SQLITE_NOMEM;
    bool whole = *rest == '\0';
    sqlite3_free(text);
    if (result == SQLITE_NOMEM)
        return rs_fail_memory(context);
    if (result != SQLITE_OK)
        return refuse(input, formula, sqlite3_errmsg(self->database), context);
    return whole && sqlite3_bind_parameter_count(self->query) == self->count
               ? RS_OK
               : refuse(input, formula, "it is not one formula", context);
}

/// NaN unless the result is a number. Returns SQLite's code.
static int work_out(const calculator *self, size_t row, double *weight) {
    int result = sqlite3_reset(self->query);
    for (int i = 0; i < self->count && result == SQLITE_OK; i++) {
        rs_value cell = self->operands[i].cells[row];
        rs_number spare;
        result = self->operands[i].numeric
                     ? sqlite3_bind_double(self->query, i + 1,
                                           is_blank(cell) ? 0 : rs_cell_number(cell, '.'))
                     : sqlite3_bind_text(self->query, i + 1, rs_cell_text(cell, &spare), -1,
                                         SQLITE_TRANSIENT); // NOLINT(performance-no-int-to-ptr)
    }
    result = result == SQLITE_OK ? sqlite3_step(self->query) : result;
    int type = result == SQLITE_ROW ? sqlite3_column_type(self->query, 0) : SQLITE_NULL;
    *weight = type == SQLITE_INTEGER || type == SQLITE_FLOAT ? sqlite3_column_double(self->query, 0)
                                                             : (double)NAN;
    return result;
}

rs_status rs_weigh_by_formula(const rs_input *input, const char *formula, rs_accidents *accidents,
                              rs_context *context) {
    RS_SCOPED(calculator_free) calculator self = {0};
    RS_TRY(prepare(&self, input, formula, context));
    for (size_t row = 0; row < accidents->count && rs_progress_at(context, row, accidents->count);
         row++) {
        if (accidents->statuses[row] != RS_ROW_OK)
            continue;
        double *weight = &accidents->weights[row];
        if (work_out(&self, row, weight) != SQLITE_ROW)
            return refuse(input, formula, sqlite3_errmsg(self.database), context);
        if (!(*weight >= 0 && *weight <= heaviest))
            return rs_fail(context, RS_ERROR_DATA,
                           "%s: --weight \"%s\" gives %s for row %s.\n  It must give every "
                           "accident a number of 0 or "
                           "more. Leave out rows with codes such as -1 with --accidents-where.",
                           input->label, formula,
                           isnan(*weight) ? "no number" : rs_shortest(*weight).text,
                           rs_grouped((double)row + 1).text);
    }
    return rs_check_cancelled(context);
}

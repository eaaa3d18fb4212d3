#include "reading/harm/evidence.h"

#include "input/text/numerals.h"
#include "input/text/words.h"

enum {
    MOST_CLASSES = 40, ///< Of severity, with room for misspellings.
    MOST_TYPES = 2000, ///< New York's vehicle types are typed by hand.
    MOST_PERSONS = 500 ///< Hurt in one accident. A larger number is a code or a key.
};

/// The share of a severity's stated values that must be understood. More is asked of a field whose
/// name does not vouch for it.
static const double understood_if_named = 0.8, understood_if_unnamed = 0.98;

static bool start(const rs_table *table, uint32_t column, size_t most, rs_pool *pool,
                  rs_evidence *evidence) {
    *evidence = (rs_evidence){.name = table->columns[column].name};
    if (!rs_categorise(table->cells[column], NULL, table->row_count, most, pool,
                       &evidence->categories))
        return false;
    evidence->meanings = RS_NEW(pool, unsigned, evidence->categories.count);
    evidence->numbers = RS_NEW(pool, uint16_t, evidence->categories.count);
    return !pool->failed;
}

/// The rows of a severity, by what was made of them.
typedef struct {
    double stated, understood, coded, fatal;
} class_rows;

static class_rows read_classes(rs_evidence *self, const char *codes) {
    class_rows rows = {0};
    self->tells = codes ? rs_codes_meanings(codes) : 0;
    for (size_t c = 0; c < self->categories.count; c++) {
        const char *value = self->categories.values[c];
        unsigned coded = codes ? rs_codes_meaning(codes, value) : 0;
        unsigned meaning = self->meanings[c] = coded ? coded : rs_value_severity(value);
        double size = meaning == RS_MEANS_UNSTATED || !*value ? 0 : self->categories.sizes[c];
        self->tells |= meaning;
        rows.stated += size;
        rows.understood += meaning ? size : 0;
        rows.coded += coded ? size : 0;
        rows.fatal += meaning == RS_HARM_FATAL ? size : 0;
    }
    return rows;
}

/// A schema that is known by one field's name alone must also make deaths the exception. That
/// refuses the same field coded the other way round.
static bool fits_schema(rs_evidence *self, const rs_schema *schema) {
    class_rows rows = read_classes(self, schema->meaning);
    bool fits = rows.coded > 0 && rows.understood >= understood_if_unnamed * rows.stated &&
                (schema->siblings || 2 * rows.fatal <= rows.stated);
    self->schema = fits ? schema->name : NULL;
    return fits;
}

/// A, B and C alone could be any grades, in either order.
static bool fits_kabco(rs_evidence *self) {
    bool marked = rs_holds_any(rs_words(self->name).text, "kabco");
    for (size_t c = 0; c < self->categories.count; c++)
        marked |= rs_holds_any(rs_words(self->categories.values[c]).text, " k | o | pdo ");
    rs_schema vouched = rs_kabco;
    vouched.siblings = "";
    return marked && fits_schema(self, &vouched);
}

static bool fits_any_schema(rs_evidence *self, const rs_table *table, uint32_t column) {
    for (const rs_schema *schema = NULL; (schema = rs_schema_next(schema, table, column));)
        if (schema->role == RS_SCHEMA_SEVERITY && fits_schema(self, schema))
            return true;
    return false;
}

static rs_evidence_role judge_named_class(rs_evidence *self) {
    if (fits_kabco(self))
        return RS_EVIDENCE_CLASS;
    class_rows rows = read_classes(self, NULL);
    if (rows.stated == 0)
        return RS_EVIDENCE_NONE;
    return rows.understood >= understood_if_named * rows.stated ? RS_EVIDENCE_CLASS
                                                                : RS_EVIDENCE_UNEXPLAINED;
}

/// "Minor" and "severe" could grade a dent, so deaths must be among the values.
static bool is_unnamed_class(rs_evidence *self) {
    class_rows rows = read_classes(self, NULL);
    return rows.fatal > 0 && rows.fatal < rows.understood &&
           rows.understood >= understood_if_unnamed * rows.stated;
}

bool rs_evidence_of_class(const rs_table *table, uint32_t column, const char *codes, rs_pool *pool,
                          rs_evidence *evidence) {
    if (!start(table, column, MOST_TYPES, pool, evidence))
        return false;
    if (codes)
        evidence->role = read_classes(evidence, codes).understood > 0 ? RS_EVIDENCE_CLASS
                                                                      : RS_EVIDENCE_UNEXPLAINED;
    else if (fits_any_schema(evidence, table, column))
        evidence->role = RS_EVIDENCE_CLASS;
    else
        evidence->role = judge_named_class(evidence);
    if (evidence->categories.count == 0 && table->row_count > 0)
        evidence->role = RS_EVIDENCE_UNEXPLAINED;
    return true;
}

/// The rows of a count, by their number.
typedef struct {
    double unread, blank, zeros, ones, more;
} count_rows;

static count_rows read_counts(rs_evidence *self, unsigned meaning) {
    count_rows rows = {0};
    self->tells = meaning;
    for (size_t c = 0; c < self->categories.count; c++) {
        const char *value = self->categories.values[c];
        double size = self->categories.sizes[c];
        int truth = rs_value_truth(value);
        double number = truth >= 0 ? truth : rs_cell_number(rs_text(value), '.');
        if (rs_is_missing(value) || number < 0) {
            self->meanings[c] = RS_MEANS_UNSTATED;
            rows.blank += size;
        } else if (number <= MOST_PERSONS && number == floor(number)) {
            self->numbers[c] = (uint16_t)number;
            self->meanings[c] = number > 0 ? meaning : 0;
            self->is_flag |= truth >= 0;
            *(number == 0 ? &rows.zeros : number == 1 ? &rows.ones : &rows.more) += size;
        } else {
            self->meanings[c] = RS_MEANS_UNSTATED;
            rows.unread += size;
        }
    }
    // Where no row says 0, a blank does.
    for (size_t c = 0; rows.zeros == 0 && c < self->categories.count; c++)
        if (!*self->categories.values[c])
            self->meanings[c] = 0;
    return rows;
}

static bool is_readable(count_rows rows) {
    double read = rows.zeros + rows.ones + rows.more;
    return read > 0 && read >= understood_if_unnamed * (read + rows.unread);
}

/// A count is mostly 0 or 1. A code, such as 1 for yes and 2 for no, has no 0 and is mostly not 1.
static bool is_count(count_rows rows) {
    return is_readable(rows) && (rows.zeros > 0 || rows.blank + rows.ones > rows.more);
}

bool rs_evidence_of_count(const rs_table *table, uint32_t column, unsigned meaning, rs_pool *pool,
                          rs_evidence *evidence) {
    if (!start(table, column, MOST_PERSONS, pool, evidence))
        return false;
    count_rows rows = read_counts(evidence, meaning);
    if (is_readable(rows) || rows.blank == (double)table->row_count)
        evidence->role = RS_EVIDENCE_COUNT;
    return true;
}

/// Codes tell of every road user that the schema has; words, only of those that occur.
static bool is_type(rs_evidence *self, const rs_schema *schema) {
    bool coded = false;
    self->tells = 0;
    for (size_t c = 0; c < self->categories.count; c++) {
        const char *value = self->categories.values[c];
        bool is_code = schema && rs_is_digit(*value);
        self->meanings[c] =
            is_code ? rs_codes_meaning(schema->meaning, value) : rs_value_users(value);
        self->tells |= self->meanings[c];
        coded |= is_code;
    }
    if (coded) {
        self->tells |= rs_codes_meanings(schema->meaning);
        self->schema = schema->name;
    }
    return self->tells != 0;
}

bool rs_evidence_detect(const rs_table *table, uint32_t column, rs_pool *pool,
                        rs_evidence *evidence) {
    const char *name = table->columns[column].name;
    const rs_schema *schema = rs_schema_next(NULL, table, column);
    const rs_schema *users = schema && schema->role == RS_SCHEMA_USERS ? schema : NULL;
    bool renamed = schema && schema->role == RS_SCHEMA_COUNT;
    unsigned counted = rs_name_counts(renamed ? schema->meaning : name);
    counted = counted & (RS_MEANS_HURT | RS_HARM_USERS) ? counted : 0;
    bool is_text = table->columns[column].type == RS_TEXT, severity = rs_name_says_severity(name);
    bool typed = users || (is_text && rs_name_says_type(name));
    *evidence = (rs_evidence){.name = name};
    if (!schema && !counted && !severity && !is_text)
        return true;
    if (!start(table, column,
               typed     ? MOST_TYPES
               : counted ? MOST_PERSONS
                         : MOST_CLASSES,
               pool, evidence))
        return false;
    bool few = evidence->categories.count <= MOST_CLASSES;
    if (few && fits_any_schema(evidence, table, column))
        evidence->role = RS_EVIDENCE_CLASS;
    else if (counted && is_count(read_counts(evidence, counted)))
        evidence->role = RS_EVIDENCE_COUNT;
    else if (few && severity)
        evidence->role = judge_named_class(evidence);
    else if (few && is_text && is_unnamed_class(evidence))
        evidence->role = RS_EVIDENCE_UNNAMED_CLASS;
    else if (typed && is_type(evidence, users))
        evidence->role = RS_EVIDENCE_TYPE;
    return true;
}

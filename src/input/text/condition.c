#include "input/text/condition.h"

#include <strings.h>

#include "input/text/words.h"

enum {
    DEEPEST = 200 ///< Deeper brackets stay inside one comparison.
};

typedef struct {
    const char *start, *end; ///< Empty at the end of the text.
} token;

typedef struct {
    const rs_table *table;
    rs_condition *condition;
    token next;
} splitter;

static bool is_in_name(char c) {
    return rs_is_letter(c) || rs_is_digit(c) || c == '_' || (unsigned char)c >= 0x80;
}

/// GDAL takes both a doubled quote and one after a backslash as part of the text.
static const char *quote_end(const char *open) {
    const char *at = open + 1;
    for (; *at; at++) {
        if ((*at == '\\' || *at == *open) && at[1] == *open)
            at++;
        else if (*at == *open)
            return at + 1;
    }
    return at;
}

static token token_at(const char *text) {
    text += strspn(text, " \t\r\n");
    const char *end = text + (*text != '\0');
    if (*text == '\'' || *text == '"')
        end = quote_end(text);
    while (is_in_name(*text) && is_in_name(*end))
        end++;
    return (token){text, end};
}

static bool is(token word, const char *text) {
    size_t length = strlen(text);
    return (size_t)(word.end - word.start) == length && strncasecmp(word.start, text, length) == 0;
}

static bool ends_operand(token word) {
    return !*word.start || is(word, ")") || is(word, "AND") || is(word, "OR");
}

static bool take(splitter *self, const char *text) {
    bool found = is(self->next, text);
    if (found)
        self->next = token_at(self->next.end);
    return found;
}

static void add_step(splitter *self, rs_step step) {
    rs_condition *condition = self->condition;
    if (RS_RESERVE(&condition->pool, condition->steps, condition->capacity, condition->count + 1))
        condition->steps[condition->count++] = step;
}

static bool spells(token word, const char *name) {
    if (*word.start != '"')
        return is(word, name);
    const char *at = word.start + 1;
    for (; *name && at + 1 < word.end; at++, name++) {
        at += (*at == '\\' || *at == '"') && at[1] == '"';
        if (strncasecmp(at, name, 1) != 0)
            return false;
    }
    return !*name && at + 1 == word.end;
}

static bool is_keyword(token word) {
    static const char *const keywords[] = {"IN",  "LIKE", "ILIKE", "BETWEEN", "AND",
                                           "NOT", "IS",   "NULL",  "ESCAPE"};
    for (size_t i = 0; i < RS_COUNT(keywords); i++)
        if (is(word, keywords[i]))
            return true;
    return false;
}

/// Returns whether the token is a name, of a field or of anything else.
static bool note_name(splitter *self, rs_step *step, token word) {
    if (*word.start != '"' &&
        (!is_in_name(*word.start) || rs_is_digit(*word.start) || is_keyword(word)))
        return false;
    for (uint32_t column = 0; column < self->table->column_count; column++)
        if (spells(word, self->table->columns[column].name) &&
            RS_RESERVE(&self->condition->pool, step->columns, step->column_capacity,
                       step->column_count + 1))
            step->columns[step->column_count++] = column;
    return true;
}

static void take_comparison(splitter *self) {
    rs_step step = {.kind = RS_STEP_COMPARE};
    const char *start = self->next.start, *end = start, *negation = NULL;
    bool named = false, between = false, quoted = false;
    for (size_t depth = 0; *self->next.start; self->next = token_at(end)) {
        token word = self->next;
        if (depth == 0 && ends_operand(word) && !(between && is(word, "AND")))
            break;
        if (depth == 0 && is(word, "NOT") && !step.asks_for_blanks)
            negation = word.start;
        between = depth == 0 && (is(word, "BETWEEN") || is(word, "AND")) ? !between : between;
        step.asks_for_blanks |= is(word, "IS");
        step.unequal |= strncmp(word.start, "<>", 2) == 0 || strncmp(word.start, "!=", 2) == 0;
        quoted |= *word.start == '\'';
        named |= note_name(self, &step, word);
        depth = depth + is(word, "(") - is(word, ")");
        end = word.end;
    }
    char *text = rs_text_format(&self->condition->pool, "%.*s", (int)(end - start), start);
    if (text && negation)
        memset(text + (negation - start), ' ', strlen("NOT"));
    step.text = text;
    step.constant = !named && (quoted || !text || text[strspn(text, "1= ")]);
    add_step(self, step);
    if (negation)
        add_step(self, (rs_step){.kind = RS_STEP_NOT});
}

/// Whether the bracket ahead holds a whole operand, unlike that of `(a + b) > 3`.
static bool opens_group(token word) {
    if (!is(word, "("))
        return false;
    for (size_t depth = 1; depth > 0 && *word.start;) {
        word = token_at(word.end);
        depth = depth + is(word, "(") - is(word, ")");
    }
    return ends_operand(token_at(word.end));
}

static void take_alternatives(splitter *self, int depth);

static void take_operand(splitter *self, int depth) {
    bool negated = false;
    while (take(self, "NOT"))
        negated = !negated;
    if (depth < DEEPEST && opens_group(self->next)) {
        (void)take(self, "(");
        take_alternatives(self, depth + 1);
        (void)take(self, ")");
    } else {
        take_comparison(self);
    }
    if (negated)
        add_step(self, (rs_step){.kind = RS_STEP_NOT});
}

static void take_requirements(splitter *self, int depth) {
    take_operand(self, depth);
    while (take(self, "AND")) {
        take_operand(self, depth);
        add_step(self, (rs_step){.kind = RS_STEP_AND});
    }
}

static void take_alternatives(splitter *self, int depth) {
    take_requirements(self, depth);
    while (take(self, "OR")) {
        take_requirements(self, depth);
        add_step(self, (rs_step){.kind = RS_STEP_OR});
    }
}

bool rs_condition_split(const char *text, const rs_table *table, rs_condition *condition) {
    splitter self = {table, condition, token_at(text)};
    take_alternatives(&self, 0);
    return !condition->pool.failed;
}

void rs_condition_free(rs_condition *condition) {
    rs_pool_free(&condition->pool);
    *condition = (rs_condition){0};
}

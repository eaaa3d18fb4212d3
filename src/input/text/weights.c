#include "input/text/weights.h"

#include "input/text/numerals.h"
#include "input/text/tables.h"
#include "input/text/words.h"

static const double heaviest = 1e12;

static rs_folded key_of(const char *name) {
    rs_folded key = rs_fold(name);
    return *key.text ? key : (rs_folded){RS_BLANK_NAME};
}

/// Cuts one `name=number` off the text. Returns the name, or NULL when there is none.
static char *take_pair(char **text, double *number) {
    char *name = *text;
    for (char *equals = strchr(name, '='); equals; equals = strchr(equals + 1, '=')) {
        char *start = equals + 1 + strspn(equals + 1, " "), digits[32] = "";
        size_t length = strspn(start, "0123456789.eE+");
        char *end = start + length + strspn(start + length, " ");
        rs_numeral numeral;
        if (length >= sizeof digits || (*end && *end != ',' && *end != ';') ||
            !rs_numeral_parse(memcpy(digits, start, length), '.', &numeral))
            continue;
        *number = rs_cell_number(numeral.value, '.');
        *text = end + (*end != '\0');
        *equals = '\0';
        return name;
    }
    return NULL;
}

rs_status rs_weights_parse(const char *text, rs_weights *weights, rs_context *context) {
    rs_dictionary *names = &weights->names;
    char *rest = rs_text_copy(&names->pool, text);
    if (!rest)
        return rs_fail_memory(context);
    do {
        double number = 0;
        const char *name = take_pair(&rest, &number);
        if (!name || number > heaviest)
            return rs_fail(context, RS_ERROR_USAGE,
                           "--weights: cannot read \"%s\". Give numbers of 0 or more, as in "
                           "\"fatal=10,slight=0.5\".",
                           name ? name : rest);
        size_t known = names->count;
        uint32_t id = rs_dictionary_add(names, key_of(name).text);
        if (id == RS_NONE ||
            !RS_RESERVE(&names->pool, weights->numbers, weights->capacity, names->count))
            return rs_fail_memory(context);
        if (id < known && weights->numbers[id] != number)
            return rs_fail(context, RS_ERROR_USAGE, "--weights: \"%s\" has two weights. Keep one.",
                           name);
        weights->numbers[id] = number;
    } while (rest[strspn(rest, " ")]);
    return RS_OK;
}

double rs_weights_of(const rs_weights *weights, rs_value cell) {
    const rs_dictionary *names = &weights->names;
    bool numeric =
        names->count == 0 || (names->count == 1 && strcmp(names->words[0], RS_BLANK_NAME) == 0);
    double number = numeric ? rs_cell_number(cell, '.') : NAN;
    if (!isnan(number))
        return number >= 0 && number <= heaviest ? number : NAN;
    rs_number spare;
    rs_folded key = key_of(numeric ? "" : rs_cell_text(cell, &spare));
    for (size_t id = 0; id < names->count; id++)
        if (strcmp(names->words[id], key.text) == 0)
            return weights->numbers[id];
    return NAN;
}

void rs_weights_free(rs_weights *weights) {
    rs_dictionary_free(&weights->names);
    *weights = (rs_weights){0};
}

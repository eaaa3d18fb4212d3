#include "base/language/language.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/// From catalogues.py. It ends with a NULL code.
extern const rs_language rs_languages[];

rs_status rs_language_find(const char *code, const rs_language **language, rs_context *context) {
    *language = NULL;
    if (!code || strcasecmp(code, "en") == 0)
        return RS_OK;
    RS_SCOPED(rs_buffer_free) rs_buffer codes = {0};
    for (const rs_language *known = rs_languages; known->code; known++) {
        if (strcasecmp(code, known->code) == 0) {
            *language = known;
            return RS_OK;
        }
        rs_buffer_print(&codes, ", %s", known->code);
    }
    if (codes.pool.failed)
        return rs_fail_memory(context);
    return rs_fail(context, RS_ERROR_USAGE,
                   "--language: there is no translation into \"%s\".\n  Choose one of en%s.", code,
                   rs_buffer_text(&codes));
}

const char *rs_language_code(const rs_language *language) {
    return language ? language->code : "en";
}

static int by_english(const void *english, const void *message) {
    return strcmp(english, ((const rs_message *)message)->english);
}

static const char *find_forms(const rs_language *language, const char *english) {
    const rs_message *found = language ? bsearch(english, language->messages,
                                                 language->message_count, sizeof *found, by_english)
                                       : NULL;
    return found ? found->forms : NULL;
}

const char *rs_translate(const rs_language *language, const char *english) {
    const char *forms = find_forms(language, english);
    return forms ? forms : english;
}

const char *rs_translate_plural(const rs_language *language, const char *one, const char *many,
                                double count) {
    const char *forms = find_forms(language, one);
    if (!forms)
        return count == 1 ? one : many;
    // gettext has no rule for fractions. They take the form of a small plural.
    unsigned long n = count >= 0 && count < 1e9 && count == floor(count) ? (unsigned long)count : 2;
    for (unsigned long form = language->plural_form(n); form > 0; form--)
        forms += strlen(forms) + 1;
    return forms;
}

/// The value for the blank at `blank`, by its place in the English phrase.
static const char *value_of(const char *english, const char *blank, size_t length,
                            const char *const *values) {
    for (const char *at = english; (at = strchr(at, '{')); at++, values++)
        if (strncmp(at, blank, length) == 0)
            // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Branch): one value for each blank.
            return *values ? *values : "";
    return "";
}

const char *rs_say_with(const rs_language *language, rs_pool *pool, const char *english,
                        const char *const *values) {
    RS_SCOPED(rs_buffer_free) rs_buffer said = {0};
    const char *text = rs_translate(language, english);
    for (const char *open, *close; (open = strchr(text, '{')) && (close = strchr(open, '}'));
         text = close + 1) {
        const char *value = value_of(english, open, (size_t)(close + 1 - open), values);
        rs_buffer_append(&said, text, (size_t)(open - text));
        rs_buffer_append(&said, value, strlen(value));
    }
    rs_buffer_append(&said, text, strlen(text));
    pool->failed |= said.pool.failed;
    return said.pool.failed ? NULL : rs_text_copy(pool, rs_buffer_text(&said));
}

rs_number rs_local_number(const rs_language *language, rs_number number) {
    // Translators: this number, with the marks of your language.
    const char *example = rs_translate(language, N_("1,234.5"));
    const char *thousands = example + 1, *point = strchr(example, '4');
    if (!point)
        return number;
    rs_number local = {{0}};
    size_t length = 0;
    for (const char *at = number.text; *at; at++) {
        const char *part = *at == ',' ? thousands : *at == '.' ? point + 1 : at;
        size_t size = part == at ? 1 : strcspn(part, "25");
        if (length + size >= sizeof local.text)
            return number;
        memcpy(local.text + length, part, size);
        length += size;
    }
    return local;
}

const char *rs_local_date(const rs_language *language, const char *iso_date, rs_pool *pool) {
    static const char *const months[] = {N_("Jan"), N_("Feb"), N_("Mar"), N_("Apr"),
                                         N_("May"), N_("Jun"), N_("Jul"), N_("Aug"),
                                         N_("Sep"), N_("Oct"), N_("Nov"), N_("Dec")};
    char *end = NULL;
    long year = strtol(iso_date, &end, 10);
    long month = *end == '-' ? strtol(end + 1, &end, 10) : 0;
    long day = *end == '-' ? strtol(end + 1, &end, 10) : 0;
    if (month < 1 || month > (long)RS_COUNT(months) || day < 1)
        return iso_date;
    return rs_say(language, pool, N_("{day} {month} {year}"), rs_shortest((double)day).text,
                  rs_translate(language, months[month - 1]), rs_shortest((double)year).text);
}

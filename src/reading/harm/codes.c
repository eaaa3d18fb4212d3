#include "reading/harm/codes.h"

#include "input/text/weights.h"
#include "input/text/words.h"
#include "reading/harm/vocabulary.h"

/// Folded, and without the zeros that pad a number.
static rs_folded plain_code(const char *text, size_t length) {
    rs_folded cut = {0};
    while (length > 1 && (*text == ' ' || (*text == '0' && rs_is_digit(text[1])))) {
        text++;
        length--;
    }
    memcpy(cut.text, text, length < sizeof cut.text ? length : sizeof cut.text - 1);
    return rs_fold(cut.text);
}

/// Reads the first "code=meaning" of `*codes`, and moves past it. A code may hold commas.
static unsigned next_code(const char **codes, rs_folded *code) {
    size_t length = strcspn(*codes, "=");
    *code = plain_code(*codes, length);
    const char *word = *codes + length + ((*codes)[length] == '=');
    length = strcspn(word, ",");
    *codes = word + length + (word[length] == ',');
    rs_folded meaning = plain_code(word, length);
    unsigned users = rs_harm_kinds_named(meaning.text) & RS_HARM_USERS;
    return users || !*meaning.text ? users : rs_value_severity(meaning.text);
}

unsigned rs_codes_meaning(const char *codes, const char *value) {
    const char *stated = *value ? value : RS_BLANK_NAME;
    rs_folded wanted = plain_code(stated, strlen(stated)), code;
    while (*codes) {
        unsigned meaning = next_code(&codes, &code);
        if (strcmp(code.text, wanted.text) == 0)
            return meaning;
    }
    return 0;
}

unsigned rs_codes_meanings(const char *codes) {
    unsigned all = 0;
    for (rs_folded code; *codes;) {
        unsigned meaning = next_code(&codes, &code);
        if (!meaning)
            return 0;
        all |= meaning;
    }
    return all;
}

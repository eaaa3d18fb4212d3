#include "placement/names/street_name.h"

#include <stdio.h>

#include "input/text/words.h"

enum {
    MOST_WORDS = 16
};

typedef struct {
    const char *text;
    size_t length;
    rs_word_meaning meaning;
} word;

typedef struct {
    word words[MOST_WORDS];
    size_t count;
    rs_street_name *names;
    size_t name_count;
} parser;

static void keep_word(rs_street_name *name, const word *kept) {
    rs_number digits;
    const char *text = kept->text;
    size_t length = kept->length, used = strlen(name->words);
    if (kept->meaning.role == RS_WORD_NUMBER) {
        length = (size_t)snprintf(digits.text, sizeof digits.text, "%u", kept->meaning.value);
        text = digits.text;
    }
    for (; length > 1 && *text == '0'; length--)
        text++;
    if (used + 2 >= sizeof name->words)
        return;
    if (used + length + 2 > sizeof name->words)
        length = sizeof name->words - used - 2;
    memcpy(name->words + used, text, length);
    name->words[used + length] = ' ';
    name->numbered =
        (name->word_count == 0 || name->numbered) && (length == 1 || rs_is_digit(*text));
    name->word_count++;
}

static bool is_own(const word *tried) {
    return tried->meaning.role == RS_WORD_OWN || tried->meaning.role == RS_WORD_NUMBER;
}

/// West Street and Avenue C have no word of their own, so the last of the others serves.
static void promote_word(parser *self) {
    static const rs_word_role order[] = {RS_WORD_COMPASS, RS_WORD_FILLER, RS_WORD_TYPE};
    for (size_t i = 0; i < RS_COUNT(order); i++) {
        word *best = NULL;
        for (word *at = self->words; at < self->words + self->count; at++)
            if (at->meaning.role == order[i] &&
                (!best || order[i] != RS_WORD_TYPE || at->length == 1))
                best = at;
        if (best && (self->count > 1 || best->length > 4)) {
            best->length = order[i] == RS_WORD_COMPASS && best->length <= 5 ? 1 : best->length;
            best->meaning = (rs_word_meaning){RS_WORD_OWN, 0};
            return;
        }
    }
}

/// A leading number is a house's when the street is named without it: not in 5 Avenue, or 57 B.
static bool starts_with_house_number(const parser *self) {
    if (self->count < 2 || !rs_is_digit(*self->words[0].text))
        return false;
    for (const word *at = self->words + 1; at < self->words + self->count; at++)
        if (is_own(at) && (at->length > 1 || rs_is_digit(*at->text) || at > self->words + 1))
            return true;
    return false;
}

static void end_name(parser *self) {
    bool any_own = false;
    for (size_t i = 0; i < self->count; i++)
        any_own |= is_own(&self->words[i]);
    if (!any_own)
        promote_word(self);
    rs_street_name name = {0};
    for (size_t i = starts_with_house_number(self); i < self->count; i++) {
        const word *at = &self->words[i];
        if (is_own(at))
            keep_word(&name, at);
        else if (at->meaning.role == RS_WORD_TYPE)
            name.types |= at->meaning.value;
        else if (at->meaning.role == RS_WORD_COMPASS)
            name.compass |= (uint8_t)at->meaning.value;
    }
    if (name.word_count > 0 && self->name_count < RS_MOST_NAMES)
        self->names[self->name_count++] = name;
    self->count = 0;
}

static void add_word(parser *self, const rs_lexicon *lexicon, const char *text, size_t length) {
    rs_word_meaning meaning = rs_lexicon_find(lexicon, text, length);
    bool after_number = self->count > 0 && rs_is_digit(*self->words[self->count - 1].text);
    bool attached = after_number && rs_is_digit(text[-1]);
    // In 1st and 3rd it is no street or road, and in Calle 57 C no second calle.
    if (attached && length == 2 && meaning.role != RS_WORD_OWN)
        meaning = (rs_word_meaning){RS_WORD_FILLER, 0};
    if (after_number && length == 1 && meaning.role == RS_WORD_TYPE)
        meaning = (rs_word_meaning){RS_WORD_OWN, 0};
    size_t ending = meaning.role == RS_WORD_OWN ? rs_type_ending(text, length) : 0;
    if (meaning.role == RS_WORD_BREAK && self->count > 0 && text[length])
        end_name(self);
    else if (self->count + 2 > MOST_WORDS)
        return;
    else if (meaning.role == RS_WORD_BREAK)
        self->words[self->count++] = (word){text, length, {RS_WORD_OWN, 0}};
    else
        self->words[self->count++] = (word){text, length - ending, meaning};
    if (ending) {
        const char *type = text + length - ending;
        self->words[self->count++] = (word){type, ending, rs_lexicon_find(lexicon, type, ending)};
    }
}

static size_t word_length(const char *text) {
    size_t length = 0;
    if (rs_is_digit(*text))
        return strspn(text, "0123456789");
    while (rs_is_letter(text[length]) || (unsigned char)text[length] >= 0x80)
        length++;
    return length;
}

/// O'Brien and OBRIEN are one name.
static void drop_apostrophes(char *text) {
    char *out = text;
    for (; *text; text++) {
        if (strncmp(text, "’", strlen("’")) == 0)
            text += strlen("’") - 1;
        else if (*text != '\'')
            *out++ = *text;
    }
    *out = '\0';
}

size_t rs_street_names_parse(const rs_lexicon *lexicon, const char *text,
                             rs_street_name names[RS_MOST_NAMES]) {
    parser self = {.names = names};
    rs_folded folded = rs_fold(text);
    drop_apostrophes(folded.text);
    for (const char *at = folded.text; *at;) {
        size_t length = word_length(at);
        if (length > 0) {
            add_word(&self, lexicon, at, length);
            at += length;
            continue;
        }
        bool dash = *at == '-' && (at[1] == ' ' || (at > folded.text && at[-1] == ' '));
        if (dash || strchr("&/@,;(#", *at))
            end_name(&self);
        at += *at == '#' ? strcspn(at, ";") : 1; // A house's number follows.
    }
    end_name(&self);
    return self.name_count;
}

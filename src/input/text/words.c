#include "input/text/words.h"

#include <string.h>
#include <strings.h>

// The plain letter of each character from U+00C0 to U+017F.
static const char latin[] = "aaaaaaaceeeeiiiidnooooo*ouuuuyts"
                            "aaaaaaaceeeeiiiidnooooo/ouuuuyty"
                            "aaaaaaccccccccddddeeeeeeeeeegggg"
                            "gggghhhhiiiiiiiiiiiijjkkklllllll"
                            "lllnnnnnnnnnoooooooorrrrrrssssss"
                            "ssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

typedef struct {
    uint16_t first, last, plain;
    bool runs; ///< Whether `plain` counts up with the character.
} letter_range;

// Romanian, Vietnamese, Greek, Cyrillic and full-width forms.
static const letter_range other_letters[] = {
    {0x1A0, 0x1A1, 'o', false},   {0x1AF, 0x1B0, 'u', false},   {0x218, 0x219, 's', false},
    {0x21A, 0x21B, 't', false},   {0x1EA0, 0x1EB7, 'a', false}, {0x1EB8, 0x1EC7, 'e', false},
    {0x1EC8, 0x1ECB, 'i', false}, {0x1ECC, 0x1EE3, 'o', false}, {0x1EE4, 0x1EF1, 'u', false},
    {0x1EF2, 0x1EF9, 'y', false}, {0x391, 0x3A9, 0x3B1, true},  {0x3AC, 0x3AC, 0x3B1, false},
    {0x3AD, 0x3AD, 0x3B5, false}, {0x3AE, 0x3AE, 0x3B7, false}, {0x3AF, 0x3AF, 0x3B9, false},
    {0x3C2, 0x3C2, 0x3C3, false}, {0x3CC, 0x3CC, 0x3BF, false}, {0x3CD, 0x3CD, 0x3C5, false},
    {0x3CE, 0x3CE, 0x3C9, false}, {0x400, 0x40F, 0x450, true},  {0x410, 0x42F, 0x430, true},
    {0xFF01, 0xFF20, '!', true},  {0xFF21, 0xFF3A, 'a', true},  {0xFF41, 0xFF5A, 'a', true}};

static uint32_t plain_letter(uint32_t code) {
    if (code < 0xC0)
        return code >= 'A' && code <= 'Z' ? code + 0x20 : code;
    if (code < 0x180)
        return (uint32_t)latin[code - 0xC0];
    for (size_t i = 0; i < RS_COUNT(other_letters); i++) {
        letter_range range = other_letters[i];
        if (code >= range.first && code <= range.last)
            return range.plain + (range.runs ? code - range.first : 0);
    }
    return code;
}

static uint32_t code_of(const char *text, size_t length) {
    uint32_t code = (unsigned char)*text & (length == 1 ? 0xFFU : 0x7FU >> length);
    for (size_t i = 1; i < length; i++)
        code = code << 6 | ((unsigned char)text[i] & 0x3FU);
    return code;
}

static char *put_folded(char *out, const char *text, size_t length, uint32_t code) {
    uint32_t plain = plain_letter(code);
    if (code == 0xDF)
        *out++ = 's'; // ß is ss
    if (plain < 0x80) {
        *out++ = (char)plain;
    } else if (plain < 0x800) {
        *out++ = (char)(0xC0 | plain >> 6);
        *out++ = (char)(0x80 | (plain & 0x3F));
    } else {
        out = mempcpy(out, text, length);
    }
    return out;
}

static bool starts_word(char before, const char *text) {
    bool upper = *text >= 'A' && *text <= 'Z', was_upper = before >= 'A' && before <= 'Z';
    if (upper && rs_is_letter(before))
        return !was_upper || (text[1] >= 'a' && text[1] <= 'z');
    return rs_is_digit(before) != rs_is_digit(*text);
}

static rs_folded fold(const char *text, bool split) {
    rs_folded folded;
    char *out = folded.text, before = ' ';
    bool gap = split;
    while (*text && out < folded.text + sizeof folded.text - 8) {
        size_t length = rs_utf8_length(text);
        uint32_t code = length ? code_of(text, length) : '?';
        uint32_t plain = code < 0xFF00 ? code : plain_letter(code);
        bool sign = plain < 0x80 && !rs_is_letter((char)plain) && !rs_is_digit((char)plain);
        if (code <= ' ' || code == 0xA0 || code == 0x202F || code == 0x3000 || (split && sign)) {
            gap = split || out > folded.text;
        } else if (code < 0x300 || code > 0x36F) { // Those are accents on their own.
            if (gap || (split && starts_word(before, text)))
                *out++ = ' ';
            gap = false;
            out = put_folded(out, text, length, code);
        }
        before = *text;
        text += length ? length : 1;
    }
    if (split)
        *out++ = ' ';
    *out = '\0';
    return folded;
}

rs_folded rs_fold(const char *text) {
    return fold(text, false);
}

rs_folded rs_words(const char *name) {
    return fold(name, true);
}

bool rs_holds_any(const char *text, const char *parts) {
    size_t text_length = strlen(text);
    while (*parts) {
        size_t length = strcspn(parts, "|");
        if (memmem(text, text_length, parts, length))
            return true;
        parts += length + (parts[length] == '|');
    }
    return false;
}

bool rs_is_missing(const char *text) {
    static const char *const words[] = {"",     ".",   "-",    "--",  "?",   "NA",  "N/A",   "#N/A",
                                        "NULL", "NaN", "None", "\\N", "N/D", "S/D", "<Null>"};
    if (rs_is_digit(text[0]) || (text[0] && rs_is_digit(text[1])))
        return false;
    for (size_t i = 0; i < RS_COUNT(words); i++)
        if ((*text | 0x20) == (*words[i] | 0x20) && strcasecmp(text, words[i]) == 0)
            return true;
    return false;
}

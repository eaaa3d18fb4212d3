/// Steps through the text of a cell. Each function moves `*text` past what it takes.
#ifndef RS_INPUT_TEXT_CURSOR_H
#define RS_INPUT_TEXT_CURSOR_H

#include <string.h>
#include <strings.h>

#include "input/text/words.h"

/// Takes up to `most` digits, and returns how many.
static inline int rs_take_integer(const char **text, int most, int *value) {
    int length = 0;
    for (*value = 0; length < most && rs_is_digit(**text); length++)
        *value = *value * 10 + (*(*text)++ - '0');
    return length;
}

/// Takes the first of the '|'-separated `choices` that the text starts with, in any case.
static inline bool rs_take_any(const char **text, const char *choices) {
    while (**text && *choices) {
        size_t length = strcspn(choices, "|");
        if (strncasecmp(*text, choices, length) == 0) {
            *text += length;
            return true;
        }
        choices += length + (choices[length] == '|');
    }
    return false;
}

static inline void rs_skip_spaces(const char **text) {
    while (**text == ' ')
        ++*text;
}

static inline bool rs_is_ascii(const char *text) {
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return !*text;
}

#endif

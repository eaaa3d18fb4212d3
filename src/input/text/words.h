/// Comparing names and values as people do: without regard to case and accents.
#ifndef RS_INPUT_TEXT_WORDS_H
#define RS_INPUT_TEXT_WORDS_H

#include "base/text.h"

/// Longer text is cut.
typedef struct {
    char text[256];
} rs_folded;

static inline bool rs_is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool rs_is_letter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/// In lower case, without accents, and with single spaces only between words.
rs_folded rs_fold(const char *text);

/// Folded, with a space before and after each word: `LocNombre_2` gives " loc nombre 2 ".
rs_folded rs_words(const char *name);

/// Whether `text` holds any of the '|'-separated `parts`. In the result of rs_words, " lat " finds
/// a whole word and " lat" the start of one.
bool rs_holds_any(const char *text, const char *parts);

/// Whether a cell says that there is no value, as "", "." and "NA" do.
bool rs_is_missing(const char *text);

#endif

/// Month names in the languages of the C library's locales, which the build makes into a table.
#ifndef RS_INPUT_TEXT_MONTH_NAMES_H
#define RS_INPUT_TEXT_MONTH_NAMES_H

#include "base/dictionary.h"

typedef struct {
    char text[48];
} rs_month_word;

/// 1 to 12 for a folded name or its first three letters or more; 0 for another word. Languages
/// disagree: `listopad` is October in Croatian and November in Polish. `language` has the first
/// say, or is 0.
int rs_month_named(const char *word, int language);

/// The language that knows most of these folded words; 0 when none knows any.
int rs_month_language(const rs_month_word *words, size_t count);

#endif

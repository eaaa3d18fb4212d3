/// The words of street names that do not tell one street from another, in many languages.
#ifndef RS_PLACEMENT_NAMES_LEXICON_H
#define RS_PLACEMENT_NAMES_LEXICON_H

#include "base/numeric.h"

typedef enum {
    RS_WORD_OWN,     ///< Not in the lexicon.
    RS_WORD_TYPE,    ///< Street, avenue. `value` has a bit for each type that it may mean.
    RS_WORD_COMPASS, ///< `value` has a bit for each of north, south, east and west.
    RS_WORD_NUMBER,  ///< Spelt out. `value` is the number.
    RS_WORD_FILLER,  ///< An article or a title, which files drop at will.
    RS_WORD_BREAK    ///< Stands between the two streets of a crossing.
} rs_word_role;

typedef struct {
    rs_word_role role;
    uint32_t value;
} rs_word_meaning;

enum {
    RS_LEXICON_SLOTS = 2048
};

typedef struct {
    uint64_t keys[RS_LEXICON_SLOTS];
    rs_word_meaning meanings[RS_LEXICON_SLOTS];
} rs_lexicon;

/// Fills a zeroed lexicon.
void rs_lexicon_fill(rs_lexicon *lexicon);

/// Words are folded, as by rs_fold.
rs_word_meaning rs_lexicon_find(const rs_lexicon *lexicon, const char *word, size_t length);

/// The length of a type that ends a compound word, as in Hauptstraße or Storgatan; else 0.
size_t rs_type_ending(const char *word, size_t length);

#endif

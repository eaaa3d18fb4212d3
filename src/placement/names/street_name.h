/// Street names as files spell them: alone, two to a crossing, or within an address.
#ifndef RS_PLACEMENT_NAMES_STREET_NAME_H
#define RS_PLACEMENT_NAMES_STREET_NAME_H

#include "placement/names/lexicon.h"

enum {
    RS_MOST_NAMES = 6,     ///< In one text.
    RS_SAME_NAME = 100,    ///< The likeness of two spellings of one name.
    RS_PLAINLY_ALIKE = 80, ///< And of names that differ in little more than their type.
};

typedef struct {
    char words[56]; ///< Its own words, folded, each followed by a space.
    uint32_t types;
    uint8_t compass, word_count;
    bool numbered; ///< Only numbers and letters, so that its type is part of the name.
} rs_street_name;

/// Reads the names in `text`, and returns how many. A house number is left out.
size_t rs_street_names_parse(const rs_lexicon *lexicon, const char *text,
                             rs_street_name names[RS_MOST_NAMES]);

/// From 0, for different streets, to RS_SAME_NAME.
int rs_street_likeness(const rs_street_name *stated, const rs_street_name *road);

#endif

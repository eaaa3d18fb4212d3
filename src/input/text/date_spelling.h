/// The parts of one date as written, before its column says what they mean.
#ifndef RS_INPUT_TEXT_DATE_SPELLING_H
#define RS_INPUT_TEXT_DATE_SPELLING_H

#include "input/text/clock.h"
#include "input/text/month_names.h"

enum {
    RS_ROC_ERA = 1911 ///< The year before the first of the Republic of China.
};

typedef struct {
    int parts[3], lengths[3];
    int count; ///< 2 for a month, and 1 for a year.
    int named; ///< The part that is a month's name, or -1.
    rs_month_word month_word;
    int era;          ///< The year before the first of the era that it names, or 0.
    bool year_first;  ///< A word says so, as in 18年1月14日.
    rs_moment moment; ///< Its time only.
    bool timed;
    bool exact; ///< Written again in ISO form, it would lose nothing.
} rs_spelling;

/// Parts with separators or words between them, or packed digits that a time follows.
bool rs_spell_date(const char *text, rs_spelling *date);

/// Six digits or more: 180114, 1070114, 14012018, 2018011408 and so on to the second.
bool rs_spell_digits(const char *digits, rs_spelling *date);

#endif

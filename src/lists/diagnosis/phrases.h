/// Every phrase that the diagnosis shows to users.
#ifndef RS_LISTS_DIAGNOSIS_PHRASES_H
#define RS_LISTS_DIAGNOSIS_PHRASES_H

#include "base/language/language.h"

/// The values of the aspects that we derive, each aspect's together.
typedef enum {
    RS_AT_NIGHT,
    RS_IN_MORNING,
    RS_AT_MIDDAY,
    RS_IN_AFTERNOON,
    RS_IN_EVENING,
    RS_IN_EVENING_OR_NIGHT,
    RS_ON_MONDAY,
    RS_ON_WEEKEND = RS_ON_MONDAY + 7,
    RS_WAS_SEVERE,
    RS_WAS_FATAL,
    RS_WITH_PEDESTRIAN,
    RS_WITH_CYCLIST,
    RS_WITH_MOTORCYCLIST,
    RS_PHRASE_COUNT,
    RS_OF_INPUT_FIELD = RS_PHRASE_COUNT
} rs_phrase_id;

/// As `hotspot_patterns` has it. It is never translated.
const char *rs_phrase_value(rs_phrase_id phrase);

typedef struct {
    rs_phrase_id phrase;
    const char *field, *value; ///< For RS_OF_INPUT_FIELD.
    unsigned accidents, known;
    double usual_share;
} rs_finding;

/// "14 of 22 at night, against 30% elsewhere". NULL when the pool fails.
const char *rs_phrase_finding(const rs_language *language, const rs_finding *finding,
                              rs_pool *pool);

#endif

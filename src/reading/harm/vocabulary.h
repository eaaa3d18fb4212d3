/// What the names and values of accident fields say about who was hurt, in many languages.
#ifndef RS_READING_HARM_VOCABULARY_H
#define RS_READING_HARM_VOCABULARY_H

#include "reading/harm/harm.h"

/// A meaning is a set of these and of the RS_HARM_ flags.
enum {
    RS_MEANS_SLIGHT = 1 << 5,
    RS_MEANS_INJURED = 1 << 6, ///< To any degree.
    RS_MEANS_UNHURT = 1 << 7,
    RS_MEANS_UNSTATED = 1 << 8,
    RS_MEANS_OTHER_USER = 1 << 9, ///< A driver or a passenger.
    RS_MEANS_POSSIBLE = 1 << 10,  ///< Of a value: the least of slight injuries.
    RS_MEANS_HURT = RS_HARM_SEVERE | RS_MEANS_SLIGHT | RS_MEANS_INJURED | RS_MEANS_POSSIBLE
};

/// What a field of this name would count or flag, as in `NUMBER OF PEDESTRIANS KILLED`. 0 unless
/// every word is understood, so that `pedestrian_crossing` counts nothing.
unsigned rs_name_counts(const char *name);

/// Whether the name is that of a class of severity.
bool rs_name_says_severity(const char *name);

/// Whether the name is that of a type of collision, vehicle or person.
bool rs_name_says_type(const char *name);

/// The one severity that a value names, RS_MEANS_UNSTATED, or 0 when it is not understood.
unsigned rs_value_severity(const char *value);

/// The road users that a value names.
unsigned rs_value_users(const char *value);

/// 1 for a word such as "yes", 0 for one such as "no", and -1 for any other.
int rs_value_truth(const char *value);

#endif

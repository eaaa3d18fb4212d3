/// Turns a field of the input into an aspect, and judges whether it says what happened.
#ifndef RS_LISTS_DIAGNOSIS_FIELD_ASPECTS_H
#define RS_LISTS_DIAGNOSIS_FIELD_ASPECTS_H

#include "lists/diagnosis/aspects.h"

/// Whether the name or type rules the field out: it gives a place, a time, a person, the paperwork
/// or who was hurt.
bool rs_field_is_ruled_out(rs_column column);

typedef struct {
    rs_aspect aspect; ///< It has no values when the field has too many.
    const char **labels;
    bool is_category; ///< A few values cover most accidents, and an accident's rows agree on it.
} rs_field_aspect;

/// Values are numbered in alphabetical order, and case and accents do not tell them apart. False
/// when the pool fails.
bool rs_field_aspect_read(const rs_accidents *accidents, const rs_events *events, uint32_t column,
                          rs_pool *pool, rs_field_aspect *field);

#endif

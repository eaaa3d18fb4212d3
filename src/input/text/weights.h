/// The value of --weights, as in "fatal=10,serious=3".
#ifndef RS_INPUT_TEXT_WEIGHTS_H
#define RS_INPUT_TEXT_WEIGHTS_H

#include "base/context.h"
#include "base/dictionary.h"
#include "base/table.h"

/// How an empty cell is named.
#define RS_BLANK_NAME "(blank)"

/// A zeroed set names no value.
typedef struct {
    rs_dictionary names;
    double *numbers;
    size_t capacity;
} rs_weights;

/// A name may hold commas, as in "injury, serious=3".
rs_status rs_weights_parse(const char *text, rs_weights *weights, rs_context *context);

/// The weight given to the cell's value, or NaN. Where no value but the blank has one, a number of
/// 0 or more is its own weight.
double rs_weights_of(const rs_weights *weights, rs_value cell);

void rs_weights_free(rs_weights *weights);

#endif

/// Works out --weight for each row. SQLite does the arithmetic.
#ifndef RS_READING_EMPHASIS_FORMULA_H
#define RS_READING_EMPHASIS_FORMULA_H

#include "input/accidents.h"
#include "input/input.h"

/// Fills `accidents->weights` for the rows in use. An empty cell of a numeric field is 0, and a
/// result that is no number of 0 or more is an error.
rs_status rs_weigh_by_formula(const rs_input *input, const char *formula, rs_accidents *accidents,
                              rs_context *context);

#endif

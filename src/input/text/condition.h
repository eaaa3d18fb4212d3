/// A condition in OGR SQL, as comparisons that AND, OR and NOT join.
#ifndef RS_INPUT_TEXT_CONDITION_H
#define RS_INPUT_TEXT_CONDITION_H

#include "base/table.h"
#include "base/text.h"

typedef enum {
    RS_STEP_COMPARE,
    RS_STEP_NOT,
    RS_STEP_AND,
    RS_STEP_OR
} rs_step_kind;

typedef struct {
    rs_step_kind kind;
    // Of a comparison. The NOT of `NOT IN` or `NOT LIKE` is a step of its own.
    const char *text;
    uint32_t *columns; ///< The fields that it names.
    size_t column_count, column_capacity;
    bool asks_for_blanks; ///< With IS NULL or IS NOT NULL.
    bool unequal;         ///< With <> or !=.
    bool constant;        ///< It names no field, and is not the idiom 1=1.
} rs_step;

/// The steps in postfix order. A zeroed condition is empty.
typedef struct {
    rs_pool pool;
    rs_step *steps;
    size_t count, capacity;
} rs_condition;

/// Splits any text, valid or not, into steps that leave one result. False when out of memory.
bool rs_condition_split(const char *text, const rs_table *table, rs_condition *condition);

void rs_condition_free(rs_condition *condition);

#endif

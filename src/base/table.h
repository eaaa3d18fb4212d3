/// Typed cells and columns, as read from inputs and written to outputs.
#ifndef RS_BASE_TABLE_H
#define RS_BASE_TABLE_H

#include "base/numeric.h"

typedef enum {
    RS_NULL,
    RS_INTEGER,
    RS_BOOLEAN, ///< In `integer`.
    RS_REAL,
    RS_TEXT,    ///< Valid UTF-8.
    RS_DATE,    ///< In `text`, as 2023-05-26.
    RS_DATETIME ///< In `text`, as 2023-05-26T20:15:00.000, with any zone that the source gave.
} rs_type;

typedef struct {
    rs_type type;
    union {
        int64_t integer;
        double real;
        const char *text;
    };
} rs_value;

typedef struct {
    const char *name;
    rs_type type;
} rs_column;

/// An input's own fields. `cells[column][row]` is NULL or of the column's type.
typedef struct {
    size_t row_count, column_count;
    rs_column *columns;
    rs_value **cells;
} rs_table;

static inline rs_value rs_null(void) {
    return (rs_value){.type = RS_NULL};
}

static inline rs_value rs_integer(int64_t value) {
    return (rs_value){.type = RS_INTEGER, .integer = value};
}

static inline rs_value rs_count(size_t value) {
    return rs_integer((int64_t)value);
}

/// Counts from 1 as users do; NULL for RS_NONE.
static inline rs_value rs_ordinal(uint32_t index) {
    return index == RS_NONE ? rs_null() : rs_integer((int64_t)index + 1);
}

/// NULL unless finite.
static inline rs_value rs_real(double value) {
    return isfinite(value) ? (rs_value){.type = RS_REAL, .real = value} : rs_null();
}

static inline rs_value rs_text(const char *value) {
    return value ? (rs_value){.type = RS_TEXT, .text = value} : rs_null();
}

#endif

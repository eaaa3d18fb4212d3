/// Works on the road, as read: where and when.
#ifndef RS_RISK_EVALUATION_TREATMENT_H
#define RS_RISK_EVALUATION_TREATMENT_H

#include "base/calendar.h"
#include "base/table.h"

typedef enum {
    RS_TREATMENT_OK,
    RS_TREATMENT_NO_COORDINATES,
    RS_TREATMENT_TOO_FAR,
    RS_TREATMENT_NO_DATE,
    RS_TREATMENT_BAD_DATE,
    RS_TREATMENT_NO_TIME_BEFORE,
    RS_TREATMENT_NO_TIME_AFTER,
    RS_TREATMENT_NO_COMPARISON,
    RS_TREATMENT_STATUS_COUNT
} rs_treatment_status;

typedef enum {
    RS_FIGURE_POINT,
    RS_FIGURE_LINE,
    RS_FIGURE_RING, ///< The outside of a polygon.
    RS_FIGURE_HOLE  ///< In the ring before it.
} rs_figure_kind;

typedef struct {
    rs_figure_kind kind;
    size_t first, count; ///< Its points; at least one.
} rs_figure;

/// Both days are included.
typedef struct {
    int32_t first, last;
} rs_period;

static inline bool rs_period_holds(rs_period period, int32_t day) {
    return day >= period.first && day <= period.last;
}

static inline double rs_period_days(rs_period period) {
    return rs_max(0, (double)period.last - period.first + 1);
}

typedef struct {
    uint32_t row;     ///< Of the input.
    const char *name; ///< May be NULL.
    uint32_t type;    ///< RS_NONE when the input gives no types.
    rs_period works;  ///< RS_NO_DAY where a date is missing.
    size_t first_figure, figure_count;
    rs_treatment_status status; ///< As far as reading can tell.
} rs_treatment;

typedef struct {
    rs_pool pool;
    rs_table fields;
    rs_treatment *items; ///< The rows that pass the filter.
    size_t count;
    const char **types; ///< In alphabetical order.
    size_t type_count;
    rs_figure *figures;
    rs_xy *points; ///< Finite in every treatment that has figures.
} rs_treatments;

#endif

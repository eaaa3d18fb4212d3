/// Finds the rows that are one accident: by --id-field, by an evident id, or as repeats.
#ifndef RS_READING_ROWS_GROUPING_H
#define RS_READING_ROWS_GROUPING_H

#include "reading/rows/keys.h"
#include "reading/state.h"

typedef struct {
    const rs_reading *reading;
    const rs_input *input;
    const rs_accidents *accidents;
    rs_pool pool;
    uint32_t *sets;  ///< Disjoint sets of rows.
    rs_keyed *items; ///< Scratch, with room for every row.
    size_t joined;   ///< Rows, less sets.
} rs_grouping;

/// Gives each row, in `*groups`, the first row of its accident. NULL when every row is its own.
rs_status rs_group_rows(const rs_reading *reading, const rs_input *input, rs_accidents *accidents,
                        uint32_t **groups);

/// Warns when the later accidents repeat the fitted ones or their period, and drops the repeats.
rs_status rs_check_backtest(rs_reading *reading);

// For the files of this folder.

/// Joins the first `count` items that have equal keys. False when out of memory.
bool rs_grouping_join(rs_grouping *self, size_t count);

/// Joins the rows that one file repeats from another.
rs_status rs_group_overlaps(rs_grouping *self);

/// Joins the rows of one accident where a column plainly numbers them, and else warns of repeats.
rs_status rs_group_by_evident_id(rs_grouping *self);

#endif

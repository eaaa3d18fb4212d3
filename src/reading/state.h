/// What the steps of the reading stage share.
#ifndef RS_READING_STATE_H
#define RS_READING_STATE_H

#include "input/crs/frame.h"
#include "input/input.h"
#include "options/work.h"
#include "reading/dataset.h"

enum {
    RS_BACKTEST = RS_ZONES + 1,
    RS_INPUT_COUNT
};

typedef struct {
    rs_work work;
    rs_dataset *data;
    rs_pool pool;
    rs_input
        inputs[RS_INPUT_COUNT]; ///< By rs_role, and then the backtest's. Unused ones are empty.
    rs_frame frame;

    // Per source: the column in use, or RS_NONE.
    uint32_t *name_columns[RS_INPUT_COUNT], *date_columns;
} rs_reading;

/// Reads the files of every input, side by side.
rs_status rs_reading_load(rs_reading *reading);

/// For each source, the field `name`, or else the one that `choose` finds. It is an error when no
/// source has a field that was named.
rs_status rs_reading_find_columns(rs_reading *reading, const rs_input *input, const char *name,
                                  const char *option, uint32_t (*choose)(const rs_table *),
                                  uint32_t **columns);

/// The field that an option names. A backtest may lack it: that gives RS_NONE and a warning.
rs_status rs_reading_find_field(const rs_reading *reading, const rs_input *input, const char *name,
                                const char *option, uint32_t *column);

/// Fills the roads' `forms` and, for OpenStreetMap, their `levels` and the input's `kept`.
rs_status rs_reading_sort_roads(rs_reading *reading);

/// Fills the dataset's `accidents.cells` when some coordinates are rounded.
rs_status rs_reading_find_rounding(rs_reading *reading);

/// Fills the dataset's `accidents.days` when there are dates.
rs_status rs_reading_take_days(rs_reading *reading);

/// Applies the filter, the period, --exclude-at and --id-field, and gives the weights.
rs_status rs_reading_select(rs_reading *reading, const rs_input *input, rs_accidents *accidents);

/// Gives `accidents` their weights, with an error for a row in use that has none.
rs_status rs_reading_weigh(const rs_reading *reading, const rs_input *input,
                           rs_accidents *accidents);

/// Moves the rows of --backtest-from to the dataset's `later`.
rs_status rs_reading_hold_back(rs_reading *reading);

/// Puts what was read and detected into the summary, ahead of its text from `start` on.
void rs_reading_describe(const rs_reading *reading, size_t start);

#endif

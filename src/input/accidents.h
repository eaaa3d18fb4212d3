/// The accidents as read, in the working CRS: one entry for every input row.
#ifndef RS_INPUT_ACCIDENTS_H
#define RS_INPUT_ACCIDENTS_H

#include "base/table.h"
#include "input/dates/precision.h"

typedef enum {
    RS_ROW_OK,
    RS_ROW_NO_COORDINATES,
    RS_ROW_BAD_COORDINATES,
    RS_ROW_TOO_FAR, ///< Given by snapping; the others by reading.
    RS_ROW_DUPLICATE,
    RS_ROW_EXCLUDED,
    RS_ROW_OUTSIDE_PERIOD, ///< Also rows held back by --backtest-from.
    RS_ROW_BAD_DATE,
    RS_ROW_STATUS_COUNT
} rs_row_status;

/// The sides of the cell that a point was rounded within, in metres. Zero for an exact point.
typedef struct {
    rs_xy east, north;
} rs_rounding_cell;

static inline double rs_cell_width(rs_rounding_cell cell) {
    return rs_max(hypot(cell.east.x, cell.east.y), hypot(cell.north.x, cell.north.y));
}

typedef struct {
    const char *path;
    size_t row_count;
} rs_accident_file;

/// Rows run on through repeated sources.
typedef struct {
    rs_pool pool;
    size_t count;
    rs_table fields;
    uint8_t *statuses;    ///< An rs_row_status each.
    rs_xy *points;        ///< NaN for a row that lies nowhere.
    rs_xy *stated_points; ///< In the coordinates of its file. Released after snapping.
    double *weights;      ///< NULL without --weight-field.
    int32_t *days;        ///< NULL without a date column; RS_NO_DAY where a row has no date.
    rs_date_precision date_precision; ///< Of the coarsest file.
    int16_t *minutes; ///< Of the day, as written. NULL without times; -1 where a row has none.
    /// Per row: the row that stands for its accident. NULL when every row is an accident.
    uint32_t *lead_rows;
    struct rs_harm *harms; ///< Who was hurt; NULL when no field says.
    bool *focus;           ///< Whether any row of its accident matches --focus; NULL without that.
    rs_rounding_cell *cells; ///< NULL when no point is rounded.
    rs_accident_file *files; ///< In the order of their rows.
    size_t file_count;
} rs_accidents;

#endif

/// Finds the columns of a table that may hold its points.
#ifndef RS_INPUT_TEXT_COORDINATE_COLUMNS_H
#define RS_INPUT_TEXT_COORDINATE_COLUMNS_H

#include "base/table.h"

/// Two columns, or one (`x` equals `y`) that holds whole points.
typedef struct {
    uint32_t x, y;
    bool degrees;   ///< Their names say longitude and latitude.
    bool unordered; ///< One column that does not say which number comes first.
    char mark;      ///< The decimal mark where a value leaves it open.
} rs_coordinate_columns;

typedef struct {
    rs_coordinate_columns items[16];
    size_t count;
} rs_coordinate_choices;

/// Pairs by their names and single columns by their content, the most telling first. False when
/// out of memory.
bool rs_coordinates_find(const rs_table *table, rs_coordinate_choices *choices);

/// Describes columns that the user named.
rs_coordinate_columns rs_coordinates_at(const rs_table *table, uint32_t x, uint32_t y);

/// A row's point, with NaN for a missing coordinate and RS_UNREADABLE for one that is no number.
rs_xy rs_coordinates_read(const rs_table *table, rs_coordinate_columns columns, size_t row);

#endif

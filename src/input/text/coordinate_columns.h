/// Finds the columns of a table that may hold its points.
#ifndef RS_INPUT_TEXT_COORDINATE_COLUMNS_H
#define RS_INPUT_TEXT_COORDINATE_COLUMNS_H

#include "base/table.h"
#include "input/text/schemas.h"

/// Two columns, or one (`x` equals `y`) that holds whole points.
typedef struct {
    uint32_t x, y;
    bool degrees;   ///< Their names say longitude and latitude.
    bool unordered; ///< One column that does not say which number comes first.
    char mark;      ///< The decimal mark where a value leaves it open.
    bool o_is_east; ///< As in German, and not west as in Spanish.
    bool split;     ///< `x` and `y` hold whole degrees, and these the rest, or are RS_NONE.
    uint32_t minutes[2], seconds[2];
    const rs_schema *schema; ///< NULL unless the table is of a known one.
    rs_packing packing;
} rs_coordinate_columns;

enum {
    RS_MOST_CHOICES = 16
};

typedef struct {
    rs_coordinate_columns items[RS_MOST_CHOICES];
    size_t count;
} rs_coordinate_choices;

/// Pairs by their names and single columns by their content, the most telling first. False when
/// out of memory.
bool rs_coordinates_find(const rs_table *table, rs_coordinate_choices *choices);

/// Whether a name says longitude or latitude.
bool rs_names_degrees(const char *name);

/// Describes columns that the user named.
rs_coordinate_columns rs_coordinates_at(const rs_table *table, uint32_t x, uint32_t y);

/// A row's point, with NaN for a missing coordinate and RS_UNREADABLE for one that is no number.
rs_xy rs_coordinates_read(const rs_table *table, const rs_coordinate_columns *columns, size_t row);

#endif

/// Headers of two rows, as merged cells or a row of units leave them.
#ifndef RS_INPUT_TEXT_HEADER_ROWS_H
#define RS_INPUT_TEXT_HEADER_ROWS_H

#include "input/text/grid.h"

typedef struct {
    uint32_t main;         ///< The row with most names, or RS_NONE.
    uint32_t upper, lower; ///< Both are `main` in a header of one row.
} rs_header;

rs_header rs_header_find(const rs_grid *grid);

/// The column's name, or "". One that joins two cells is from `pool`, and NULL if that fails.
const char *rs_header_name(const rs_grid *grid, rs_header header, size_t column, rs_pool *pool);

#endif

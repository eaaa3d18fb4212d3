/// Rows of text from a CSV file or a sheet, and the typed table that they make.
#ifndef RS_INPUT_TEXT_GRID_H
#define RS_INPUT_TEXT_GRID_H

#include "base/table.h"
#include "base/text.h"

/// A zeroed grid is empty. It does not own its text. Add freely, then check `pool.failed` once.
typedef struct {
    rs_pool pool;
    const char **cells;
    size_t *row_ends;
    size_t cell_count, cell_capacity, row_count, row_capacity;
} rs_grid;

/// Adds a cell to the open row, without the blanks around it. Ends it with a NUL, which may go at
/// `text[length]`.
void rs_grid_add_cell(rs_grid *grid, char *text, size_t length);

/// Ends the open row, or drops it when all its cells are empty.
void rs_grid_end_row(rs_grid *grid);

void rs_grid_free(rs_grid *grid);

static inline size_t rs_grid_row_start(const rs_grid *grid, size_t row) {
    return row ? grid->row_ends[row - 1] : 0;
}

static inline size_t rs_grid_width(const rs_grid *grid, size_t row) {
    return grid->row_ends[row] - rs_grid_row_start(grid, row);
}

/// Whether text has a decimal number or a long one, as coordinates do and headers do not.
bool rs_has_measurement(const char *text, size_t length);

/// The row that names the columns, below any title. RS_NONE when the data start at once.
uint32_t rs_grid_find_header(const rs_grid *grid);

/// Makes a table of the rows below the header. Its text stays the grid's; the rest is from `pool`.
rs_status rs_grid_to_table(const rs_grid *grid, const char *path, rs_pool *pool, rs_table *table,
                           rs_context *context);

#endif

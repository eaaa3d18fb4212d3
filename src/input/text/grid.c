#include "input/text/grid.h"

#include "input/text/column_types.h"
#include "input/text/header_rows.h"
#include "input/text/tables.h"
#include "input/text/words.h"

enum {
    HEADER_ROWS = 100
};

/// The length of the blank at `text`: a space, a tab, a line end, or a no-break or zero-width
/// space.
static size_t blank_length(const char *text, size_t left) {
    if ((unsigned char)*text <= ' ')
        return 1;
    if ((unsigned char)*text < 0x80)
        return 0;
    if (left >= 2 && memcmp(text, "\u00A0", 2) == 0)
        return 2;
    return left >= 3 && (memcmp(text, "\u200B", 3) == 0 || memcmp(text, "\uFEFF", 3) == 0) ? 3 : 0;
}

static size_t last_blank_length(const char *text, size_t length) {
    size_t size = 1;
    while (size < length && rs_utf8_continues(text[length - size]))
        size++;
    return blank_length(text + length - size, size);
}

void rs_grid_add_cell(rs_grid *grid, char *text, size_t length) {
    for (size_t size = 0; length > 0 && (size = blank_length(text, length)); length -= size)
        text += size;
    for (size_t size = 0; length > 0 && (size = last_blank_length(text, length));)
        length -= size;
    text[length] = '\0';
    if (RS_RESERVE(&grid->pool, grid->cells, grid->cell_capacity, grid->cell_count + 1))
        grid->cells[grid->cell_count++] = text;
}

void rs_grid_end_row(rs_grid *grid) {
    size_t start = rs_grid_row_start(grid, grid->row_count), cell = start;
    while (cell < grid->cell_count && !*grid->cells[cell])
        cell++;
    if (cell < grid->cell_count &&
        RS_RESERVE(&grid->pool, grid->row_ends, grid->row_capacity, grid->row_count + 1))
        grid->row_ends[grid->row_count++] = grid->cell_count;
    else
        grid->cell_count = start;
}

void rs_grid_free(rs_grid *grid) {
    rs_pool_free(&grid->pool);
    *grid = (rs_grid){0};
}

bool rs_has_measurement(const char *text, size_t length) {
    size_t run = 0;
    for (size_t i = 0; i < length; i++) {
        if (run > 0 && i + 1 < length && (text[i] == '.' || text[i] == ',') &&
            rs_is_digit(text[i + 1]))
            return true;
        run = rs_is_digit(text[i]) ? run + 1 : 0;
        if (run == 6)
            return true;
    }
    return false;
}

typedef struct {
    size_t filled, wordy, measured;
} row_profile;

static row_profile profile_of(const rs_grid *grid, size_t row) {
    row_profile profile = {0};
    for (size_t cell = rs_grid_row_start(grid, row); cell < grid->row_ends[row]; cell++) {
        const char *text = grid->cells[cell];
        size_t length = strlen(text);
        bool numeric =
            strspn(text, "0123456789+-.,;:/()[] ") == length || strncmp(text, "POINT", 5) == 0;
        profile.filled += length > 0;
        profile.wordy += !numeric;
        profile.measured += numeric && rs_has_measurement(text, length);
    }
    return profile;
}

uint32_t rs_grid_find_header(const rs_grid *grid) {
    size_t rows = grid->row_count < HEADER_ROWS ? grid->row_count : HEADER_ROWS, fullest = 0;
    row_profile profiles[HEADER_ROWS];
    for (size_t row = 0; row < rows; row++) {
        profiles[row] = profile_of(grid, row);
        fullest = profiles[row].filled > fullest ? profiles[row].filled : fullest;
    }
    // The header is the row with the most words above the first row of data.
    uint32_t header = RS_NONE;
    size_t most = 0;
    for (size_t row = 0; row < rows; row++) {
        row_profile profile = profiles[row];
        bool full = 2 * profile.filled > fullest;
        if (profile.measured > 0 && full && (profile.measured > 1 || most + 1 >= fullest))
            break;
        if (profile.wordy > most && profile.measured == 0) {
            header = (uint32_t)row;
            most = profile.wordy;
        }
    }
    return header;
}

/// Counts up to the last cell that holds something, in any row from `first` on.
static size_t used_width(const rs_grid *grid, size_t first) {
    size_t widest = 0;
    for (size_t row = first; row < grid->row_count; row++) {
        const char **cells = grid->cells + rs_grid_row_start(grid, row);
        size_t width = rs_grid_width(grid, row);
        while (width > widest && !*cells[width - 1])
            width--;
        widest = width > widest ? width : widest;
    }
    return widest;
}

/// Names the columns, and leaves out those with neither a name nor a value.
static bool name_columns(const rs_grid *grid, rs_header header, rs_pool *pool, rs_table *table) {
    size_t kept = 0;
    for (size_t column = 0; column < table->column_count; column++) {
        const char *name = rs_header_name(grid, header, column, pool);
        if (!name)
            return false;
        bool used = *name;
        for (size_t row = 0; !used && row < table->row_count; row++)
            used = table->cells[column][row].type != RS_NULL;
        if (used) {
            table->cells[kept] = table->cells[column];
            table->columns[kept++] = (rs_column){name, RS_TEXT};
        }
    }
    table->column_count = kept;
    return true;
}

rs_status rs_grid_to_table(const rs_grid *grid, const char *path, rs_pool *pool, rs_table *table,
                           rs_context *context) {
    if (grid->pool.failed)
        return rs_fail_memory(context);
    if (grid->row_count == 0)
        return rs_fail(context, RS_ERROR_DATA, "%s: is empty. Download or export it again.", path);
    rs_header header = rs_header_find(grid);
    size_t first = header.main == RS_NONE ? 0 : header.lower + 1;
    size_t width = used_width(grid, header.main == RS_NONE ? 0 : header.upper);
    RS_TRY(rs_table_check_size(grid->row_count - first, width, path, context));
    if (!rs_table_allocate(table, grid->row_count - first, width, pool))
        return rs_fail_memory(context);
    for (size_t row = first; row < grid->row_count; row++) {
        const char **cells = grid->cells + rs_grid_row_start(grid, row);
        for (size_t column = 0; column < width && column < rs_grid_width(grid, row); column++)
            if (*cells[column])
                table->cells[column][row - first] = rs_text(cells[column]);
    }
    if (!name_columns(grid, header, pool, table) || !rs_table_make_names_distinct(table, pool))
        return rs_fail_memory(context);
    return rs_table_detect_types(table, pool, context);
}

#include "input/text/header_rows.h"

#include "input/text/words.h"

enum {
    PEEKED_ROWS = 20
};

static const char *cell_at(const rs_grid *grid, size_t row, size_t column) {
    return column < rs_grid_width(grid, row) ? grid->cells[rs_grid_row_start(grid, row) + column]
                                             : "";
}

static bool is_number(const char *text) {
    return strpbrk(text, "0123456789") && !text[strspn(text, "0123456789+-.,:/ ")];
}

static bool holds_numbers(const rs_grid *grid, size_t first, size_t column) {
    size_t numbers = 0, filled = 0;
    for (size_t row = first; row < grid->row_count && row < first + PEEKED_ROWS; row++) {
        numbers += is_number(cell_at(grid, row, column));
        filled += !rs_is_missing(cell_at(grid, row, column));
    }
    return numbers > 0 && numbers == filled;
}

/// Whether the row under the header has no number, and words over two columns of numbers.
static bool continues_header(const rs_grid *grid, size_t row) {
    size_t labels = 0;
    bool under_gap = false, alike = true;
    const char *first = NULL;
    for (size_t column = 0; column < rs_grid_width(grid, row); column++) {
        const char *text = cell_at(grid, row, column);
        if (is_number(text))
            return false;
        if (rs_is_missing(text) || !holds_numbers(grid, row + 1, column))
            continue;
        labels++;
        first = first ? first : text;
        alike &= strcmp(first, text) == 0;
        under_gap |= !*cell_at(grid, row - 1, column);
    }
    return labels >= 2 && (under_gap || !alike); // Else an accident at "unknown", "unknown".
}

static bool is_repeated(const rs_grid *grid, size_t row, size_t column) {
    for (size_t other = 0; other < rs_grid_width(grid, row); other++)
        if (other != column && strcmp(cell_at(grid, row, other), cell_at(grid, row, column)) == 0)
            return true;
    return false;
}

/// Whether the row above the header is no title, but names what the header leaves open.
static bool starts_header(const rs_grid *grid, size_t row) {
    size_t filled = 0, needed = 0;
    for (size_t column = 0; column < rs_grid_width(grid, row); column++) {
        const char *text = cell_at(grid, row, column);
        if (is_number(text))
            return false;
        filled += *text != '\0';
        needed += *text && (!*cell_at(grid, row + 1, column) || is_repeated(grid, row + 1, column));
    }
    return filled >= 2 && needed > 0;
}

rs_header rs_header_find(const rs_grid *grid) {
    const size_t widest = 2000; // The search for repeated names is quadratic.
    uint32_t main = rs_grid_find_header(grid);
    rs_header header = {main, main, main};
    if (main == RS_NONE || rs_grid_width(grid, main) > widest)
        return header;
    if (main + 2 < grid->row_count && continues_header(grid, main + 1))
        header.lower++;
    else if (main > 0 && starts_header(grid, main - 1))
        header.upper--;
    return header;
}

const char *rs_header_name(const rs_grid *grid, rs_header header, size_t column, rs_pool *pool) {
    if (header.main == RS_NONE)
        return "";
    const char *upper = cell_at(grid, header.upper, column);
    const char *lower = cell_at(grid, header.lower, column);
    if (header.upper == header.lower || !*lower)
        return upper;
    bool spans =
        !*upper || is_repeated(grid, header.upper, column) ||
        (!*cell_at(grid, header.upper, column + 1) && *cell_at(grid, header.lower, column + 1));
    if (!spans && header.main == header.upper) // Above a unit or a translation.
        return upper;
    if (!is_repeated(grid, header.lower, column))
        return lower;
    while (!*upper && column > 0)
        upper = cell_at(grid, header.upper, --column);
    return *upper ? rs_text_format(pool, "%s %s", upper, lower) : lower;
}

#include "input/text/csv.h"

#include <strings.h>

#include "input/input_limits.h"
#include "input/text/grid.h"
#include "input/text/tables.h"

enum {
    SAMPLE_BYTES = 1 << 18,
    SAMPLE_ROWS = 200
};

typedef struct {
    char *at;
    char separator;
    size_t width; ///< Of the header; 0 while it is not known.
    size_t longest_cell;
    size_t stray_quotes;
    bool line_ended;
    bool cut_in_quotes;
} scanner;

static bool ends_line(char c) {
    return c == '\n' || c == '\r' || c == '\0';
}

static char *skip_padding(const scanner *self, char *at) {
    while (*at == ' ' || (*at == '\t' && self->separator != '\t'))
        at++;
    return at;
}

/// Whether a line inside quotes is really a row of its own. Prose has spaces after its commas.
static bool looks_like_row(const scanner *self, const char *line) {
    size_t length = strcspn(line, "\r\n"), cells = 1, tight_cells = 1;
    for (size_t i = 0; i < length; i++) {
        cells += line[i] == self->separator;
        tight_cells += line[i] == self->separator && line[i + 1] != ' ';
    }
    bool has_digit = strcspn(line, "0123456789\r\n") < length;
    return (tight_cells >= self->width && has_digit) ||
           (cells >= self->width && rs_has_measurement(line, length));
}

/// Whether the quotes at `open` and `close` are two strays with whole rows between them.
static bool swallows_rows(const scanner *self, const char *open, const char *close, size_t column) {
    size_t length = (size_t)(close - open);
    if (self->width < 3 || (!memchr(open, '\n', length) && !memchr(open, '\r', length)))
        return false;
    size_t cells = column + 1;
    for (; !ends_line(*open); open++)
        cells += *open == self->separator;
    for (; cells >= self->width && open < close; open += strcspn(open, "\r\n"))
        if (looks_like_row(self, ++open))
            return true;
    return false;
}

/// The quote that ends the cell opened at `open`, or NULL when that is a stray.
static char *closing_quote(const scanner *self, char *open, size_t column) {
    char *close = strchr(open + 1, '"');
    while (close && close[1] == '"')
        close = strchr(close + 2, '"');
    if (!close)
        return NULL;
    char next = *skip_padding(self, close + 1);
    bool ends_cell = next == self->separator || close[1] == self->separator || ends_line(next);
    return ends_cell && !swallows_rows(self, open, close, column) ? close : NULL;
}

/// Whether the file ends inside the cell opened at `open`: no quote closes it and no row follows.
static bool is_cut_in_quotes(const scanner *self, const char *open) {
    const char *close = strchr(open + 1, '"');
    while (close && close[1] == '"')
        close = strchr(close + 2, '"');
    const char *line = open + strcspn(open, "\r\n");
    if (close || (*line && !line[strspn(line, "\r\n")])) // A stray in the last row.
        return false;
    for (; *line; line += strcspn(line, "\r\n"))
        if (looks_like_row(self, ++line))
            return false;
    return true;
}

/// Halves doubled quotes and gives line ends one form. Returns the new length.
static size_t unquote(char *text, const char *end) {
    char *out = text;
    for (const char *at = text; at < end; at++) {
        at += (at[0] == '"' && at[1] == '"') || (at[0] == '\r' && at[1] == '\n');
        *out++ = (char)(*at == '\r' ? '\n' : *at);
    }
    return (size_t)(out - text);
}

/// Adds one cell, and returns the character that ended it.
static char scan_cell(scanner *self, rs_grid *grid, size_t column) {
    char *start = skip_padding(self, self->at);
    start += start[0] == '=' && start[1] == '"'; // How spreadsheets keep the zeros of ="007".
    char *close = *start == '"' ? closing_quote(self, start, column) : NULL;
    char *end = close ? close + 1 : start;
    while (*end != self->separator && !ends_line(*end))
        end++;
    char ending = *end;
    size_t length = (size_t)(end - start);
    if (close) {
        length = unquote(++start, close);
    } else if (*start == '"') {
        bool wrapped = length > 1 && end[-1] == '"'; // Only the quotes inside it are not doubled.
        self->stray_quotes += !wrapped;
        self->cut_in_quotes |= !wrapped && is_cut_in_quotes(self, start);
        start += wrapped;
        length -= wrapped ? 2 : 0;
    }
    self->longest_cell = length > self->longest_cell ? length : self->longest_cell;
    self->at = end + (ending != '\0');
    rs_grid_add_cell(grid, start, length);
    return ending;
}

/// Stops early in a row that is beyond any use.
static size_t scan_row(scanner *self, rs_grid *grid) {
    const size_t most_cells = 1 << 16;
    size_t cells = 0;
    char ending = self->separator;
    while (ending == self->separator && cells < most_cells)
        ending = scan_cell(self, grid, cells++);
    self->at += ending == '\r' && *self->at == '\n';
    self->line_ended = ending != '\0';
    rs_grid_end_row(grid);
    return ending == self->separator ? cells : 0;
}

/// Whether a row has as many cells as the header, but for empty ones at the end.
static bool fits_header(const rs_grid *grid, size_t row, size_t width) {
    const char **cells = grid->cells + rs_grid_row_start(grid, row);
    size_t count = rs_grid_width(grid, row);
    while (count > width && !*cells[count - 1])
        count--;
    return count == width;
}

static size_t named_width(const rs_grid *grid, size_t header) {
    size_t width = rs_grid_width(grid, header);
    if (header + 1 < grid->row_count && rs_grid_width(grid, header + 1) + 1 == width &&
        !*grid->cells[grid->row_ends[header] - 1])
        width--; // Only the header ends in a separator.
    return width;
}

typedef struct {
    char separator;
    size_t width;
    double score;
} dialect;

/// Scores a separator by how well the first rows agree with their header.
static bool try_separator(const char *text, dialect *guess) {
    RS_SCOPED(rs_grid_free) rs_grid grid = {0};
    size_t length = strnlen(text, SAMPLE_BYTES);
    char *sample = RS_NEW(&grid.pool, char, length + 1);
    if (!sample)
        return false;
    scanner self = {.at = memcpy(sample, text, length), .separator = guess->separator};
    while (*self.at && grid.row_count < SAMPLE_ROWS && !grid.pool.failed)
        (void)scan_row(&self, &grid);
    if (grid.pool.failed || grid.row_count == 0)
        return !grid.pool.failed;
    uint32_t header = rs_grid_find_header(&grid);
    size_t first = header == RS_NONE ? 0 : header, agreeing = 0, split = 0;
    guess->width = named_width(&grid, first);
    for (size_t row = first; row < grid.row_count; row++) {
        agreeing += fits_header(&grid, row, guess->width);
        split += rs_grid_width(&grid, row) > 1;
    }
    if (guess->width > 1)
        guess->score = (double)(agreeing + split) / (double)grid.row_count +
                       (header != RS_NONE && split > 1) + 1e-3 * log((double)guess->width);
    return true;
}

/// Passes a first line such as `sep=;`, and returns its separator or NUL.
static char take_declared_separator(char **text) {
    char *at = *text + (**text == '"');
    if (strncasecmp(at, "sep=", 4) != 0 || ends_line(at[4]) || !strchr(",;|\t :^~", at[4]))
        return '\0';
    *text = at + strcspn(at, "\r\n");
    return at[4];
}

static bool detect_dialect(char **text, dialect *best) {
    char declared[] = {take_declared_separator(text), '\0'};
    const char *separators = *declared ? declared : "\t;|, ";
    for (const char *at = separators; *at; at++) {
        dialect guess = {.separator = *at};
        if (*at == ' ' && !*declared && best->score > 0)
            break;
        if (!try_separator(*text, &guess))
            return false;
        // Spaces part columns only where every row agrees.
        if (at == separators || guess.score > (*at == ' ' ? 3 : best->score))
            *best = guess;
    }
    return true;
}

static rs_status scan_rows(scanner *self, const char *path, rs_grid *grid, rs_context *context) {
    for (size_t rows = 1; *self->at; rows++) {
        size_t excess = scan_row(self, grid);
        if (grid->pool.failed)
            return rs_fail_memory(context);
        if (self->longest_cell > (size_t)RS_MAX_CELL_MIB << 20)
            return rs_fail(context, RS_ERROR_DATA,
                           "%s: a cell near row %s is beyond the limit of %d MiB. Shorten it.",
                           path, rs_grouped((double)rows).text, RS_MAX_CELL_MIB);
        if (excess > 0 || rows % 4096 == 0) {
            RS_TRY(
                rs_table_check_size(grid->row_count, excess ? excess : self->width, path, context));
            RS_TRY(rs_check_cancelled(context));
        }
    }
    return RS_OK;
}

static rs_status report_ragged_rows(const scanner *self, const rs_grid *grid, size_t data_rows,
                                    const char *path, rs_context *context) {
    size_t start = grid->row_count - data_rows, ragged = 0, first = 0;
    for (size_t row = start; row < grid->row_count; row++)
        if (!fits_header(grid, row, self->width) && ragged++ == 0)
            first = row;
    if (ragged == 0)
        return RS_OK;
    size_t cells = rs_grid_width(grid, first);
    rs_number row = rs_grouped((double)(first - start + 1));
    if (first + 1 == grid->row_count && first > start && !self->line_ended && cells > 1 &&
        cells < self->width)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: ends in the middle of row %s, so it may be cut short.\n"
                       "  Download it again or, if it is whole, end it with a line break.",
                       path, row.text);
    return rs_warn(context,
                   "%s: %s of %s rows do not have the header's %zu cells, first row %s with %zu. "
                   "Their values may be in the wrong columns.",
                   path, rs_grouped((double)ragged).text, rs_grouped((double)data_rows).text,
                   self->width, row.text, cells);
}

rs_status rs_csv_parse(char *text, const char *path, rs_pool *pool, rs_table *table,
                       rs_context *context) {
    dialect found = {0};
    if (!detect_dialect(&text, &found))
        return rs_fail_memory(context);
    scanner self = {.at = text, .separator = found.separator, .width = found.width};
    RS_SCOPED(rs_grid_free) rs_grid grid = {0};
    RS_TRY(scan_rows(&self, path, &grid, context));
    if (self.cut_in_quotes)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: ends inside a quoted cell, so it may be cut short.\n"
                       "  Download it again or, if it is whole, close the quote.",
                       path);
    RS_TRY(rs_grid_to_table(&grid, path, pool, table, context));
    RS_TRY(report_ragged_rows(&self, &grid, table->row_count, path, context));
    if (self.stray_quotes == 0)
        return RS_OK;
    return rs_warn(context, "%s: %s stray quotes were kept as text.", path,
                   rs_grouped((double)self.stray_quotes).text);
}

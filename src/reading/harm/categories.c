#include "reading/harm/categories.h"

#include "base/dictionary.h"
#include "input/text/tables.h"

enum {
    REMEMBERED = 256 ///< Whole numbers below this are turned into text only once.
};

static uint32_t category_of(rs_value cell, rs_dictionary *seen, uint32_t *remembered) {
    rs_number spare;
    bool whole = cell.type == RS_INTEGER || cell.type == RS_BOOLEAN;
    int64_t number = whole ? cell.integer : -1;
    if (cell.type == RS_REAL && cell.real >= 0 && cell.real < REMEMBERED &&
        cell.real == floor(cell.real))
        number = (int64_t)cell.real;
    if (number < 0 || number >= REMEMBERED)
        return rs_dictionary_add(seen, rs_cell_text(cell, &spare));
    if (remembered[number] == RS_NONE)
        remembered[number] = rs_dictionary_add(seen, rs_cell_text(rs_integer(number), &spare));
    return remembered[number];
}

bool rs_categorise(const rs_value *cells, const uint32_t *rows, size_t row_count, size_t most,
                   rs_pool *pool, rs_categories *categories) {
    RS_SCOPED(rs_dictionary_free) rs_dictionary seen = {0};
    uint32_t remembered[REMEMBERED];
    memset(remembered, 0xff, sizeof remembered);
    *categories = (rs_categories){0};
    uint32_t *of_row = RS_NEW(pool, uint32_t, row_count);
    if (!of_row)
        return false;
    for (size_t i = 0; i < row_count; i++) {
        of_row[i] = category_of(cells[rows ? rows[i] : i], &seen, remembered);
        if (of_row[i] >= most) {
            rs_pool_release(pool, of_row);
            return !seen.pool.failed;
        }
    }
    const char **values = RS_NEW(pool, const char *, seen.count);
    uint32_t *sizes = RS_NEW(pool, uint32_t, seen.count);
    if (!values || !sizes)
        return false;
    for (size_t i = 0; i < seen.count; i++)
        values[i] = rs_text_copy(pool, seen.words[i]);
    for (size_t i = 0; i < row_count; i++)
        sizes[of_row[i]]++;
    *categories = (rs_categories){seen.count, values, sizes, of_row};
    return !pool->failed;
}

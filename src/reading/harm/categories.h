/// A column of few distinct values, so that each is judged once.
#ifndef RS_READING_HARM_CATEGORIES_H
#define RS_READING_HARM_CATEGORIES_H

#include "base/table.h"
#include "base/text.h"

typedef struct {
    size_t count;        ///< 0 when the column has too many.
    const char **values; ///< As text, in the order they first came; "" for NULL.
    uint32_t *sizes;     ///< The rows of each.
    uint32_t *of_row;
} rs_categories;

/// Sorts `cells[rows[i]]` (or `cells[i]`, without `rows`) into at most `most` categories, held in
/// `pool`. False when out of memory.
bool rs_categorise(const rs_value *cells, const uint32_t *rows, size_t row_count, size_t most,
                   rs_pool *pool, rs_categories *categories);

#endif

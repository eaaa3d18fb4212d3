/// Texts that name streets, each parsed once and known by a number.
#ifndef RS_PLACEMENT_NAMES_BOOK_H
#define RS_PLACEMENT_NAMES_BOOK_H

#include "base/dictionary.h"
#include "placement/names/street_name.h"

typedef struct {
    const rs_street_name *items;
    size_t count;
} rs_name_span;

/// A zeroed book is empty. Add freely, then check `texts.pool.failed` once.
typedef struct {
    rs_dictionary texts;
    rs_lexicon *lexicon;
    rs_street_name *names;
    uint32_t *ends; ///< Per text: where its names end.
    size_t name_count, name_capacity, end_capacity;
} rs_name_book;

/// RS_NONE for a text that names nothing.
uint32_t rs_name_book_add(rs_name_book *book, const char *text);

/// Empty for RS_NONE. It lasts until the next text is added.
rs_name_span rs_name_book_get(const rs_name_book *book, uint32_t id);

/// The likeness of `stated` to the best of the names of text `id`.
int rs_name_book_match(const rs_name_book *book, const rs_street_name *stated, uint32_t id);

void rs_name_book_free(rs_name_book *book);

#endif

#include "placement/names/book.h"

#include "input/text/words.h"

uint32_t rs_name_book_add(rs_name_book *book, const char *text) {
    rs_pool *pool = &book->texts.pool;
    size_t known = book->texts.count;
    if (pool->failed || rs_is_missing(text))
        return RS_NONE;
    if (!book->lexicon && (book->lexicon = RS_NEW(pool, rs_lexicon, 1)) != NULL)
        rs_lexicon_fill(book->lexicon);
    if (!book->lexicon || !RS_RESERVE(pool, book->ends, book->end_capacity, known + 1) ||
        !RS_RESERVE(pool, book->names, book->name_capacity, book->name_count + RS_MOST_NAMES))
        return RS_NONE;
    uint32_t id = rs_dictionary_add(&book->texts, text);
    if (id == known) {
        book->name_count +=
            rs_street_names_parse(book->lexicon, text, book->names + book->name_count);
        book->ends[id] = (uint32_t)book->name_count;
    }
    return rs_name_book_get(book, id).count > 0 ? id : RS_NONE;
}

rs_name_span rs_name_book_get(const rs_name_book *book, uint32_t id) {
    if (id == RS_NONE)
        return (rs_name_span){0};
    uint32_t first = id ? book->ends[id - 1] : 0;
    return (rs_name_span){book->names + first, book->ends[id] - first};
}

int rs_name_book_match(const rs_name_book *book, const rs_street_name *stated, uint32_t id) {
    rs_name_span road = rs_name_book_get(book, id);
    int best = 0;
    for (size_t i = 0; i < road.count; i++) {
        int likeness = rs_street_likeness(stated, &road.items[i]);
        best = likeness > best ? likeness : best;
    }
    return best;
}

void rs_name_book_free(rs_name_book *book) {
    rs_dictionary_free(&book->texts);
    *book = (rs_name_book){0};
}

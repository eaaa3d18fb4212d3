/// Many small strings without an allocation for each, and numbers for the distinct ones.
#ifndef RS_BASE_DICTIONARY_H
#define RS_BASE_DICTIONARY_H

#include "base/hash.h"

/// Start one as `{.pool = pool}`. Its strings last as long as the pool.
typedef struct {
    rs_pool *pool;
    char *next;
    size_t left;
} rs_arena;

/// Copies `length` bytes and adds a NUL. NULL when the pool fails.
char *rs_arena_copy(rs_arena *arena, const char *text, size_t length);

/// A zeroed dictionary is empty. It keeps copies of its words, numbered as they first came.
typedef struct {
    rs_pool pool;
    rs_arena arena;
    const char **words;
    size_t count, capacity;
    rs_hash_table table;
} rs_dictionary;

/// The word's number, or RS_NONE when `pool` fails.
uint32_t rs_dictionary_add(rs_dictionary *dictionary, const char *word);

void rs_dictionary_free(rs_dictionary *dictionary);

#endif

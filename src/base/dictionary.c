#include "base/dictionary.h"

enum {
    CHUNK_SIZE = 1 << 16,
    FIRST_SLOTS = 64
};

char *rs_arena_copy(rs_arena *arena, const char *text, size_t length) {
    if (length >= arena->left) {
        size_t size = length < CHUNK_SIZE ? CHUNK_SIZE : length + 1;
        char *chunk = RS_NEW(arena->pool, char, size);
        if (!chunk)
            return NULL;
        arena->next = chunk;
        arena->left = size;
    }
    char *copy = memcpy(arena->next, text, length);
    copy[length] = '\0';
    arena->next += length + 1;
    arena->left -= length + 1;
    return copy;
}

static uint32_t hash_of(const char *word) {
    uint64_t hash = 0xcbf29ce484222325; // FNV-1a
    for (; *word; word++)
        hash = (hash ^ (unsigned char)*word) * 0x100000001b3;
    return (uint32_t)(hash ^ hash >> 32);
}

static bool is_word(const void *words, uint32_t number, const void *word) {
    return strcmp(((const char *const *)words)[number], word) == 0;
}

uint32_t rs_dictionary_add(rs_dictionary *dictionary, const char *word) {
    rs_hash_table *table = &dictionary->table;
    if (2 * dictionary->count >= table->size &&
        !rs_hash_table_resize(table, table->size ? 2 * table->size : FIRST_SLOTS,
                              &dictionary->pool))
        return RS_NONE;
    uint32_t hash = hash_of(word);
    size_t slot = rs_hash_find_item(table, hash, is_word, dictionary->words, word);
    if (rs_hash_item(table, slot) != RS_NONE)
        return rs_hash_item(table, slot);
    dictionary->arena.pool = &dictionary->pool;
    const char *copy = rs_arena_copy(&dictionary->arena, word, strlen(word));
    if (!copy || !RS_RESERVE(&dictionary->pool, dictionary->words, dictionary->capacity,
                             dictionary->count + 1))
        return RS_NONE;
    dictionary->words[dictionary->count] = copy;
    rs_hash_set_item(table, slot, hash, (uint32_t)dictionary->count);
    return (uint32_t)dictionary->count++;
}

void rs_dictionary_free(rs_dictionary *dictionary) {
    rs_pool_free(&dictionary->pool);
    *dictionary = (rs_dictionary){0};
}

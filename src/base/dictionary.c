#include "base/dictionary.h"

enum {
    CHUNK_SIZE = 1 << 16
};

struct rs_slot {
    uint32_t hash, ordinal; ///< The word's number plus one; 0 in a free slot.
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
    uint64_t hash = 0xcbf29ce484222325; // FNV-1a, then mixed so that its low bits serve.
    for (; *word; word++)
        hash = (hash ^ (unsigned char)*word) * 0x100000001b3;
    return (uint32_t)((hash ^ hash >> 32) * 0x9e3779b97f4a7c15 >> 32);
}

static bool double_slots(rs_dictionary *dictionary) {
    size_t count = dictionary->slot_count ? 2 * dictionary->slot_count : 64;
    struct rs_slot *slots = RS_NEW(&dictionary->pool, struct rs_slot, count);
    if (!slots)
        return false;
    for (size_t i = 0; i < dictionary->slot_count; i++) {
        struct rs_slot slot = dictionary->slots[i];
        if (!slot.ordinal)
            continue;
        size_t at = slot.hash & (count - 1);
        while (slots[at].ordinal)
            at = (at + 1) & (count - 1);
        slots[at] = slot;
    }
    rs_pool_release(&dictionary->pool, dictionary->slots);
    dictionary->slots = slots;
    dictionary->slot_count = count;
    return true;
}

uint32_t rs_dictionary_add(rs_dictionary *dictionary, const char *word) {
    if (2 * dictionary->count >= dictionary->slot_count && !double_slots(dictionary))
        return RS_NONE;
    uint32_t hash = hash_of(word);
    size_t mask = dictionary->slot_count - 1, at = hash & mask;
    for (; dictionary->slots[at].ordinal; at = (at + 1) & mask) {
        struct rs_slot slot = dictionary->slots[at];
        if (slot.hash == hash && strcmp(dictionary->words[slot.ordinal - 1], word) == 0)
            return slot.ordinal - 1;
    }
    dictionary->arena.pool = &dictionary->pool;
    const char *copy = rs_arena_copy(&dictionary->arena, word, strlen(word));
    if (!copy || !RS_RESERVE(&dictionary->pool, dictionary->words, dictionary->capacity,
                             dictionary->count + 1))
        return RS_NONE;
    dictionary->words[dictionary->count++] = copy;
    dictionary->slots[at] = (struct rs_slot){hash, (uint32_t)dictionary->count};
    return (uint32_t)dictionary->count - 1;
}

void rs_dictionary_free(rs_dictionary *dictionary) {
    rs_pool_free(&dictionary->pool);
    *dictionary = (rs_dictionary){0};
}

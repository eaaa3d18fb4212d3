/// A hash table with linear probing. It holds either whole keys, or the numbers of items that the
/// caller keeps. Whatever belongs to a key goes in an array of the caller's, by slot.
#ifndef RS_BASE_HASH_H
#define RS_BASE_HASH_H

#include "base/memory.h"
#include "base/numeric.h"

/// A zeroed slot is free, and at least one must stay so. Half of them free keeps it fast.
typedef struct {
    uint64_t *slots;
    size_t size; ///< Below 2^32.
} rs_hash_table;

/// Check `pool->failed` afterwards.
rs_hash_table rs_hash_table_new(size_t size, rs_pool *pool);

/// Moves a table of items into `size` slots. False when the pool fails.
bool rs_hash_table_resize(rs_hash_table *table, size_t size, rs_pool *pool);

/// Multiplying by 2^64 over the golden ratio spreads neighbouring keys far apart.
RS_INLINE size_t rs_hash_first_slot(const rs_hash_table *table, uint64_t key) {
    return (size_t)((key * UINT64_C(0x9e3779b97f4a7c15) >> 32) * table->size >> 32);
}

RS_INLINE size_t rs_hash_next_slot(const rs_hash_table *table, size_t slot) {
    return slot + 1 < table->size ? slot + 1 : 0;
}

/// The slot that holds `key`, which is not 0, or the free one where it belongs.
RS_INLINE size_t rs_hash_find_key(const rs_hash_table *table, uint64_t key) {
    size_t slot = rs_hash_first_slot(table, key);
    while (table->slots[slot] != key && table->slots[slot] != 0)
        slot = rs_hash_next_slot(table, slot);
    return slot;
}

/// The slot of `key`, which is added if it is new.
RS_INLINE size_t rs_hash_add_key(rs_hash_table *table, uint64_t key) {
    size_t slot = rs_hash_find_key(table, key);
    table->slots[slot] = key;
    return slot;
}

/// The item in a slot; RS_NONE in a free one.
RS_INLINE uint32_t rs_hash_item(const rs_hash_table *table, size_t slot) {
    return (uint32_t)table->slots[slot] - 1;
}

RS_INLINE void rs_hash_set_item(rs_hash_table *table, size_t slot, uint32_t hash, uint32_t item) {
    table->slots[slot] = (uint64_t)hash << 32 | (item + 1);
}

/// Whether item number `item` of `items` equals `sought`.
typedef bool rs_hash_equal_fn(const void *items, uint32_t item, const void *sought);

/// The slot of the item that equals `sought`, or the free one where it belongs.
RS_INLINE size_t rs_hash_find_item(const rs_hash_table *table, uint32_t hash,
                                   rs_hash_equal_fn *equal, const void *items, const void *sought) {
    size_t slot = rs_hash_first_slot(table, hash);
    for (; table->slots[slot] != 0; slot = rs_hash_next_slot(table, slot))
        if (table->slots[slot] >> 32 == hash && equal(items, rs_hash_item(table, slot), sought))
            break;
    return slot;
}

#endif

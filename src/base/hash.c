#include "base/hash.h"

rs_hash_table rs_hash_table_new(size_t size, rs_pool *pool) {
    if (size > UINT32_MAX) {
        pool->failed = true;
        return (rs_hash_table){0};
    }
    return (rs_hash_table){RS_NEW(pool, uint64_t, size), size};
}

bool rs_hash_table_resize(rs_hash_table *table, size_t size, rs_pool *pool) {
    rs_hash_table resized = rs_hash_table_new(size, pool);
    if (!resized.slots)
        return false;
    for (size_t i = 0; i < table->size; i++) {
        if (table->slots[i] == 0)
            continue;
        size_t slot = rs_hash_first_slot(&resized, table->slots[i] >> 32);
        while (resized.slots[slot] != 0)
            slot = rs_hash_next_slot(&resized, slot);
        resized.slots[slot] = table->slots[i];
    }
    rs_pool_release(pool, table->slots);
    *table = resized;
    return true;
}

/// A binary min-heap over memory that the caller sized.
#ifndef RS_NETWORK_HEAP_H
#define RS_NETWORK_HEAP_H

#include "base/numeric.h"

typedef struct {
    double key;
    uint32_t item;
} rs_heap_entry;

typedef struct {
    rs_heap_entry *entries;
    size_t count;
} rs_heap;

/// The smallest key; infinite when empty.
static inline double rs_heap_peek(const rs_heap *heap) {
    return heap->count ? heap->entries[0].key : (double)INFINITY;
}

static inline void rs_heap_lift(rs_heap_entry *entries, size_t at, rs_heap_entry entry) {
    for (; at > 0 && entries[(at - 1) / 2].key > entry.key; at = (at - 1) / 2)
        entries[at] = entries[(at - 1) / 2];
    entries[at] = entry;
}

static inline void rs_heap_push(rs_heap *heap, double key, uint32_t item) {
    rs_heap_lift(heap->entries, heap->count++, (rs_heap_entry){key, item});
}

/// Sinks the hole to a leaf first, which needs no branch that the processor could mispredict.
static inline rs_heap_entry rs_heap_pop(rs_heap *heap) {
    rs_heap_entry *entries = heap->entries, top = entries[0];
    size_t count = --heap->count, at = 0;
    for (size_t child = 1; child < count; child = 2 * at + 1) {
        child += entries[child + 1].key < entries[child].key;
        entries[at] = entries[child];
        at = child;
    }
    if (at < count)
        rs_heap_lift(entries, at, entries[count]);
    return top;
}

#endif

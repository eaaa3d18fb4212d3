#include "cli/heap.h"

#include <malloc.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"

enum {
    HEAP_STEP = 256 << 20 // Address space; only what is touched takes memory.
};

void tune_heap(void) {
#ifdef __GLIBC__
    if (!mallopt(M_ARENA_MAX, 1) || !mallopt(M_MMAP_THRESHOLD, RS_LARGEST_REUSED) ||
        !mallopt(M_TOP_PAD, HEAP_STEP))
        return;
    char *before = sbrk(0);
    void *volatile first_step = malloc(RS_LARGEST_REUSED / 2);
    rs_prefer_huge_pages(before, (size_t)((char *)sbrk(0) - before));
    free(first_step);
    // Small steps again, so that a limit on address space is not met early.
    if (mallopt(M_TRIM_THRESHOLD, 2 * HEAP_STEP))
        mallopt(M_TOP_PAD, RS_LARGEST_REUSED);
#endif
}

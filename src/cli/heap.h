/// Settings of the C library's allocator, which are the program's to make and not the library's.
#ifndef RS_CLI_HEAP_H
#define RS_CLI_HEAP_H

/// Makes each stage reuse the memory of the last, on huge pages where the system has them. Page
/// faults otherwise take a quarter of a city's run. Where it has no effect, only speed differs.
void tune_heap(void);

#endif

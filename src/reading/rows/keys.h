/// 64-bit keys that are equal for rows that agree in something. Chance meetings are negligible.
#ifndef RS_READING_ROWS_KEYS_H
#define RS_READING_ROWS_KEYS_H

#include "base/sort.h"
#include "input/accidents.h"

static inline uint64_t rs_key_join(uint64_t key, uint64_t more) {
    key = (key ^ key >> 29) * 0x9E3779B97F4A7C15U + more;
    key = (key ^ key >> 32) * 0xBF58476D1CE4E5B9U;
    return key ^ key >> 31;
}

/// The same for 12, 12.0 and "12", as files differ in their types. 0 for a missing value.
uint64_t rs_key_of_cell(rs_value cell);

/// The place, to a decimetre, with the day and time as far as they are known.
uint64_t rs_key_of_occasion(const rs_accidents *accidents, size_t row);

static inline bool rs_has_days(const rs_accidents *accidents) {
    return accidents->days && accidents->date_precision == RS_BY_DAY;
}

/// Where the run of equal keys that starts at `first` ends.
static inline size_t rs_key_run_end(const rs_keyed *sorted, size_t count, size_t first) {
    size_t end = first + 1;
    while (end < count && sorted[end].key == sorted[first].key)
        end++;
    return end;
}

/// Sorts the items, and counts their distinct keys. False when out of memory.
bool rs_count_keys(rs_keyed *items, size_t count, size_t *distinct);

#endif

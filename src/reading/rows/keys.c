#include "reading/rows/keys.h"

#include "input/text/tables.h"
#include "input/text/words.h"

uint64_t rs_key_of_cell(rs_value cell) {
    rs_number spare;
    const char *text = rs_cell_text(cell, &spare);
    if (rs_is_missing(text))
        return 0;
    uint64_t key = 0xCBF29CE484222325U; // FNV-1a
    for (; *text; text++)
        key = (key ^ (unsigned char)*text) * 0x100000001B3U;
    return rs_key_join(key, 1);
}

uint64_t rs_key_of_occasion(const rs_accidents *accidents, size_t row) {
    uint64_t key = rs_projected_hash(accidents->points[row]);
    key = rs_key_join(key, accidents->days ? (uint32_t)accidents->days[row] : 0);
    return rs_key_join(key, accidents->minutes ? (uint16_t)accidents->minutes[row] : 0);
}

bool rs_count_keys(rs_keyed *items, size_t count, size_t *distinct) {
    if (!rs_sort_keyed(items, count))
        return false;
    *distinct = 0;
    for (size_t first = 0; first < count; first = rs_key_run_end(items, count, first))
        ++*distinct;
    return true;
}

#include "network/pieces.h"

void rs_pieces_free(rs_pieces *pieces) {
    rs_pool_free(&pieces->pool);
    *pieces = (rs_pieces){0};
}

uint32_t rs_pieces_find(const rs_pieces *pieces, rs_location location) {
    uint32_t low = pieces->first[location.edge], count = pieces->first[location.edge + 1] - low;
    while (count > 1) {
        uint32_t half = count / 2;
        low += pieces->items[low + half].start <= location.offset ? half : 0;
        count -= half;
    }
    return low;
}

#include "risk/backtest.h"

#include "base/sort.h"

rs_status rs_backtest(const rs_pieces *pieces, const double *scores, const double *later,
                      const double *road_shares, size_t share_count, double *caught,
                      rs_context *context) {
    RS_SCRATCH(scratch);
    rs_keyed *order = RS_NEW(&scratch, rs_keyed, pieces->count);
    if (!order)
        return rs_fail_memory(context);
    double all_length = 0, all_later = 0;
    for (uint32_t p = 0; p < pieces->count; p++) {
        order[p] = (rs_keyed){rs_key_of_real(-scores[p]), p};
        all_length += rs_piece_length(&pieces->items[p]);
        all_later += later[p];
    }
    if (!rs_sort_keyed(order, pieces->count))
        return rs_fail_memory(context);

    double length = 0, found = 0;
    for (size_t first = 0, end = 0, s = 0; first < pieces->count && s < share_count; first = end) {
        double tied_length = 0, tied_later = 0;
        for (; end < pieces->count && order[end].key == order[first].key; end++) {
            tied_length += rs_piece_length(&pieces->items[order[end].index]);
            tied_later += later[order[end].index];
        }
        for (; s < share_count; s++) {
            double fits = (road_shares[s] * all_length - length) / tied_length;
            if (fits > 1 && end < pieces->count)
                break;
            caught[s] = (found + tied_later * rs_min(fits, 1)) / all_later;
        }
        length += tied_length;
        found += tied_later;
    }
    return RS_OK;
}

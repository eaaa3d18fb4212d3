#include "placement/basis.h"

const char *rs_snap_basis_name(rs_snap_basis basis) {
    static const char *const names[] = {"nearest", "name", "ambiguous"};
    return names[basis];
}

const char *rs_row_status_name(rs_row_status status) {
    static const char *const names[RS_ROW_STATUS_COUNT] = {
        "ok",        "no_coordinates", "bad_coordinates", "too_far",
        "duplicate", "excluded",       "outside_period",  "bad_date"};
    return names[status];
}

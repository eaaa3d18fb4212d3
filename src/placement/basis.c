#include "placement/basis.h"

const char *rs_snap_basis_name(rs_snap_basis basis) {
    static const char *const names[] = {"nearest", "name", "ambiguous"};
    return names[basis];
}

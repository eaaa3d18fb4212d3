/// Why an accident is on its road, or on none.
#ifndef RS_PLACEMENT_BASIS_H
#define RS_PLACEMENT_BASIS_H

#include "input/accidents.h"

typedef enum {
    RS_BY_NEAREST,
    RS_BY_NAME,
    RS_AMBIGUOUS ///< Another road is about as likely.
} rs_snap_basis;

const char *rs_snap_basis_name(rs_snap_basis basis);
const char *rs_row_status_name(rs_row_status status);

#endif

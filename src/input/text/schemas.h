/// What must be known about published accident files, beyond what their content shows.
#ifndef RS_INPUT_TEXT_SCHEMAS_H
#define RS_INPUT_TEXT_SCHEMAS_H

#include "input/text/angles.h"

/// One pair of coordinates of one publisher's table. Names match in any case, and with any signs
/// between their words.
typedef struct {
    const char *name;
    const char *mark; ///< Another field, by which the table is known.
    const char *x, *y;
    int epsg;
    rs_packing packing; ///< Of values that cannot be degrees.
    double blanks[6];   ///< Values that stand for none, up to the first 0.
} rs_coordinate_schema;

extern const rs_coordinate_schema rs_coordinate_schemas[];
extern const size_t rs_coordinate_schema_count;

#endif

/// All that must be known about published accident files, beyond what their content shows.
#ifndef RS_INPUT_TEXT_SCHEMAS_H
#define RS_INPUT_TEXT_SCHEMAS_H

#include "base/table.h"
#include "input/text/angles.h"

typedef enum {
    RS_SCHEMA_X,        ///< A longitude or easting, of which `place` tells the rest.
    RS_SCHEMA_SEVERITY, ///< `meaning` gives the severity of each code.
    RS_SCHEMA_USERS,    ///< `meaning` gives the codes of road users.
    RS_SCHEMA_COUNT     ///< `meaning` is a plain name for what it counts.
} rs_schema_role;

/// One field of one publisher's table.
typedef struct {
    const char *name;
    const char *fields;   ///< The field goes by any of these names.
    const char *siblings; ///< The file must also have one of these fields, unless NULL.
    rs_schema_role role;
    const char *meaning;
    struct {
        const char *y;
        int epsg;
        rs_packing packing; ///< Of values that cannot be degrees.
        double blanks[6];   ///< Values that stand for none, up to the first 0.
    } place;
} rs_schema;

/// Of two pairs of coordinates in one file, the better comes first.
extern const rs_schema rs_schemas[];
extern const size_t rs_schema_count;

/// Police in the United States grade injuries K, A, B, C and O, in fields of many names.
extern const rs_schema rs_kabco;

/// The next schema after `after` (NULL for the first) that has this field of this table.
const rs_schema *rs_schema_next(const rs_schema *after, const rs_table *table, uint32_t column);

/// The column that this schema pairs with `x`, or RS_NONE.
uint32_t rs_schema_y(const rs_schema *schema, const rs_table *table, uint32_t x);

#endif

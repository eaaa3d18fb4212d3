/// The published schemas whose codes or field names do not explain themselves.
#ifndef RS_READING_HARM_SCHEMAS_H
#define RS_READING_HARM_SCHEMAS_H

#include "reading/harm/categories.h"

typedef enum {
    RS_SCHEMA_SEVERITY, ///< `meaning` gives the severity of each code.
    RS_SCHEMA_USERS,    ///< `meaning` gives the codes of road users.
    RS_SCHEMA_COUNT     ///< `meaning` is a plain name for what it counts.
} rs_schema_role;

typedef struct {
    const char *name;
    const char *fields;   ///< The field goes by any of these names.
    const char *siblings; ///< The file must also have one of these fields, unless NULL.
    rs_schema_role role;
    const char *meaning;
} rs_schema;

/// The next schema after `after` (NULL for the first) that has this field of this table.
const rs_schema *rs_schema_next(const rs_schema *after, const rs_table *table, uint32_t column);

/// Police in the United States grade injuries K, A, B, C and O, in fields of many names.
extern const rs_schema rs_kabco;

/// The meaning that `codes`, such as "1=fatal,2=serious", gives to `value`; or 0.
unsigned rs_codes_meaning(const char *codes, const char *value);

/// All the meanings that `codes` gives. 0 when any part of it is not understood.
unsigned rs_codes_meanings(const char *codes);

#endif

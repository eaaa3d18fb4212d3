/// What a template shows: a tree of records, each with named values and named lists of records.
#ifndef RS_OUTPUT_VIEW_RECORD_H
#define RS_OUTPUT_VIEW_RECORD_H

#include "base/memory.h"
#include "base/table.h"

typedef struct rs_record rs_record;

typedef struct rs_field {
    const char *name;
    rs_value value; ///< For a list, its length.
    rs_record *first, *last;
    struct rs_field *next;
} rs_field;

/// All of a tree lives in one pool. Every function accepts the NULL that a failed pool gives, so
/// build freely and check `pool->failed` once. Names and text are not copied.
struct rs_record {
    rs_pool *pool;
    rs_record *parent, *next;
    rs_field *fields;
};

/// A record that sees the names of `parent`, which may be NULL, without being in one of its lists.
rs_record *rs_record_new(rs_pool *pool, rs_record *parent);

/// Adds an empty record to the end of a list.
rs_record *rs_record_append(rs_record *record, const char *list);

void rs_record_set(rs_record *record, const char *name, rs_value value);

/// The field of that name in the record or its nearest ancestor, or NULL.
const rs_field *rs_record_find(const rs_record *record, const char *name);

/// NaN when the value is missing or not a number.
double rs_record_number(const rs_record *record, const char *name);
/// NULL when the value is missing or not text.
const char *rs_record_text(const rs_record *record, const char *name);
/// False for a value that is missing, NULL, zero or empty, and for an empty list.
bool rs_record_has(const rs_record *record, const char *name);
/// The first record of a list, or NULL. Follow `next` for the others.
rs_record *rs_record_first(const rs_record *record, const char *list);

#endif

/// Making, joining and looking into tables of fields.
#ifndef RS_INPUT_TEXT_TABLES_H
#define RS_INPUT_TEXT_TABLES_H

#include "base/table.h"
#include "base/text.h"

/// Refuses a table beyond the limits.
rs_status rs_table_check_size(size_t rows, size_t columns, const char *path, rs_context *context);

/// Unnamed columns of NULL cells. False when the pool fails.
bool rs_table_allocate(rs_table *table, size_t rows, size_t columns, rs_pool *pool);

/// Calls an unnamed third column `field_3`, and a second `name` `name_2`. False when the pool
/// fails.
bool rs_table_make_names_distinct(rs_table *table, rs_pool *pool);

/// Puts the rows of `parts` under one another, matching columns by name. A column whose types
/// differ becomes real or text.
rs_status rs_table_join(const rs_table *parts, size_t count, const char *path, rs_pool *pool,
                        rs_table *joined, rs_context *context);

/// The column called `name`, exactly or else but for case and accents. RS_NONE without one.
uint32_t rs_table_find(const rs_table *table, const char *name);

/// As rs_table_find, with an error that names the option and lists the fields.
rs_status rs_table_require(const rs_table *table, const char *name, const char *option,
                           const char *path, uint32_t *column, rs_context *context);

/// The start of a list of names, for a message.
typedef struct {
    char text[1024];
    size_t length;
} rs_listing;

void rs_listing_add(rs_listing *listing, const char *name);
rs_listing rs_table_list(const rs_table *table);

/// A cell as text, with `spare` for a number's. "" for NULL.
const char *rs_cell_text(rs_value cell, rs_number *spare);

#endif

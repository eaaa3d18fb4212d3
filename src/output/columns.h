/// The names and declared types of a table's columns.
#ifndef RS_OUTPUT_COLUMNS_H
#define RS_OUTPUT_COLUMNS_H

#include "base/memory.h"
#include "base/table.h"

/// The GeoPackage type that stores `type`.
const char *rs_column_declaration(rs_type type);

/// The reverse, also for the other types that GeoPackage and SQLite know.
rs_type rs_column_type_of(const char *declaration);

/// The position of `name` in any letter case, or `count`.
size_t rs_columns_find(const rs_column *columns, size_t count, const char *name);

/// Renames each column from `own_count` on that clashes with an earlier one, the key or the
/// geometry: `class` becomes `src_class`, or `src_class_2` when that is taken. Returns false when
/// the pool fails.
bool rs_columns_rename_clashes(rs_column *columns, size_t own_count, size_t count, rs_pool *pool);

#endif

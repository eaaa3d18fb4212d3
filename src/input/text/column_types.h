/// Gives columns of text the type that they plainly have.
#ifndef RS_INPUT_TEXT_COLUMN_TYPES_H
#define RS_INPUT_TEXT_COLUMN_TYPES_H

#include "base/context.h"
#include "base/table.h"

/// A column stays text if one of its values would lose something or reads in two ways.
rs_status rs_table_detect_types(rs_table *table, rs_pool *pool, rs_context *context);

#endif

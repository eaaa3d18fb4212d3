/// Tells who was hurt: in the summary, and in columns of the layers.
#ifndef RS_READING_HARM_COLUMNS_H
#define RS_READING_HARM_COLUMNS_H

#include "options/work.h"
#include "reading/harm/harm.h"

/// Prints the fields that were found, and records the totals of the events.
void rs_harm_describe(const rs_work *work, const rs_accidents *accidents, const rs_events *events);

/// Adds who was hurt and when, under names that do not depend on the input, to a layer with one
/// row for each accident row.
rs_status rs_add_harm_columns(rs_layer *layer, const rs_accidents *accidents, rs_pool *pool,
                              rs_context *context);

/// Adds RS_HARM_COLUMNS from one tally for each row. NULL tallies are a lack of memory.
rs_status rs_add_harm_counts(rs_layer *layer, const rs_harm_tally *tallies, rs_pool *pool,
                             rs_context *context);

#endif

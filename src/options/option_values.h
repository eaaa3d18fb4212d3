/// Reads options from text, and reports those in force.
#ifndef RS_OPTIONS_OPTION_VALUES_H
#define RS_OPTIONS_OPTION_VALUES_H

#include "options/option_table.h"
#include "output/summary.h"

/// Fails with the likeliest name when `command` has no such option.
rs_status rs_option_find(rs_command command, const char *name, const rs_option **option,
                         rs_context *context);

rs_status rs_options_set_defaults(rs_options *options, rs_pool *pool, rs_context *context);

/// `text` must outlast `options`. It may be NULL for a switch.
rs_status rs_option_apply(const rs_option *option, const char *text, rs_options *options,
                          rs_pool *pool, rs_context *context);

/// Records each option of `command` as a fact.
void rs_options_record(const rs_options *options, rs_command command, rs_summary *summary);

/// Fails when something that `command` needs is missing, or options do not go together.
rs_status rs_options_check(const rs_options *options, rs_command command, rs_context *context);

#endif

/// Options from an INI file.
#ifndef RS_OPTIONS_CONFIG_H
#define RS_OPTIONS_CONFIG_H

#include "options/option_table.h"

typedef struct {
    rs_command command;
    const char *path;       ///< For messages, and as the base of relative paths.
    const bool *overridden; ///< Per entry of the options table: check it, but do not apply it.
    rs_options *options;
    rs_pool *pool; ///< Owns the text that the options point to.
} rs_config;

rs_status rs_config_read(const rs_config *config, rs_context *context);

/// The same for the file's UTF-8 `text`, which is cut up in place and must outlast the options.
rs_status rs_config_parse(const rs_config *config, char *text, rs_context *context);

#endif

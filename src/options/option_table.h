/// The one table behind the command line, the config file, `--help` and the `run` table.
#ifndef RS_OPTIONS_OPTION_TABLE_H
#define RS_OPTIONS_OPTION_TABLE_H

#include "options/options.h"

typedef enum {
    RS_RUN = 1,
    RS_CHECK = 256, ///< Goes with RS_RUN, whose options it takes.
    RS_SIMULATE = 2,
    RS_MERGE = 4,
    RS_EVALUATE = 8
} rs_command;

typedef enum {
    RS_OPTION_HEADING, ///< Starts a group in the help.
    RS_OPTION_SWITCH,
    RS_OPTION_TEXT,
    RS_OPTION_PATH,
    RS_OPTION_TEXTS,
    RS_OPTION_TEXT_OR_TEXTS, ///< Repeats, but is recorded as one text unless it does.
    RS_OPTION_PATHS,
    RS_OPTION_PATHS_OR_FIELDS,
    RS_OPTION_WHOLE,
    RS_OPTION_REAL,
    RS_OPTION_CHOICE, ///< One of the words of `argument`, which '|' separates.
    RS_OPTION_DATE
} rs_option_kind;

typedef struct {
    const char *name, *argument;
    rs_option_kind kind;
    unsigned commands;
    size_t offset; ///< In rs_options.
    const char *help;
    const char *fallback; ///< The default. For a number, a word here leaves the choice to us.
    double low, high;     ///< Both allowed.
} rs_option;

extern const rs_option rs_option_table[];
extern const size_t rs_option_count;

static inline bool rs_option_repeats(const rs_option *option) {
    return option->kind == RS_OPTION_TEXTS || option->kind == RS_OPTION_PATHS ||
           option->kind == RS_OPTION_PATHS_OR_FIELDS || option->kind == RS_OPTION_TEXT_OR_TEXTS;
}

#endif

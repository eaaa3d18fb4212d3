/// `--help`, made from the options table.
#ifndef RS_CLI_HELP_H
#define RS_CLI_HELP_H

#include <stdio.h>

#include "pipeline/option_table.h"

/// The help of one command, or of the program for 0. The caller checks the stream.
void print_help(FILE *stream, rs_command command);

#endif

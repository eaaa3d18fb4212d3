/// `--help`, made from the options table.
#ifndef RS_CLI_HELP_H
#define RS_CLI_HELP_H

#include <stdio.h>

#include "pipeline/commands.h"

/// The help of one command, or of the program for NULL. The caller checks the stream.
void print_help(FILE *stream, const rs_command_row *command);

#endif

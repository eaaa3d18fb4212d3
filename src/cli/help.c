#include "cli/help.h"

#include <string.h>

enum {
    HELP_COLUMN = 30,
    WIDTH = 100
};

// Prints words from `column` on, wrapping them under the help column. Returns the column after.
static int print_wrapped(FILE *stream, int column, const char *text) {
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column + 1 + length > WIDTH) {
            (void)fprintf(stream, "\n%*s", HELP_COLUMN - 1, "");
            column = HELP_COLUMN - 1;
        }
        column += fprintf(stream, " %.*s", length, text);
        text += length + (text[length] == ' ');
    }
    return column;
}

static void print_option(FILE *stream, const rs_option *option) {
    int column = fprintf(stream, "  %s--%s %s", strcmp(option->name, "output") ? "" : "-o, ",
                         option->name, option->argument ? option->argument : "");
    column += fprintf(stream, "%*s", column < HELP_COLUMN - 1 ? HELP_COLUMN - 1 - column : 1, "");
    column = print_wrapped(stream, column, option->help);
    char note[48] = "";
    if (option->fallback)
        (void)snprintf(note, sizeof note, "(default %s)", option->fallback);
    print_wrapped(stream, column, rs_option_repeats(option) ? "(repeatable)" : note);
    (void)fputc('\n', stream);
}

static void print_options(FILE *stream, rs_command command) {
    const char *heading = NULL;
    for (const rs_option *o = rs_option_table; o < rs_option_table + rs_option_count; o++) {
        if (o->kind == RS_OPTION_HEADING)
            heading = o->help;
        if (o->kind == RS_OPTION_HEADING || !(o->commands & command))
            continue;
        if (heading)
            (void)fprintf(stream, "\n%s:\n", heading);
        heading = NULL;
        print_option(stream, o);
    }
}

void print_help(FILE *stream, const rs_command_row *command) {
    if (!command)
        (void)fputs("roadspot finds where road accidents concentrate.\n\n", stream);
    (void)fputs("Usage:\n", stream);
    for (size_t i = 0; i < rs_command_count; i++)
        if (!command || &rs_commands[i] == command)
            (void)fprintf(stream, "  %s\n      %s\n", rs_commands[i].usage, rs_commands[i].purpose);
    if (command)
        print_options(stream, command->flag);
    (void)fputs("\nExamples:\n", stream);
    for (size_t i = 0; i < rs_command_count; i++)
        if (!command || &rs_commands[i] == command)
            (void)fputs(rs_commands[i].examples, stream);
    (void)fputs(
        "\nSRC is any vector source that GDAL opens, or a zip that holds one. M is metres.\n"
        "Exit status: 0 done, 1 failed (an earlier output is untouched), 2 wrong usage.\n",
        stream);
    if (!command)
        (void)fputs("\"roadspot run --help\" lists the options; --version prints the version.\n",
                    stream);
}

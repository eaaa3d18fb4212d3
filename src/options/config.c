// inih cuts lines at 200 bytes and takes an indented key for the rest of the value above it, unless
// process-wide settings say otherwise. Paths and filters are often longer, so the few rules are
// here.
#include "options/config.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <strings.h>
#include <unistd.h>

#include "base/system/files.h"
#include "input/text/encoding.h"
#include "options/option_values.h"

enum {
    LARGEST_FILE = 1 << 20
};

typedef struct {
    const rs_config *config;
    size_t line;
    size_t *set_on_line; // Per entry of the options table.
} parser;

// Spaces include the no-break space that pasting from a web page brings.
static char *trim(char *text) {
    static const char no_break[] = "\xC2\xA0";
    while (isspace((unsigned char)*text) || strncmp(text, no_break, 2) == 0)
        text += *text == no_break[0] ? 2 : 1;
    for (size_t length = strlen(text); length > 0; text[length] = '\0') {
        if (isspace((unsigned char)text[length - 1]))
            length--;
        else if (length >= 2 && strcmp(text + length - 2, no_break) == 0)
            length -= 2;
        else
            break;
    }
    return text;
}

// A comment starts a line, or follows a space outside quotes.
static void cut_comment(char *line) {
    for (char *at = line; *at; at++) {
        bool starts_word = at == line || !isalnum((unsigned char)at[-1]);
        char *closing = (*at == '"' || *at == '\'') && starts_word ? strchr(at + 1, *at) : NULL;
        if (closing) {
            at = closing;
        } else if ((*at == ';' || *at == '#') && (at == line || isspace((unsigned char)at[-1]))) {
            *at = '\0';
            return;
        }
    }
}

// Quotes around the whole value go; those of `"class" = 'A'` stay.
static char *unquote(char *value) {
    char *closing = *value == '"' || *value == '\'' ? strchr(value + 1, *value) : NULL;
    if (!closing || closing[1] != '\0')
        return value;
    *closing = '\0';
    return value + 1;
}

static char *as_option_name(char *key) {
    key += strspn(key, "-");
    for (char *at = key; *at; at++)
        *at = (char)(*at == '_' ? '-' : tolower((unsigned char)*at));
    return key;
}

// As "PG:dbname=roads" and "https://..." do.
static bool names_a_service(const char *value) {
    size_t letters = 0;
    while (isalnum((unsigned char)value[letters]))
        letters++;
    return letters > 1 && value[letters] == ':';
}

static const char *resolve(const rs_config *config, const rs_option *option, const char *value) {
    bool maybe_field = option->kind == RS_OPTION_PATHS_OR_FIELDS;
    const char *slash = strrchr(config->path, '/');
    if ((option->kind != RS_OPTION_PATH && option->kind != RS_OPTION_PATHS && !maybe_field) ||
        !slash || !*value || rs_path_is_absolute(value) || names_a_service(value))
        return value;
    const char *path =
        rs_text_format(config->pool, "%.*s/%s", (int)(slash - config->path), config->path, value);
    return path && maybe_field && access(path, F_OK) != 0 ? value : path;
}

static rs_status parse_setting(parser *p, char *line, rs_context *context) {
    const rs_config *config = p->config;
    char *value = strpbrk(line, "=:");
    if (value) {
        *value = '\0';
        value = unquote(trim(value + 1));
    } else if (strpbrk(line, " \t")) {
        return rs_fail(context, RS_ERROR_USAGE,
                       "\"%.80s\" is no setting. Write it as name = value.", line);
    }
    const rs_option *option = NULL;
    RS_TRY(rs_option_find(config->command, as_option_name(trim(line)), &option, context));
    size_t index = (size_t)(option - rs_option_table);
    if (strcmp(option->name, "config") == 0)
        return rs_fail(context, RS_ERROR_USAGE, "a config file cannot name another. Remove it.");
    if (p->set_on_line[index] && !rs_option_repeats(option))
        return rs_fail(context, RS_ERROR_USAGE, "%s is already set on line %zu. Keep one.",
                       option->name, p->set_on_line[index]);
    p->set_on_line[index] = p->line;

    const char *resolved = value ? resolve(config, option, value) : NULL;
    if (config->pool->failed)
        return rs_fail_memory(context);
    rs_options unused = {0};
    return rs_option_apply(option, resolved, config->overridden[index] ? &unused : config->options,
                           config->pool, context);
}

static rs_status parse_line(parser *p, char *line, rs_context *context) {
    line = trim(line);
    cut_comment(line);
    line = trim(line);
    // Sections only help the reader; each option has one name whatever section it is in.
    if (*line == '\0' || (*line == '[' && strchr(line, ']') == line + strlen(line) - 1))
        return RS_OK;
    return parse_setting(p, line, context);
}

rs_status rs_config_parse(const rs_config *config, char *text, rs_context *context) {
    parser p = {.config = config, .set_on_line = RS_NEW(config->pool, size_t, rs_option_count)};
    if (!p.set_on_line)
        return rs_fail_memory(context);
    while (*text) {
        char *line = text, *end = text + strcspn(text, "\r\n");
        text = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
        *end = '\0';
        p.line++;
        rs_status status = parse_line(&p, line, context);
        if (status == RS_ERROR_USAGE)
            return rs_fail(context, status, "%s:%zu: %s", config->path, p.line, context->error);
        RS_TRY(status);
    }
    return RS_OK;
}

static rs_status read_bytes(const char *path, rs_buffer *bytes, rs_context *context) {
    FILE *file = fopen(path, "rbe");
    int problem = errno;
    if (file) {
        char block[4096];
        for (size_t size = 1; size > 0 && bytes->length <= LARGEST_FILE && !bytes->pool.failed;) {
            size = fread(block, 1, sizeof block, file);
            rs_buffer_append(bytes, block, size);
        }
        problem = ferror(file) ? errno : 0;
        problem = fclose(file) == 0 ? problem : errno;
    }
    if (!file || problem)
        return rs_fail(context, RS_ERROR_IO, "%s: cannot be read: %s. Check --config.", path,
                       strerror(problem));
    if (bytes->length > LARGEST_FILE)
        return rs_fail(context, RS_ERROR_USAGE,
                       "%s: over 1 MiB, so it is no config file. Check --config.", path);
    return bytes->pool.failed ? rs_fail_memory(context) : RS_OK;
}

rs_status rs_config_read(const rs_config *config, rs_context *context) {
    RS_SCOPED(rs_buffer_free) rs_buffer file = {0};
    rs_encoding encoding = {.path = config->path, .option = "an editor's \"Save as UTF-8\""};
    RS_TRY(read_bytes(config->path, &file, context));
    rs_status status = rs_decode_file(&file, &encoding, context);
    if (status == RS_ERROR_DATA)
        return rs_fail(context, RS_ERROR_USAGE,
                       "%s: is not text in an encoding that we know. Save it as UTF-8.",
                       config->path);
    RS_TRY(status);
    char *text = rs_text_copy(config->pool, rs_buffer_text(&file));
    return text ? rs_config_parse(config, text, context) : rs_fail_memory(context);
}

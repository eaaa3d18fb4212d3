#include "output/view/template.h"

#include <stdio.h>

enum {
    NAME_SIZE = 64
};

typedef struct {
    const rs_file *files;
    rs_buffer *out;
    rs_context *context;
} renderer;

typedef struct {
    char kind; ///< The sign after the braces, or 0 for a value.
    char name[NAME_SIZE];
    const char *start, *end;
} tag;

static const char *file_text(const rs_file *files, const char *name) {
    while (files->name && strcmp(files->name, name) != 0)
        files++;
    return files->text;
}

rs_number rs_rounded(double value, int digits) {
    if (fabs(value) >= pow(10, digits) - 0.5)
        return rs_grouped(value);
    rs_number number;
    snprintf(number.text, sizeof number.text, "%.*g", digits, value);
    return number;
}

static const char *entity_of(char character) {
    switch (character) {
    case '&':
        return "&amp;";
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '"':
        return "&quot;";
    case '\'':
        return "&#39;";
    case '\n':
        return "&#10;";
    default: // XML has no way to write the other control characters.
        return (unsigned char)character < ' ' ? " " : NULL;
    }
}

static void append_text(rs_buffer *out, const char *text) {
    rs_buffer_append(out, text, strlen(text));
}

static void append_escaped(rs_buffer *out, const char *text) {
    const char *plain = text;
    while (*text) {
        size_t length = rs_utf8_length(text);
        const char *entity = length ? entity_of(*text) : "?";
        if (entity) {
            rs_buffer_append(out, plain, (size_t)(text - plain));
            append_text(out, entity);
            plain = text + 1;
        }
        text += length ? length : 1;
    }
    append_text(out, plain);
}

/// Rounding never turns a part into none or all.
static void append_percent(rs_buffer *out, double share) {
    if (share > 0.995 && share < 1)
        append_text(out, "over 99");
    else if (share > 0 && share < 0.0001)
        append_text(out, "under 0.01");
    else
        append_text(out, rs_rounded(100 * share, 2).text);
    append_text(out, "%");
}

static void append_tenths(rs_buffer *out, double number) {
    if (fabs(number) >= 999.95)
        append_text(out, rs_grouped(number).text);
    else if (number > 0 && number < 0.05)
        append_text(out, "under 0.1");
    else
        rs_buffer_print(out, "%.1f", number);
}

static bool append_number(rs_buffer *out, double number, const char *format) {
    if (!format)
        rs_buffer_print(out, "%.15g", number);
    else if (strcmp(format, "whole") == 0)
        append_text(out, rs_grouped(number).text);
    else if (strcmp(format, "short") == 0)
        append_text(out, rs_rounded(number, 3).text);
    else if (strcmp(format, "tenth") == 0)
        append_tenths(out, number);
    else if (strcmp(format, "km") == 0)
        append_text(out, rs_rounded(number / 1000, 3).text);
    else if (strcmp(format, "percent") == 0)
        append_percent(out, number);
    else if (strcmp(format, "s") == 0)
        append_text(out, number == 1 ? "" : "s");
    else
        return false;
    return true;
}

static rs_status fail_at(const renderer *self, const char *name) {
    return rs_fail(self->context, RS_ERROR_DATA,
                   "a built-in template cannot show '%s'. Please report this fault.", name);
}

static rs_status render_value(const renderer *self, char *name, const rs_record *record) {
    char *format = strchr(name, ':');
    if (format)
        *format++ = '\0';
    const rs_field *field = rs_record_find(record, name);
    if (!field)
        return fail_at(self, name);
    if (field->value.type == RS_TEXT)
        append_escaped(self->out, field->value.text);
    else if (field->value.type != RS_NULL &&
             !append_number(self->out, rs_record_number(record, name), format))
        return fail_at(self, name);
    return RS_OK;
}

static bool next_tag(const char *text, const char *end, tag *found) {
    const char *open = memmem(text, (size_t)(end - text), "{{", 2);
    const char *close = open ? memmem(open, (size_t)(end - open), "}}", 2) : NULL;
    if (!close)
        return false;
    const char *name = open + 2;
    *found = (tag){.start = open, .end = close + 2};
    if (strchr("#^/>!", *name))
        found->kind = *name++;
    memcpy(found->name, name, close - name < NAME_SIZE ? (size_t)(close - name) : NAME_SIZE - 1);
    return true;
}

static bool find_closing(const tag *opening, const char *end, tag *closing) {
    int depth = 1;
    for (const char *at = opening->end; depth > 0 && next_tag(at, end, closing); at = closing->end)
        if (strcmp(closing->name, opening->name) == 0)
            depth += (closing->kind == '#' || closing->kind == '^') - (closing->kind == '/');
    return depth == 0;
}

static rs_status render(const renderer *self, const char *text, const char *end,
                        const rs_record *record);

static rs_status render_file(const renderer *self, const char *name, const rs_record *record) {
    const char *file = *name == '*' ? rs_record_text(record, name + 1) : name;
    const char *text = file ? file_text(self->files, file) : NULL;
    return text ? render(self, text, text + strlen(text), record) : fail_at(self, name);
}

/// Moves the end of `opening` past the whole section.
static rs_status render_section(const renderer *self, tag *opening, const char *end,
                                const rs_record *record) {
    tag closing;
    if (!find_closing(opening, end, &closing))
        return fail_at(self, opening->name);
    const char *body = opening->end;
    opening->end = closing.end;
    if (rs_record_has(record, opening->name) != (opening->kind == '#'))
        return RS_OK;
    const rs_record *item = rs_record_first(record, opening->name);
    if (!item)
        return render(self, body, closing.start, record);
    for (; item; item = item->next)
        RS_TRY(render(self, body, closing.start, item));
    return RS_OK;
}

static rs_status render(const renderer *self, const char *text, const char *end,
                        const rs_record *record) {
    for (tag found; next_tag(text, end, &found); text = found.end) {
        rs_buffer_append(self->out, text, (size_t)(found.start - text));
        if (found.kind == '#' || found.kind == '^')
            RS_TRY(render_section(self, &found, end, record));
        else if (found.kind == '>')
            RS_TRY(render_file(self, found.name, record));
        else if (found.kind == '/')
            return fail_at(self, found.name);
        else if (found.kind != '!')
            RS_TRY(render_value(self, found.name, record));
    }
    rs_buffer_append(self->out, text, (size_t)(end - text));
    return RS_OK;
}

rs_status rs_template_render(const rs_file *files, const char *name, const rs_record *record,
                             rs_buffer *out, rs_context *context) {
    if (!record || record->pool->failed)
        return rs_fail_memory(context);
    RS_TRY(render_file(&(renderer){files, out, context}, name, record));
    return out->pool.failed ? rs_fail_memory(context) : RS_OK;
}

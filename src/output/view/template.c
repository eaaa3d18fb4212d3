#include "output/view/template.h"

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

/// The length of the character at `text`, or 0 unless it is valid. U+FFFE and U+FFFF are valid in
/// UTF-8, but end an XML parser's work.
static size_t xml_length(const char *text) {
    bool barred = strncmp(text, "\xEF\xBF\xBE", 3) == 0 || strncmp(text, "\xEF\xBF\xBF", 3) == 0;
    return barred ? 0 : rs_utf8_length(text);
}

void rs_mend_for_xml(char *text) {
    for (; *text; text += xml_length(text))
        if (!xml_length(text))
            *text = '?';
        else if ((unsigned char)*text < ' ' && *text != '\n')
            *text = ' ';
}

static void append_escaped(rs_buffer *out, const char *text) {
    const char *plain = text;
    while (*text) {
        size_t length = (unsigned char)*text < 0x80 ? 1 : xml_length(text);
        const char *entity = length ? entity_of(*text) : "?";
        length = length ? length : 1;
        if (entity) {
            rs_buffer_append(out, plain, (size_t)(text - plain));
            append_text(out, entity);
            plain = text + length;
        }
        text += length;
    }
    append_text(out, plain);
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
    if (field->value.type == RS_NULL)
        return RS_OK;
    RS_SCRATCH(scratch);
    const rs_language *language = self->context->language;
    const char *text = rs_record_text(record, name);
    double number = rs_record_number(record, name);
    if (text && format && strcmp(format, "date") == 0)
        text = rs_local_date(language, text, &scratch);
    else if (!text && format && strcmp(format, "s") == 0)
        text = number == 1 ? "" : "s";
    else if (!text)
        text = format ? rs_format_number(language, number, format, &scratch)
                      : rs_text_format(&scratch, "%.15g", number);
    if (!text)
        return scratch.failed ? rs_fail_memory(self->context) : fail_at(self, name);
    append_escaped(self->out, text);
    return RS_OK;
}

/// A message is one tag of kind '[', with whatever tags it holds.
static bool next_tag(const char *text, const char *end, tag *found) {
    const char *open = memmem(text, (size_t)(end - text), "{{", 2);
    const char *message = memmem(text, (size_t)((open ? open : end) - text), "[[", 2);
    const char *after = message ? memmem(message, (size_t)(end - message), "]]", 2) : NULL;
    if (after) {
        *found = (tag){.kind = '[', .start = message, .end = after + 2};
        return true;
    }
    const char *close = open ? memmem(open, (size_t)(end - open), "}}", 2) : NULL;
    if (!close)
        return false;
    const char *name = open + 2;
    *found = (tag){.start = open, .end = close + 2};
    if (strchr("#?^/>&!", *name))
        found->kind = *name++;
    memcpy(found->name, name, close - name < NAME_SIZE ? (size_t)(close - name) : NAME_SIZE - 1);
    return true;
}

static bool opens_section(const tag *found) {
    return found->kind == '#' || found->kind == '?' || found->kind == '^';
}

static bool find_closing(const tag *opening, const char *end, tag *closing) {
    int depth = 1;
    for (const char *at = opening->end; depth > 0 && next_tag(at, end, closing); at = closing->end)
        if (strcmp(closing->name, opening->name) == 0)
            depth += opens_section(closing) - (closing->kind == '/');
    return depth == 0;
}

static rs_status render(const renderer *self, const char *text, const char *end,
                        const rs_record *record);

static rs_status render_file(const renderer *self, const char *name, const rs_record *record) {
    const char *file = *name == '*' ? rs_record_text(record, name + 1) : name;
    const char *text = file ? file_text(self->files, file) : NULL;
    return text ? render(self, text, text + strlen(text), record) : fail_at(self, name);
}

static rs_status copy_file(const renderer *self, const char *name) {
    const char *text = file_text(self->files, name);
    if (!text)
        return fail_at(self, name);
    append_text(self->out, text);
    return RS_OK;
}

static rs_status render_message(const renderer *self, const tag *message, const rs_record *record) {
    RS_SCRATCH(scratch);
    char *english = RS_NEW(&scratch, char, (size_t)(message->end - message->start));
    if (!english)
        return rs_fail_memory(self->context);
    // The catalogues have each message on one line.
    size_t length = 0;
    for (const char *at = message->start + 2; at < message->end - 2; at++)
        if (*at != ' ' && *at != '\n')
            english[length++] = *at;
        else if (length == 0 || english[length - 1] != ' ')
            english[length++] = ' ';
    const rs_language *language = self->context->language;
    const char *text = rs_translate(language, english);
    char *one = strchr(english, '|'), *many = one ? strchr(one + 1, '|') : NULL;
    if (many) {
        *one++ = *many++ = '\0';
        if (!rs_record_find(record, english))
            return fail_at(self, english);
        text = rs_translate_plural(language, one, many, rs_record_number(record, english));
    }
    return render(self, text, text + strlen(text), record);
}

/// Moves the end of `opening` past the whole section.
static rs_status render_section(const renderer *self, tag *opening, const char *end,
                                const rs_record *record) {
    tag closing;
    if (!find_closing(opening, end, &closing))
        return fail_at(self, opening->name);
    const char *body = opening->end;
    opening->end = closing.end;
    if (rs_record_has(record, opening->name) == (opening->kind == '^'))
        return RS_OK;
    const rs_record *item = rs_record_first(record, opening->name);
    if (!item || opening->kind == '?')
        return render(self, body, closing.start, record);
    for (; item; item = item->next)
        RS_TRY(render(self, body, closing.start, item));
    return RS_OK;
}

static rs_status render(const renderer *self, const char *text, const char *end,
                        const rs_record *record) {
    for (tag found; next_tag(text, end, &found); text = found.end) {
        rs_buffer_append(self->out, text, (size_t)(found.start - text));
        if (opens_section(&found))
            RS_TRY(render_section(self, &found, end, record));
        else if (found.kind == '>')
            RS_TRY(render_file(self, found.name, record));
        else if (found.kind == '&')
            RS_TRY(copy_file(self, found.name));
        else if (found.kind == '[')
            RS_TRY(render_message(self, &found, record));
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

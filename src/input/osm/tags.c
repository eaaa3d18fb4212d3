#include "input/osm/tags.h"

#include <stdio.h>

#include "input/text/tables.h"

static const rs_value *cells_of(const rs_table *table, const char *name) {
    uint32_t column = rs_table_find(table, name);
    return column == RS_NONE ? NULL : table->cells[column];
}

rs_tag rs_tag_find(const rs_table *table, const char *key) {
    const rs_value *others = cells_of(table, "other_tags");
    return (rs_tag){key, cells_of(table, key), others ? others : cells_of(table, "all_tags")};
}

/// Reads the next quoted string, and returns what follows it. NULL when there is no whole one.
static const char *read_quoted(const char *text, rs_tag_value *value) {
    size_t length = 0;
    text = strchr(text, '"');
    if (!text)
        return NULL;
    for (text++; *text && *text != '"'; text++) {
        text += text[0] == '\\' && text[1];
        if (length + 1 < sizeof value->text)
            value->text[length++] = *text;
    }
    value->text[length] = '\0';
    return *text ? text + 1 : NULL;
}

rs_tag_value rs_tag_parse(const char *pairs, const char *key) {
    rs_tag_value name, value;
    if (!strstr(pairs, key))
        return (rs_tag_value){""};
    while ((pairs = read_quoted(pairs, &name)) != NULL) {
        pairs += strspn(pairs, " =>:");
        if (*pairs != '"') // A null.
            continue;
        pairs = read_quoted(pairs, &value);
        if (!pairs)
            break;
        if (strcmp(name.text, key) == 0)
            return value;
    }
    return (rs_tag_value){""};
}

rs_tag_value rs_tag_read(const rs_tag *tag, size_t row) {
    rs_tag_value value = {""};
    rs_number spare;
    if (tag->own && tag->own[row].type != RS_NULL)
        (void)snprintf(value.text, sizeof value.text, "%s", rs_cell_text(tag->own[row], &spare));
    else if (tag->others && tag->others[row].type == RS_TEXT)
        value = rs_tag_parse(tag->others[row].text, tag->key);
    return value;
}

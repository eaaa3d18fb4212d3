#include "input/files/quoted_json.h"

#include <string.h>

#include "input/text/words.h"

/// Whether the text up to `end` is a number as JSON has them, but perhaps for a decimal comma.
static bool is_number(const char *text, const char *end) {
    text += *text == '-';
    size_t whole = strspn(text, "0123456789");
    if (whole == 0 || (whole > 1 && *text == '0'))
        return false;
    text += whole;
    if ((*text == '.' || *text == ',') && rs_is_digit(text[1]))
        text += 1 + strspn(text + 1, "0123456789");
    return text + strspn(text, " ") == end;
}

/// Returns where the array ends, or where it shows itself to be something else.
static char *unquote_array(char *at, bool *changed) {
    for (size_t depth = 0; *(at += strcspn(at, "[]{\"")) && *at != '{'; at++) {
        if (*at != '"') {
            depth = *at == '[' ? depth + 1 : depth - 1;
            if (depth == 0)
                break;
            continue;
        }
        char *close = strchr(at + 1, '"');
        if (!close || close[-1] == '\\')
            break;
        if (is_number(at + 1 + strspn(at + 1, " "), close)) {
            char *comma = memchr(at, ',', (size_t)(close - at));
            if (comma)
                *comma = '.';
            *at = *close = ' ';
            *changed = true;
        }
        at = close;
    }
    return at;
}

bool rs_unquote_coordinates(char *json) {
    static const char key[] = "\"coordinates\"";
    bool changed = false;
    for (char *at = json; (at = strstr(at, key)) != NULL;) {
        at += strlen(key);
        at += strspn(at, " \t\r\n:");
        if (*at == '[')
            at = unquote_array(at, &changed);
    }
    return changed;
}

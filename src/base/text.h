/// Strings in pools, a growing text buffer, and numbers as people read them.
#ifndef RS_BASE_TEXT_H
#define RS_BASE_TEXT_H

#include "base/context.h"

/// These return NULL when the pool fails.
char *rs_text_copy(rs_pool *pool, const char *text);
char *rs_text_format(rs_pool *pool, const char *format, ...) RS_PRINTF(2, 3);

/// A zeroed buffer is empty. Append freely, then check `pool.failed` once.
typedef struct {
    rs_pool pool;
    char *bytes;
    size_t length, capacity;
} rs_buffer;

void rs_buffer_append(rs_buffer *buffer, const void *bytes, size_t length);
void rs_buffer_print(rs_buffer *buffer, const char *format, ...) RS_PRINTF(2, 3);
/// The content with a final NUL; "" when empty.
const char *rs_buffer_text(const rs_buffer *buffer);
void rs_buffer_free(rs_buffer *buffer);

/// Whether the byte lies within a character, and so starts none.
static inline bool rs_utf8_continues(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

/// The length of the valid UTF-8 character at the start of NUL-terminated `text`, or 0.
size_t rs_utf8_length(const char *text);
/// Replaces each byte that is not valid UTF-8 with '?'.
void rs_utf8_mend(char *text);

/// A number as text. Use it within the expression: `rs_grouped(14106).text` is "14,106".
typedef struct {
    char text[32];
} rs_number;

/// Rounded to a whole number, with thousands separators.
rs_number rs_grouped(double value);
/// The shortest text that reads back as the same double.
rs_number rs_shortest(double value);

static inline const char *rs_plural(size_t count) {
    return count == 1 ? "" : "s";
}

#endif

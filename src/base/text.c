#include "base/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *rs_text_copy(rs_pool *pool, const char *text) {
    size_t size = strlen(text) + 1;
    char *copy = RS_NEW(pool, char, size);
    return copy ? memcpy(copy, text, size) : NULL;
}

static bool make_room(rs_buffer *buffer, size_t extra) {
    return RS_RESERVE(&buffer->pool, buffer->bytes, buffer->capacity, buffer->length + extra + 1);
}

RS_PRINTF(2, 0) static void print_list(rs_buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length >= 0 && make_room(buffer, (size_t)length) &&
        vsnprintf(buffer->bytes + buffer->length, (size_t)length + 1, format, arguments) == length)
        buffer->length += (size_t)length;
    else
        buffer->pool.failed = true;
}

char *rs_text_format(rs_pool *pool, const char *format, ...) {
    RS_SCOPED(rs_buffer_free) rs_buffer buffer = {0};
    va_list arguments;
    va_start(arguments, format);
    print_list(&buffer, format, arguments);
    va_end(arguments);
    if (buffer.pool.failed) {
        pool->failed = true;
        return NULL;
    }
    return rs_text_copy(pool, rs_buffer_text(&buffer));
}

void rs_buffer_append(rs_buffer *buffer, const void *bytes, size_t length) {
    if (length == 0 || !make_room(buffer, length))
        return;
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    buffer->bytes[buffer->length] = '\0';
}

void rs_buffer_print(rs_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_list(buffer, format, arguments);
    va_end(arguments);
}

const char *rs_buffer_text(const rs_buffer *buffer) {
    return buffer->length ? buffer->bytes : "";
}

void rs_buffer_free(rs_buffer *buffer) {
    rs_pool_free(&buffer->pool);
    *buffer = (rs_buffer){0};
}

size_t rs_utf8_length(const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return 0;
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!rs_utf8_continues(text[i]))
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < smallest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

void rs_utf8_mend(char *text) {
    while (*text) {
        size_t length = rs_utf8_length(text);
        if (length == 0)
            *text = '?';
        text += length;
    }
}

rs_number rs_grouped(double value) {
    if (!(fabs(value) < 1e18))
        return rs_shortest(value);
    char digits[24];
    int count = snprintf(digits, sizeof digits, "%.0f", fabs(value));
    rs_number number = {{0}};
    char *out = number.text;
    if (value < -0.5)
        *out++ = '-';
    for (int i = 0; i < count; i++) {
        if (i > 0 && (count - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits[i];
    }
    return number;
}

rs_number rs_shortest(double value) {
    rs_number number;
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        if (strtod(number.text, NULL) == value)
            break;
    }
    return number;
}

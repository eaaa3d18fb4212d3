#include "input/text/encoding.h"

#include <errno.h>
#include <iconv.h>

#include "base/dictionary.h"
#include "input/text/code_page.h"
#include "input/text/words.h"

typedef struct {
    size_t valid, invalid; ///< Characters beyond ASCII, and bytes that are not UTF-8.
    rs_text_sample sample; ///< Of text that has such bytes.
} census;

static void census_free(census *counts) {
    rs_text_sample_free(&counts->sample);
}

typedef struct {
    iconv_t converter;
    bool open;
    bool guessed;
    bool mixed; ///< Valid UTF-8 stays, and only the other bytes are converted.
} decoder;

static void decoder_close(decoder *self) {
    if (self->open)
        (void)iconv_close(self->converter);
}

/// `text[length]` is a NUL.
static void count_characters(const char *text, size_t length, census *counts) {
    size_t invalid = counts->invalid;
    for (size_t at = 0; at < length;) {
        uint64_t eight = UINT64_MAX;
        if (at + sizeof eight <= length)
            memcpy(&eight, text + at, sizeof eight);
        if (!(eight & 0x8080808080808080)) {
            at += sizeof eight;
            continue;
        }
        size_t size = (unsigned char)text[at] < 0x80 ? 1 : rs_utf8_length(text + at);
        counts->valid += size > 1;
        counts->invalid += size == 0;
        at += size ? size : 1;
    }
    if (counts->invalid > invalid)
        rs_text_sample_add(&counts->sample, text);
}

static rs_status decoder_open(decoder *self, const char *name, rs_encoding *encoding,
                              rs_context *context) {
    self->converter = iconv_open("UTF-8", name);
    self->open = (intptr_t)self->converter != -1;
    encoding->used = name;
    if (self->open)
        return RS_OK;
    if (errno == ENOMEM)
        return rs_fail_memory(context);
    return rs_fail(context, name == encoding->given ? RS_ERROR_USAGE : RS_ERROR_DATA,
                   "%s: the encoding \"%s\" is not known.\n"
                   "  Give %s a name such as UTF-8, Windows-1252 or ISO-8859-2.",
                   encoding->path, name, encoding->option);
}

static bool is_one_of(const char *name, const char *names) {
    return rs_holds_any(rs_words(name).text, names);
}

/// Opens nothing for text that is UTF-8 already: no other encoding passes for it by chance.
static rs_status choose_decoder(decoder *self, const census *counts, rs_encoding *encoding,
                                rs_context *context) {
    const char *name = encoding->given;
    if (name)
        RS_TRY(decoder_open(self, name, encoding, context));
    if (counts->invalid == 0) {
        decoder_close(self);
        self->open = false;
        encoding->used = "UTF-8";
        return RS_OK;
    }
    if (name)
        return RS_OK;
    name = encoding->declared;
    bool says_western = name && is_one_of(name, " 1252 | 8859 1 ");
    if (name && !says_western && !is_one_of(name, " utf 8 ") && counts->valid <= counts->invalid) {
        rs_status status = decoder_open(self, name, encoding, context);
        if (status != RS_ERROR_DATA) // A name that means nothing is as good as none.
            return status;
    }
    // Programs write "Western" into a shapefile by default, whatever its text.
    name = counts->valid > counts->invalid ? RS_WESTERN : rs_guess_code_page(&counts->sample);
    if (!name)
        return rs_fail_memory(context);
    self->guessed = true;
    self->mixed = strcmp(name, RS_WESTERN) == 0;
    RS_TRY(decoder_open(self, name, encoding, context));
    if (says_western && self->mixed)
        return RS_OK;
    return rs_warn(context,
                   "%s: text that is not UTF-8 was read as %s. If names look wrong, give %s.",
                   encoding->path, name, encoding->option);
}

/// Appends the text as UTF-8, with U+FFFD for each byte that means nothing. Returns their number.
static size_t convert(const decoder *self, const char *text, size_t length, rs_buffer *out) {
    union {
        const char *given;
        char *taken; // iconv does not write through it.
    } in = {text};
    size_t lost = 0;
    while (length > 0) {
        char chunk[4096], *next = chunk;
        size_t room = sizeof chunk;
        bool stuck = iconv(self->converter, &in.taken, &length, &next, &room) == (size_t)-1 &&
                     errno != E2BIG;
        rs_buffer_append(out, chunk, sizeof chunk - room);
        if (stuck) {
            rs_buffer_append(out, "\xEF\xBF\xBD", 3);
            in.given++, length--, lost++;
        }
    }
    // Some converters hold a letter back to see whether an accent follows.
    char tail[16], *next = tail;
    size_t room = sizeof tail;
    (void)iconv(self->converter, NULL, NULL, &next, &room);
    rs_buffer_append(out, tail, sizeof tail - room);
    return lost;
}

static size_t decode(const decoder *self, const char *text, size_t length, rs_buffer *out) {
    if (!self->mixed)
        return convert(self, text, length, out);
    size_t start = 0;
    for (size_t at = 0; at < length;) {
        size_t size = (unsigned char)text[at] < 0x80 ? 1 : rs_utf8_length(text + at);
        if (size == 0) {
            rs_buffer_append(out, text + start, at - start);
            (void)convert(self, text + at, 1, out);
            start = ++at;
        }
        at += size;
    }
    rs_buffer_append(out, text + start, length - start);
    return 0;
}

static rs_status fail_encoding(const rs_encoding *encoding, rs_context *context) {
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: its text is not valid %s.\n"
                   "  Give the right encoding with %s, or export the file again.",
                   encoding->path, encoding->used, encoding->option);
}

/// UTF-16 or UTF-32 by their mark, or UTF-16 by the zero half of most characters. Else NULL.
static const char *wide_encoding(const char *bytes, size_t length) {
    if (length >= 4 && memcmp(bytes, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (length >= 4 && memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    size_t zeros[2] = {0, 0}, seen = length < 4096 ? length : 4096;
    for (size_t i = 0; i < seen; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (strncmp(bytes, "\xFF\xFE", 2) == 0 || (zeros[1] > seen / 4 && zeros[0] <= seen / 32))
        return "UTF-16LE";
    if (strncmp(bytes, "\xFE\xFF", 2) == 0 || (zeros[0] > seen / 4 && zeros[1] <= seen / 32))
        return "UTF-16BE";
    return NULL;
}

static rs_status fail_binary(const rs_encoding *encoding, rs_context *context) {
    return rs_fail(
        context, RS_ERROR_DATA,
        "%s: holds NUL bytes, so it is no text, and it is not in a format that GDAL reads.\n"
        "  It may be damaged. Download or export it again.",
        encoding->path);
}

static void drop_marks(rs_buffer *file) {
    size_t start = 0;
    while (strncmp(rs_buffer_text(file) + start, "\xEF\xBB\xBF", 3) == 0)
        start += 3;
    if (start > 0) {
        file->length -= start;
        memmove(file->bytes, file->bytes + start, file->length + 1);
    }
}

rs_status rs_decode_file(rs_buffer *file, rs_encoding *encoding, rs_context *context) {
    RS_SCOPED(decoder_close) decoder self = {0};
    const char *wide = wide_encoding(rs_buffer_text(file), file->length);
    if (wide) {
        RS_TRY(decoder_open(&self, wide, encoding, context));
    } else {
        if (strlen(rs_buffer_text(file)) != file->length)
            return fail_binary(encoding, context);
        RS_SCOPED(census_free) census counts = {0};
        count_characters(rs_buffer_text(file), file->length, &counts);
        RS_TRY(choose_decoder(&self, &counts, encoding, context));
    }
    if (self.open) {
        rs_buffer decoded = {.pool = file->pool};
        size_t lost = decode(&self, rs_buffer_text(file), file->length, &decoded);
        rs_pool_release(&decoded.pool, file->bytes);
        *file = decoded;
        if (decoded.pool.failed)
            return rs_fail_memory(context);
        if (lost > 0 && !self.guessed)
            return fail_encoding(encoding, context);
        if (strlen(rs_buffer_text(file)) != file->length)
            return fail_binary(encoding, context);
    }
    drop_marks(file);
    return RS_OK;
}

/// The column's name for row 0, and then its cells. NULL for a cell without text.
static const char **text_at(rs_table *table, size_t column, size_t row) {
    if (row == 0)
        return &table->columns[column].name;
    rs_value *cell = &table->cells[column][row - 1];
    return cell->type == RS_TEXT ? &cell->text : NULL;
}

static size_t text_count(const rs_table *table, size_t column) {
    return 1 + (table->columns[column].type == RS_TEXT ? table->row_count : 0);
}

static void count_table(rs_table *table, census *counts) {
    for (size_t column = 0; column < table->column_count; column++) {
        for (size_t row = 0; row < text_count(table, column); row++) {
            const char **text = text_at(table, column, row);
            if (text)
                count_characters(*text, strlen(*text), counts);
        }
    }
}

rs_status rs_decode_table(rs_table *table, rs_pool *pool, rs_encoding *encoding,
                          rs_context *context) {
    RS_SCOPED(decoder_close) decoder self = {0};
    RS_SCOPED(census_free) census counts = {0};
    count_table(table, &counts);
    RS_TRY(choose_decoder(&self, &counts, encoding, context));
    RS_SCOPED(rs_buffer_free) rs_buffer decoded = {0};
    rs_arena arena = {.pool = pool};
    size_t lost = 0;
    for (size_t column = 0; self.open && column < table->column_count; column++) {
        for (size_t row = 0; row < text_count(table, column); row++) {
            const char **text = text_at(table, column, row);
            if (!text)
                continue;
            decoded.length = 0;
            lost += decode(&self, *text, strlen(*text), &decoded);
            if (strcmp(rs_buffer_text(&decoded), *text) != 0)
                *text = rs_arena_copy(&arena, rs_buffer_text(&decoded), decoded.length);
            if (!*text || decoded.pool.failed)
                return rs_fail_memory(context);
        }
    }
    if (lost == 0)
        return RS_OK;
    // Only a warning: a field's fixed width can cut a character in two.
    return rs_warn(context, "%s: %s bytes of text are not valid %s. If names look wrong, give %s.",
                   encoding->path, rs_grouped((double)lost).text, encoding->used, encoding->option);
}

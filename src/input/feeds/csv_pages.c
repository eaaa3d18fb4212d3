// Pages of CSV that a service wrote, so with strict quotes, as one file with one header.
#include "input/feeds/pages.h"

/// With its line end; 0 for a row that does not end.
static size_t row_length(const char *text, size_t size) {
    bool quoted = false;
    for (size_t i = 0; i < size; i++) {
        quoted ^= text[i] == '"';
        if (text[i] == '\n' && !quoted)
            return i + 1;
    }
    return 0;
}

/// 0 for a row that ends within quotes.
static size_t cell_count(const char *row, size_t size) {
    bool quoted = false;
    size_t count = 1;
    for (size_t i = 0; i < size; i++) {
        quoted ^= row[i] == '"';
        count += row[i] == ',' && !quoted;
    }
    return quoted ? 0 : count;
}

bool rs_csv_page_is_whole(rs_pages *pages) {
    const char *text = rs_buffer_text(&pages->body);
    size_t size = pages->body.length, header = row_length(text, size), end = header;
    for (size_t length = header; length > 0; end += length)
        length = row_length(text + end, size - end);
    if (end == size)
        return true;
    uint64_t before = pages->unended_digest;
    pages->unended_digest = rs_digest(0, text, size);
    if (pages->unended_digest != before || text[size - 1] == ',' ||
        cell_count(text + end, size - end) != cell_count(text, header ? header : size))
        return false;
    rs_buffer_append(&pages->body, "\n", 1);
    return true;
}

static rs_status add(rs_pages *pages) {
    rs_fetch *fetch = pages->fetch;
    const char *text = rs_buffer_text(&pages->body);
    size_t size = pages->body.length, header = row_length(text, size);
    if (pages->page_count == 0) {
        rs_buffer_append(&pages->kept, text, header);
        RS_TRY(pages->kept.pool.failed ? rs_fail_memory(fetch->context) : RS_OK);
        RS_TRY(rs_temp_write(&fetch->folder, text, header, fetch->context));
    } else if (size > 0 && (header != pages->kept.length ||
                            memcmp(text, rs_buffer_text(&pages->kept), header) != 0)) {
        pages->unsteady = true;
        return rs_fail(fetch->context, RS_ERROR_DATA,
                       "the columns differ from the first page's.\n  Try again later.");
    }
    size_t at = header;
    for (size_t length; (length = row_length(text + at, size - at)) > 0; at += length)
        if (strspn(text + at, "\r\n") < length)
            RS_TRY(rs_pages_count_row(pages, text + at, length, false));
    return rs_temp_write(&fetch->folder, text + header, at - header, fetch->context);
}

static rs_status finish(rs_pages *pages) {
    (void)pages;
    return RS_OK;
}

const rs_page_format rs_csv_pages = {"rows.csv", RS_SYNTAX_CSV, add, finish};

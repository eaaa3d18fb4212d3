// One CSV file for each sheet, in the form that a spreadsheet of the run's language opens.
#include <stdio.h>

#include "output/spreadsheet/sheets.h"

/// Without it, Excel reads UTF-8 as a Windows code page.
static const char byte_order_mark[] = "\xEF\xBB\xBF";

/// A spreadsheet would run text that starts like a formula, unless an apostrophe comes first.
static void append_text(rs_buffer *out, const char *text) {
    rs_buffer_print(out, *text && strchr("=+-@\n", *text) ? "\"'" : "\"");
    for (; *text; text++)
        rs_buffer_append(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    rs_buffer_print(out, "\"");
}

static void append_cell(rs_buffer *out, const rs_sheet_column *column, rs_value cell,
                        const rs_language *language) {
    rs_number number;
    if (cell.type == RS_TEXT) {
        append_text(out, cell.text);
    } else if (cell.type == RS_REAL) {
        (void)snprintf(number.text, sizeof number.text, "%.*f", column->decimals, cell.real);
        rs_buffer_print(out, "%s", rs_local_number(language, number).text);
    }
}

static rs_status write_sheet(const rs_sheet *sheet, const rs_staged_file *file,
                             rs_context *context) {
    RS_SCOPED(rs_buffer_free) rs_buffer out = {0};
    bool decimal_comma = strchr(rs_local_number(context->language, (rs_number){"0.5"}).text, ',');
    const char *separator = decimal_comma ? ";" : ",";
    rs_buffer_print(&out, "%s", byte_order_mark);
    for (size_t row = 0; row <= sheet->row_count; row++)
        for (size_t c = 0; c < sheet->column_count; c++) {
            const rs_sheet_column *column = &sheet->columns[c];
            append_cell(&out, column, row ? column->cells[row - 1] : rs_text(column->heading),
                        context->language);
            rs_buffer_print(&out, "%s", c + 1 < sheet->column_count ? separator : "\r\n");
        }
    return out.pool.failed ? rs_fail_memory(context)
                           : rs_staged_file_write(file, out.bytes, out.length, context);
}

rs_status rs_write_csv(const rs_view *view, const rs_sheet *sheets, const rs_staged_file *files) {
    for (size_t i = 0; i < RS_SHEET_COUNT; i++)
        RS_TRY(write_sheet(&sheets[i], &files[i], view->context));
    return RS_OK;
}

static bool starts_with_heading(const char *text, const char *heading) {
    size_t length = strlen(heading);
    return *text == '"' && strncmp(text + 1, heading, length) == 0 && text[length + 1] == '"';
}

// Excel drops the quotes when it saves, and LibreOffice the quotes or the mark.
bool rs_csv_is_ours(const char *head, const rs_language *language) {
    static const char *const first_headings[] = {N_("Rank"), N_("Year"), N_("Subject")};
    size_t mark = strlen(byte_order_mark);
    for (size_t i = 0; strncmp(head, byte_order_mark, mark) == 0 && i < RS_COUNT(first_headings);
         i++)
        if (starts_with_heading(head + mark, first_headings[i]) ||
            starts_with_heading(head + mark, rs_translate(language, first_headings[i])))
            return true;
    return false;
}

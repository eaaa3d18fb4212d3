// An Excel workbook, through libxlsxwriter.
#include <xlsxwriter.h>

#include "output/spreadsheet/sheets.h"

static const double heading_height = 48; // Points, for three lines.

typedef struct {
    lxw_workbook *book;
    lxw_format *heading, *text, *numbers[RS_MOST_DECIMALS + 1];
} workbook;

static bool add_formats(workbook *self) {
    static const char most_decimals[] = "0.000000";
    for (size_t decimals = 0; decimals <= RS_MOST_DECIMALS; decimals++) {
        char pattern[sizeof most_decimals] = {0};
        memcpy(pattern, most_decimals, decimals ? decimals + 2 : 1);
        if (!(self->numbers[decimals] = workbook_add_format(self->book)))
            return false;
        format_set_num_format(self->numbers[decimals], pattern);
        format_set_align(self->numbers[decimals], LXW_ALIGN_VERTICAL_TOP);
    }
    self->heading = workbook_add_format(self->book);
    self->text = workbook_add_format(self->book);
    if (!self->heading || !self->text)
        return false;
    format_set_bold(self->heading);
    format_set_text_wrap(self->heading);
    format_set_bg_color(self->heading, 0xE8EBEE);
    format_set_align(self->heading, LXW_ALIGN_VERTICAL_TOP);
    format_set_num_format(self->text, "@"); // So that editing a name does not run it either.
    format_set_text_wrap(self->text);
    format_set_align(self->text, LXW_ALIGN_VERTICAL_TOP);
    return true;
}

static lxw_error add_column(const workbook *self, lxw_worksheet *page, lxw_col_t at,
                            const rs_sheet_column *column, size_t row_count) {
    lxw_error error = worksheet_set_column(page, at, at, column->width, NULL);
    error = error ? error : worksheet_write_string(page, 0, at, column->heading, self->heading);
    for (lxw_row_t row = 0; !error && row < row_count; row++) {
        rs_value cell = column->cells[row];
        if (cell.type == RS_TEXT)
            error = worksheet_write_string(page, row + 1, at, cell.text, self->text);
        else if (cell.type == RS_REAL)
            error = worksheet_write_number(page, row + 1, at, cell.real,
                                           self->numbers[column->decimals]);
    }
    return error;
}

static lxw_error add_sheet(const workbook *self, const rs_sheet *sheet, bool is_list) {
    lxw_worksheet *page = workbook_add_worksheet(self->book, sheet->name);
    if (!page)
        return LXW_ERROR_MEMORY_MALLOC_FAILED;
    worksheet_freeze_panes(page, 1, 0);
    worksheet_set_landscape(page);
    worksheet_fit_to_pages(page, 1, 0);
    lxw_error error = worksheet_repeat_rows(page, 0, 0);
    for (lxw_col_t c = 0; !error && c < sheet->column_count; c++)
        error = add_column(self, page, c, &sheet->columns[c], sheet->row_count);
    if (error || !is_list)
        return error;
    error = worksheet_set_row(page, 0, heading_height, NULL);
    return error ? error
                 : worksheet_autofilter(page, 0, 0, (lxw_row_t)sheet->row_count,
                                        (lxw_col_t)(sheet->column_count - 1));
}

rs_status rs_write_xlsx(const rs_view *view, const rs_sheet *sheets, const rs_staged_file *files) {
    workbook self = {.book = workbook_new(files->temporary)};
    if (!self.book)
        return rs_fail_memory(view->context);
    char author[] = "roadspot";
    lxw_error error =
        add_formats(&self)
            ? workbook_set_properties(self.book, &(lxw_doc_properties){.author = author})
            : LXW_ERROR_MEMORY_MALLOC_FAILED;
    for (size_t i = 0; !error && i < RS_SHEET_COUNT; i++)
        error = add_sheet(&self, &sheets[i], i + 1 < RS_SHEET_COUNT);
    if (error)
        lxw_workbook_free(self.book);
    else
        error = workbook_close(self.book);
    if (error == LXW_ERROR_MEMORY_MALLOC_FAILED)
        return rs_fail_memory(view->context);
    if (error)
        return rs_fail(view->context, RS_ERROR_IO,
                       "%s: cannot be written: %s\n"
                       "  Check that there is room on the disk, or end the name in .csv.",
                       files->path, lxw_strerror(error));
    return RS_OK;
}

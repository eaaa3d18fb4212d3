/// What the spreadsheet holds, whatever its format. sheets.sql gives the columns and the rows.
#ifndef RS_OUTPUT_SPREADSHEET_SHEETS_H
#define RS_OUTPUT_SPREADSHEET_SHEETS_H

#include "output/spreadsheet/spreadsheet.h"
#include "output/view/view.h"

enum {
    RS_MOST_DECIMALS = 6
};

typedef struct {
    const char *heading;
    int decimals;    ///< That its numbers are rounded to; negative for text.
    int width;       ///< In characters.
    rs_value *cells; ///< Text that XML can hold, a real, or NULL.
} rs_sheet_column;

typedef struct {
    const char *name;
    rs_sheet_column *columns;
    size_t column_count, row_count;
} rs_sheet;

/// The query of each sheet, which also ends the name of its CSV file.
extern const char *const rs_sheet_ids[RS_SHEET_COUNT];

/// Fills all the sheets, in the view's pool. A column that is empty in every row is left out.
rs_status rs_sheets_read(rs_view *view, rs_sheet *sheets);

typedef rs_status rs_sheet_writer(const rs_view *view, const rs_sheet *sheets,
                                  const rs_staged_file *files);
rs_sheet_writer rs_write_xlsx, rs_write_ods, rs_write_csv;

/// Whether a file that starts with `head` is as rs_write_csv left it.
bool rs_csv_is_ours(const char *head, const rs_language *language);

#endif

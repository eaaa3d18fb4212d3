#include "output/spreadsheet/sheets.h"

#include "base/dictionary.h"
#include "base/invariant.h"

enum {
    NARROWEST = 8,
    WIDEST = 90,
    HEADING_LINES = 2,
    LONGEST_CELL = 32000 ///< Excel holds 32,767 characters.
};

const char *const rs_sheet_ids[RS_SHEET_COUNT] = {"hotspots", "corridors",     "patterns",
                                                  "years",    "hotspot_years", "notes"};
static const char *const sheet_names[RS_SHEET_COUNT] = {N_("Hotspots"),         N_("Corridors"),
                                                        N_("Patterns"),         N_("Years"),
                                                        N_("Hotspots by year"), N_("Notes")};

static void widen(rs_sheet_column *column, size_t letters) {
    int width = letters < WIDEST ? (int)letters + 3 : WIDEST;
    column->width = width > column->width ? width : column->width;
}

static rs_sheet_column start_column(const rs_view *view, const char *field) {
    const rs_record *known = rs_record_first(view->root, "columns");
    while (known && strcmp(rs_record_text(known, "field"), field) != 0)
        known = known->next;
    // What sheets.sql does not describe is a year.
    rs_sheet_column column = {.heading = known ? rs_record_text(known, "heading")
                                               : rs_text_copy(view->root->pool, field),
                              .decimals = known ? (int)rs_record_number(known, "decimals") : 0,
                              .width = NARROWEST};
    const char *heading = column.heading ? column.heading : "";
    widen(&column, strlen(heading) / HEADING_LINES + 1);
    for (const char *word = heading; *word; word += strspn(word, " ")) {
        widen(&column, strcspn(word, " ") + 1);
        word += strcspn(word, " ");
    }
    return column;
}

static rs_value read_cell(sqlite3_stmt *row, int at, rs_sheet_column *column, rs_arena *arena) {
    if (sqlite3_column_type(row, at) == SQLITE_NULL)
        return rs_null();
    if (column->decimals >= 0) {
        double scale = pow(10, column->decimals);
        widen(column, (size_t)column->decimals + 4);
        return rs_real(round(sqlite3_column_double(row, at) * scale) / scale);
    }
    const char *stored = (const char *)sqlite3_column_text(row, at);
    char *text = stored ? rs_arena_copy(arena, stored, strnlen(stored, LONGEST_CELL)) : NULL;
    arena->pool->failed |= !text;
    if (text) {
        rs_mend_for_xml(text);
        widen(column, strlen(text));
    }
    return rs_text(text);
}

static void drop_empty_columns(rs_sheet *sheet) {
    size_t kept = 0;
    for (size_t c = 0; c < sheet->column_count; c++) {
        bool filled = sheet->row_count == 0;
        RS_ASSERT(filled || sheet->columns[c].cells);
        for (size_t row = 0; !filled && row < sheet->row_count; row++)
            filled = sheet->columns[c].cells[row].type != RS_NULL;
        if (filled)
            sheet->columns[kept++] = sheet->columns[c];
    }
    sheet->column_count = kept;
}

static rs_status read_sheet(rs_view *view, const char *query, rs_sheet *sheet) {
    RS_STATEMENT(rows);
    RS_TRY(rs_view_prepare(view, query, view->root, &rows));
    rs_pool *pool = &view->pool;
    rs_arena arena = {.pool = pool};
    int count = sqlite3_column_count(rows);
    sheet->column_count = (size_t)count;
    sheet->columns = RS_NEW(pool, rs_sheet_column, sheet->column_count);
    size_t *capacities = RS_NEW(pool, size_t, sheet->column_count);
    for (int c = 0; !pool->failed && c < count; c++) {
        const char *field = sqlite3_column_name(rows, c);
        if (!field)
            return rs_fail_memory(view->context);
        sheet->columns[c] = start_column(view, field);
    }
    rs_status status = RS_OK;
    for (; !pool->failed && rs_sql_next(rows, &status, view->context); sheet->row_count++)
        for (int c = 0; c < count; c++) {
            rs_sheet_column *column = &sheet->columns[c];
            if (!RS_RESERVE(pool, column->cells, capacities[c], sheet->row_count + 1))
                return rs_fail_memory(view->context);
            RS_ASSERT(column->cells);
            column->cells[sheet->row_count] = read_cell(rows, c, column, &arena);
        }
    if (pool->failed)
        return rs_fail_memory(view->context);
    drop_empty_columns(sheet);
    return status;
}

rs_status rs_sheets_read(rs_view *view, rs_sheet *sheets) {
    RS_TRY(rs_view_values(view, "heading", view->root));
    RS_TRY(rs_view_list(view, "columns", view->root));
    RS_TRY(rs_view_list(view, "year_columns", view->root));
    for (size_t i = 0; i < RS_SHEET_COUNT; i++) {
        sheets[i].name = rs_translate(view->context->language, sheet_names[i]);
        RS_TRY(read_sheet(view, rs_sheet_ids[i], &sheets[i]));
    }
    return RS_OK;
}

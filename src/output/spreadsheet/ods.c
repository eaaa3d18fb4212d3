// An OpenDocument spreadsheet, from templates. GDAL's driver would turn a name that starts with
// "of:=" into a formula, and can set neither the width of a column nor its decimals.
#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <limits.h>

#include "input/gdal_scope.h"
#include "output/spreadsheet/sheets.h"

static const char media_type[] = "application/vnd.oasis.opendocument.spreadsheet";
static const double centimetres_per_letter = 0.2;

/// Adds the lists `sheets`, `fields` in each, and `formats`.
static void describe(rs_record *book, const rs_sheet *sheets) {
    for (size_t decimals = 0; decimals <= RS_MOST_DECIMALS; decimals++)
        rs_record_set(rs_record_append(book, "formats"), "decimals", rs_count(decimals));
    size_t number = 0;
    for (const rs_sheet *sheet = sheets; sheet < sheets + RS_SHEET_COUNT; sheet++) {
        rs_record *page = rs_record_append(book, "sheets");
        rs_record_set(page, "name", rs_text(sheet->name));
        for (size_t c = 0; c < sheet->column_count; c++) {
            rs_record *field = rs_record_append(page, "fields");
            rs_record_set(field, "number", rs_count(number++));
            rs_record_set(field, "heading", rs_text(sheet->columns[c].heading));
            rs_record_set(field, "width",
                          rs_real(centimetres_per_letter * sheet->columns[c].width));
        }
    }
}

static rs_status append_rows(const rs_view *view, const rs_sheet *sheet, rs_buffer *out) {
    RS_SCRATCH(scratch);
    rs_record *cell = rs_record_new(&scratch, NULL);
    for (size_t row = 0; row < sheet->row_count; row++) {
        rs_buffer_print(out, "<table:table-row>");
        for (size_t c = 0; c < sheet->column_count; c++) {
            rs_value value = sheet->columns[c].cells[row];
            rs_record_set(cell, "value", value);
            rs_record_set(cell, "is_number", rs_integer(value.type == RS_REAL));
            rs_record_set(cell, "decimals", rs_integer(sheet->columns[c].decimals));
            RS_TRY(rs_template_render(view->files, "cell.xml", cell, out, view->context));
        }
        rs_buffer_print(out, "</table:table-row>\n");
    }
    return RS_OK;
}

static rs_status render_content(const rs_view *view, const rs_sheet *sheets, rs_buffer *out) {
    RS_TRY(rs_template_render(view->files, "content_start.xml", view->root, out, view->context));
    for (const rs_record *page = rs_record_first(view->root, "sheets"); page; page = page->next) {
        RS_TRY(rs_template_render(view->files, "sheet_start.xml", page, out, view->context));
        RS_TRY(append_rows(view, sheets++, out));
        rs_buffer_print(out, "</table:table>\n");
    }
    rs_buffer_print(out, "</office:spreadsheet></office:body></office:document-content>\n");
    return out->pool.failed ? rs_fail_memory(view->context) : RS_OK;
}

static rs_status add_entry(void *zip, const char *name, const char *text, rs_context *context) {
    // The format wants its media type stored as it is.
    char stored[] = "COMPRESSED=NO", *options[] = {text == media_type ? stored : NULL, NULL};
    bool added = strlen(text) < INT_MAX && CPLCreateFileInZip(zip, name, options) == CE_None &&
                 CPLWriteFileInZip(zip, text, (int)strlen(text)) == CE_None &&
                 CPLCloseFileInZip(zip) == CE_None;
    return added ? RS_OK : rs_fail_memory(context);
}

static rs_status add_entries(void *zip, const rs_view *view, const rs_sheet *sheets) {
    static const char *const parts[][2] = {{"META-INF/manifest.xml", "manifest.xml"},
                                           {"meta.xml", "meta.xml"},
                                           {"settings.xml", "settings.xml"},
                                           {"content.xml", NULL}};
    RS_TRY(add_entry(zip, "mimetype", media_type, view->context));
    for (size_t i = 0; i < RS_COUNT(parts); i++) {
        RS_SCOPED(rs_buffer_free) rs_buffer xml = {0};
        RS_TRY(parts[i][1]
                   ? rs_template_render(view->files, parts[i][1], view->root, &xml, view->context)
                   : render_content(view, sheets, &xml));
        RS_TRY(add_entry(zip, parts[i][0], rs_buffer_text(&xml), view->context));
    }
    return RS_OK;
}

rs_status rs_write_ods(const rs_view *view, const rs_sheet *sheets, const rs_staged_file *files) {
    RS_GDAL_SCOPE(scope);
    describe(view->root, sheets);
    const char *path = rs_text_format(view->root->pool, "/vsimem/roadspot-%p.ods", (void *)&scope);
    void *zip = path ? CPLCreateZip(path, NULL) : NULL;
    if (!zip)
        return rs_fail_memory(view->context);
    rs_status status = add_entries(zip, view, sheets);
    vsi_l_offset size = 0;
    const GByte *bytes =
        CPLCloseZip(zip) == CE_None ? VSIGetMemFileBuffer(path, &size, FALSE) : NULL;
    if (status == RS_OK)
        status = bytes ? rs_staged_file_write(files, (const char *)bytes, size, view->context)
                       : rs_fail_memory(view->context);
    (void)VSIUnlink(path);
    return status;
}

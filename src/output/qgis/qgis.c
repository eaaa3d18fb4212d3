#include "output/qgis/qgis.h"

#include "base/system/font.h"
#include "output/qgis/project.h"
#include "output/view/grades.h"

extern const rs_file rs_qgis_files[];

static rs_record *find_style(const rs_view *view, const char *id) {
    rs_record *style = rs_record_first(view->root, "styles");
    while (style && strcmp(rs_record_text(style, "id"), id) != 0)
        style = style->next;
    return style;
}

static void set_crs(rs_view *view) {
    const rs_crs *crs = &view->catalog.crs;
    rs_record_set(view->root, "crs_wkt", rs_text(crs->wkt));
    rs_record_set(view->root, "crs_code",
                  crs->authority
                      ? rs_text(rs_text_format(&view->pool, "%s:%d", crs->authority, crs->code))
                      : rs_null());
}

static rs_status read_style(const rs_view *view, rs_record *style, sqlite3_stmt **fields,
                            sqlite3_stmt **codes) {
    RS_TRY(rs_view_values(view, "preview", style));
    RS_TRY(rs_view_list_again(view, "fields", fields, style));
    for (rs_record *field = rs_record_first(style, "fields"); field; field = field->next)
        if (rs_record_has(field, "coded"))
            RS_TRY(rs_view_list_again(view, "codes", codes, field));
    return rs_record_has(style, "legend") ? rs_view_list(view, "symbols", style) : RS_OK;
}

static rs_status read_styles(const rs_view *view) {
    RS_STATEMENT(fields);
    RS_STATEMENT(codes);
    rs_record *root = view->root;
    RS_TRY(rs_view_values(view, "map_facts", root));
    RS_TRY(rs_view_list(view, "styles", root));
    for (rs_record *style = rs_record_first(root, "styles"); style; style = style->next)
        RS_TRY(read_style(view, style, &fields, &codes));
    rs_road_grades grades;
    RS_TRY(rs_grades_find(view, &grades));
    rs_grades_list(&grades.intensity, find_style(view, "intensity"));
    rs_grades_list(&grades.risk, find_style(view, "risk"));
    return RS_OK;
}

static rs_status create_tables(const rs_view *view) {
    RS_SCOPED(rs_buffer_free) rs_buffer sql = {0};
    RS_TRY(rs_template_render(view->files, "create_tables", view->root, &sql, view->context));
    return rs_sql_run(view->database, view->context, "%s", rs_buffer_text(&sql));
}

static rs_status store_style(rs_view *view, rs_record *style) {
    RS_SCOPED(rs_buffer_free) rs_buffer qml = {0};
    RS_TRY(rs_template_render(view->files, "style.qml", style, &qml, view->context));
    rs_record *row = rs_record_new(&view->pool, style);
    rs_record_set(row, "qml", rs_text(rs_buffer_text(&qml)));
    return rs_view_values(view, "insert_style", row);
}

rs_status rs_qgis_add(sqlite3 *database, const char *path, bool spatialite, rs_context *context) {
    RS_SCOPED(rs_view_free)
    rs_view view = {.database = database, .files = rs_qgis_files, .context = context};
    RS_TRY(rs_view_start(&view));
    set_crs(&view);
    rs_record_set(view.root, "font", rs_text(RS_PLAIN_FONT));
    RS_TRY(read_styles(&view));
    RS_TRY(create_tables(&view));
    for (rs_record *style = rs_record_first(view.root, "styles"); style; style = style->next)
        RS_TRY(store_style(&view, style));
    return spatialite ? RS_OK : rs_project_store(&view, path);
}

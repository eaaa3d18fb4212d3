#include "output/qgis/project.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include "output/view/focus.h"

#define EARTH_RADIUS 6378137.0

static rs_xy web_mercator(rs_xy degrees) {
    double latitude = rs_clamp(degrees.y, -85, 85) * M_PI / 180;
    return (rs_xy){EARTH_RADIUS * degrees.x * M_PI / 180, EARTH_RADIUS * asinh(tan(latitude))};
}

static void add_extent(const rs_view *view, const char *name, rs_box box) {
    if (rs_record_has(view->root, "degrees"))
        box = (rs_box){web_mercator(box.low), web_mercator(box.high)};
    double margin = 0.02 * rs_xy_distance(box.low, box.high);
    rs_record_set_box(rs_record_append(view->root, name),
                      rs_box_widen(box, margin > 0 ? margin : 100));
}

/// Accidents come last, as those that were set aside may lie anywhere.
static rs_status add_extents(const rs_view *view) {
    static const char *const layers[] = {"roads", "zones", "treatments", "accidents"};
    for (size_t i = 0; i < RS_COUNT(layers); i++) {
        const rs_stored_layer *layer = rs_catalog_find(&view->catalog, layers[i]);
        if (!layer || layer->extent.low.x > layer->extent.high.x)
            continue;
        rs_box focus = layer->extent;
        RS_TRY(rs_focus_narrow(view, &focus));
        add_extent(view, "full_extent", layer->extent);
        add_extent(view, "first_extent", focus);
        break;
    }
    return RS_OK;
}

static rs_status add_forms(const rs_view *view) {
    for (rs_record *style = rs_record_first(view->root, "styles"); style; style = style->next) {
        RS_TRY(rs_view_list(view, "relations", style));
        if (rs_record_has(style, "relations")) {
            rs_record_set(style, "has_form", rs_integer(true));
            RS_TRY(rs_view_list(view, "form_fields", style));
        }
    }
    return RS_OK;
}

static rs_status add_themes(const rs_view *view) {
    RS_TRY(rs_view_list(view, "themes", view->root));
    for (rs_record *theme = rs_record_first(view->root, "themes"); theme; theme = theme->next)
        RS_TRY(rs_view_list(view, "theme_layers", theme));
    return RS_OK;
}

/// QGIS gives the page's map the shape of its extent, so this has the shape of atlas.qgs's frame.
static rs_box fit_to_page(rs_box box) {
    const double aspect = 180.0 / 145;
    rs_xy centre = {(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};
    double reach = rs_max(box.high.y - centre.y, (box.high.x - centre.x) / aspect);
    return (rs_box){{centre.x - aspect * reach, centre.y - reach},
                    {centre.x + aspect * reach, centre.y + reach}};
}

static rs_status add_atlas(const rs_view *view) {
    const rs_record *extent = rs_record_first(view->root, "first_extent");
    if (!extent || !rs_record_has(view->root, "hotspot_count"))
        return RS_OK;
    rs_record *atlas = rs_record_append(view->root, "atlas");
    rs_record_set_box(atlas, fit_to_page(rs_record_box(extent)));
    rs_record_set(atlas, "layer", rs_text("hotspots"));
    RS_TRY(rs_view_list(view, "atlas_facts", atlas));
    RS_TRY(rs_view_list(view, "atlas_layers", atlas));
    return rs_view_list(view, "atlas_labels", atlas);
}

static bool write_zip(const char *path, const rs_buffer *project) {
    void *zip = CPLCreateZip(path, NULL);
    if (!zip)
        return false;
    bool written = CPLCreateFileInZip(zip, "roadspot.qgs", NULL) == CE_None &&
                   CPLWriteFileInZip(zip, project->bytes, (int)project->length) == CE_None &&
                   CPLCloseFileInZip(zip) == CE_None;
    return CPLCloseZip(zip) == CE_None && written;
}

/// QGIS stores a project as a .qgz archive in hexadecimal. NULL when out of memory.
static const char *pack(const rs_buffer *project, rs_pool *pool) {
    const char *path = rs_text_format(pool, "/vsimem/roadspot-%p.qgz", (const void *)project);
    if (!path)
        return NULL;
    vsi_l_offset size = 0;
    const GByte *zip = write_zip(path, project) ? VSIGetMemFileBuffer(path, &size, FALSE) : NULL;
    char *hex = zip ? CPLBinaryToHex((int)size, zip) : NULL;
    const char *kept = hex && *hex ? rs_text_copy(pool, hex) : NULL;
    CPLFree(hex);
    VSIUnlink(path);
    return kept;
}

rs_status rs_project_store(rs_view *view, const char *path) {
    const char *slash = strrchr(path, '/');
    rs_record_set(view->root, "file_name", rs_text(slash ? slash + 1 : path));
    RS_TRY(add_extents(view));
    RS_TRY(rs_view_values(view, "heading", view->root));
    RS_TRY(add_forms(view));
    RS_TRY(add_themes(view));
    RS_TRY(add_atlas(view));
    RS_TRY(rs_view_list(view, "phrases", view->root));
    RS_TRY(rs_view_list(view, "bookmarks", view->root));
    RS_SCOPED(rs_buffer_free) rs_buffer project = {0};
    RS_TRY(rs_template_render(view->files, "project.qgs", view->root, &project, view->context));
    const char *archive = pack(&project, &view->pool);
    if (!archive)
        return rs_fail_memory(view->context);
    rs_record_set(view->root, "archive", rs_text(archive));
    return rs_view_values(view, "insert_project", view->root);
}

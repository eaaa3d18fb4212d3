#include "input/placing.h"

#include "base/dictionary.h"
#include "base/sort.h"
#include "input/crs/source_crs.h"
#include "input/files/shapes.h"
#include "input/text/tables.h"

typedef struct {
    rs_input *input;
    rs_frame *frame;
    rs_context *context;
    rs_pool pool;
    OGRGeometryH *areas; ///< Per row of all sources; NULL where it has none or is filtered out.
    OGRGeometryH *rings; ///< Of one source.
    size_t ring_count, ring_capacity, point_count;
    size_t repaired;
} placer;

static void placer_free(placer *self) {
    rs_pool_free(&self->pool);
}

static void list_rings(placer *self, OGRGeometryH area) {
    OGR_G_FlattenTo2D(area);
    OGR_G_CloseRings(area);
    for (int part = 0; part < OGR_G_GetGeometryCount(area); part++) {
        OGRGeometryH polygon = OGR_G_GetGeometryRef(area, part);
        for (int i = 0; i < OGR_G_GetGeometryCount(polygon); i++) {
            if (!RS_RESERVE(&self->pool, self->rings, self->ring_capacity, self->ring_count + 1))
                return;
            self->rings[self->ring_count] = OGR_G_GetGeometryRef(polygon, i);
            self->point_count += (size_t)OGR_G_GetPointCount(self->rings[self->ring_count++]);
        }
    }
}

static void copy_vertices(const placer *self, rs_xy *points, bool into_rings) {
    for (size_t i = 0; i < self->ring_count; i++) {
        int count = OGR_G_GetPointCount(self->rings[i]), stride = sizeof *points;
        if (into_rings)
            OGR_G_SetPoints(self->rings[i], count, &points->x, stride, &points->y, stride, NULL, 0);
        else
            OGR_G_GetPoints(self->rings[i], &points->x, stride, &points->y, stride, NULL, 0);
        points += count;
    }
}

/// Leaves the vertices in `points`, as they lie when read in `reference`.
static rs_status try_reference(const placer *self, OGRSpatialReferenceH reference, rs_xy *points,
                               bool *fits) {
    copy_vertices(self, points, false);
    RS_TRY(rs_frame_transform(self->frame, reference, self->frame->working, points,
                              self->point_count, self->context));
    *fits = rs_boxes_meet(rs_box_of(points, self->point_count), self->frame->box);
    for (size_t i = 0; *fits && i < self->point_count; i++)
        *fits = !isnan(points[i].x);
    return RS_OK;
}

static rs_status move_vertices(placer *self, rs_source *source) {
    rs_frame *frame = self->frame;
    self->ring_count = self->point_count = 0;
    for (size_t row = 0; row < source->area_count; row++) {
        if (source->areas[row] && rs_input_keeps(self->input, source->first_row + row)) {
            self->areas[source->first_row + row] = source->areas[row];
            list_rings(self, source->areas[row]);
        }
    }
    rs_xy *points = RS_NEW(&self->pool, rs_xy, self->point_count);
    if (self->pool.failed)
        return rs_fail_memory(self->context);
    if (self->point_count == 0)
        return RS_OK;
    rs_sample sample = {0};
    copy_vertices(self, points, false);
    rs_sample_add(&sample, points, self->point_count);
    bool fits = false, open = rs_source_is_open(source, &sample);
    if (!source->reference == !frame->working)
        RS_TRY(try_reference(self, source->reference, points, &fits));
    for (int guess = 0; !fits && open && guess < (frame->working ? 2 : 1); guess++) {
        OGRSpatialReferenceH reference = guess == 0 ? frame->native : rs_frame_degrees(frame);
        RS_TRY(try_reference(self, reference, points, &fits));
        if (fits)
            RS_TRY(rs_source_assume(source, reference, "because that fits the other inputs",
                                    self->context));
    }
    copy_vertices(self, points, fits);
    return fits ? RS_OK
                : rs_fail_apart(source, rs_box_of(points, self->point_count), frame, self->context);
}

static bool collect_polygons(OGRGeometryH geometry, OGRGeometryH polygons) {
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbPolygon)
        return OGR_G_IsEmpty(geometry) || OGR_G_AddGeometry(polygons, geometry) == OGRERR_NONE;
    bool collection = OGR_GT_IsSubClassOf(type, wkbGeometryCollection), added = true;
    for (int i = 0; collection && added && i < OGR_G_GetGeometryCount(geometry); i++)
        added = collect_polygons(OGR_G_GetGeometryRef(geometry, i), polygons);
    return added;
}

/// GEOS cannot hold a ring of fewer than four points, and such a ring has no area.
static bool drop_flat_rings(OGRGeometryH polygon) {
    for (int i = OGR_G_GetGeometryCount(polygon) - 1; i >= 0; i--)
        if (OGR_G_GetPointCount(OGR_G_GetGeometryRef(polygon, i)) < 4 &&
            (i == 0 || OGR_G_RemoveGeometry(polygon, i, true) != OGRERR_NONE))
            return false;
    return !OGR_G_IsEmpty(polygon);
}

/// Repairs each polygon alone, so that where two overlap the zone has no hole.
static bool collect_valid(placer *self, OGRGeometryH area, OGRGeometryH polygons) {
    for (int part = 0; part < OGR_G_GetGeometryCount(area); part++) {
        OGRGeometryH polygon = OGR_G_GetGeometryRef(area, part);
        if (!drop_flat_rings(polygon))
            continue;
        bool valid = OGR_G_IsValid(polygon);
        RS_SCOPED(rs_geometry_free) OGRGeometryH mended = valid ? NULL : OGR_G_MakeValid(polygon);
        self->repaired += !valid;
        if ((!valid && !mended) || !collect_polygons(valid ? polygon : mended, polygons))
            return false;
    }
    return true;
}

/// A valid MultiPolygon of all the rows, or NULL when GEOS fails.
static OGRGeometryH unite(placer *self, const uint32_t *rows, size_t count) {
    RS_SCOPED(rs_geometry_free) OGRGeometryH parts = OGR_G_CreateGeometry(wkbMultiPolygon);
    for (size_t i = 0; i < count; i++)
        if (!parts || !collect_valid(self, self->areas[rows[i]], parts))
            return NULL;
    if (OGR_G_GetGeometryCount(parts) <= 1)
        return OGR_G_Clone(parts);
    OGRGeometryH whole = OGR_G_UnionCascaded(parts);
    return whole ? OGR_G_ForceToMultiPolygon(whole) : NULL;
}

static rs_status make_zone(placer *self, const char *name, const uint32_t *rows, size_t count,
                           rs_zones *zones) {
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(rs_geometry_free) OGRGeometryH area = unite(self, rows, count);
    if (!area)
        return rs_fail(self->context, RS_ERROR_DATA,
                       "%s: the polygon of \"%s\" cannot be repaired: %s\n  Redraw it, or leave it "
                       "out with --zones-where.",
                       self->input->label, name, scope.failure);
    if (OGR_G_IsEmpty(area))
        return rs_warn(self->context, "%s: \"%s\" has no area, and is left out.",
                       self->input->label, name);
    size_t size = OGR_G_WkbSizeEx(area);
    unsigned char *wkb = RS_NEW(&zones->pool, unsigned char, size);
    name = rs_text_copy(&zones->pool, name);
    if (zones->pool.failed || OGR_G_ExportToWkb(area, wkbNDR, wkb) != OGRERR_NONE)
        return rs_fail_memory(self->context);
    OGREnvelope box;
    OGR_G_GetEnvelope(area, &box);
    zones->items[zones->count++] =
        (rs_zone){name, wkb, size, {{box.MinX, box.MinY}, {box.MaxX, box.MaxY}}};
    return rs_check_cancelled(self->context);
}

static void label_rows(const placer *self, const rs_source *source, uint32_t column,
                       rs_dictionary *names, uint32_t *labels) {
    for (size_t own = 0; own < source->fields.row_count; own++) {
        size_t row = source->first_row + own;
        rs_number spare;
        const char *name =
            column == RS_NONE ? "" : rs_cell_text(source->fields.cells[column][own], &spare);
        if (!name[strspn(name, " ")])
            name = rs_text_format(&names->pool, "Zone %zu", row + 1);
        labels[row] = name && self->areas[row] ? rs_dictionary_add(names, name) : RS_NONE;
    }
}

rs_status rs_place_zones(rs_input *input, const uint32_t *columns, rs_frame *frame, rs_zones *zones,
                         rs_context *context) {
    RS_SCOPED(placer_free) placer self = {.input = input, .frame = frame, .context = context};
    RS_SCOPED(rs_dictionary_free) rs_dictionary names = {0};
    size_t count = input->fields.row_count;
    uint32_t *labels = RS_NEW(&self.pool, uint32_t, count);
    self.areas = RS_NEW(&self.pool, OGRGeometryH, count);
    if (self.pool.failed)
        return rs_fail_memory(context);
    for (size_t i = 0; i < input->count; i++) {
        RS_TRY(move_vertices(&self, &input->sources[i]));
        label_rows(&self, &input->sources[i], columns[i], &names, labels);
    }
    rs_groups groups;
    zones->items = RS_NEW(&zones->pool, rs_zone, names.count + 1);
    if (names.pool.failed || !zones->items ||
        !rs_group(labels, count, names.count, &self.pool, &groups))
        return rs_fail_memory(context);
    for (size_t zone = 0; zone < names.count; zone++)
        RS_TRY(make_zone(&self, names.words[zone], groups.members + groups.first[zone],
                         groups.first[zone + 1] - groups.first[zone], zones));
    if (zones->count == 0)
        return rs_fail(context, RS_ERROR_DATA, "%s: no row has a polygon. Export it again.",
                       input->label);
    if (self.repaired == 0)
        return RS_OK;
    return rs_warn(context, "%s: invalid polygons were repaired: %s.", input->label,
                   rs_grouped((double)self.repaired).text);
}

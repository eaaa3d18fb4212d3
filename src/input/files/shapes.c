#include "input/files/shapes.h"

#include "base/text.h"
#include "input/input_limits.h"
#include "input/text/numerals.h"

int rs_type_dimension(OGRwkbGeometryType type) {
    type = wkbFlatten(type);
    if (type == wkbPoint || type == wkbMultiPoint)
        return 0;
    if (OGR_GT_IsCurve(type) || OGR_GT_IsSubClassOf(type, wkbMultiCurve))
        return 1;
    return OGR_GT_IsSurface(type) || OGR_GT_IsSubClassOf(type, wkbMultiSurface) ? 2 : -1;
}

int rs_role_dimension(rs_role role) {
    return role == RS_ACCIDENTS ? 0 : role == RS_ROADS ? 1 : role == RS_ZONES ? 2 : -1;
}

const char *rs_dimension_name(int dimension) {
    static const char *const names[] = {"mixed shapes", "points", "lines", "polygons"};
    return names[dimension + 1];
}

void rs_geometry_free(OGRGeometryH *geometry) {
    if (*geometry)
        OGR_G_DestroyGeometry(*geometry);
    *geometry = NULL;
}

/// Repeated points stay until the line is in the working CRS, where more may fall together.
static void add_line(rs_shapes *self, OGRGeometryH line) {
    rs_lines *lines = &self->source->lines;
    size_t count = (size_t)OGR_G_GetPointCount(line);
    if (count == 0 ||
        !RS_RESERVE(&lines->pool, lines->points, lines->point_capacity, lines->point_count + count))
        return;
    rs_xy *next = lines->points + lines->point_count;
    OGR_G_GetPoints(line, &next->x, sizeof *next, &next->y, sizeof *next, NULL, 0);
    lines->point_count += count;
    rs_lines_end(lines, (uint32_t)self->rows);
}

/// Returns whether it differs from a point that the row has already.
static bool add_point(rs_shapes *self, OGRGeometryH geometry) {
    rs_xy point = {OGR_G_GetX(geometry, 0), OGR_G_GetY(geometry, 0)};
    rs_xy *kept = &self->source->points[self->rows];
    if (isnan(kept->x))
        *kept = point;
    return !rs_xy_equal(*kept, point);
}

static void add_polygon(rs_shapes *self, OGRGeometryH polygon) {
    OGRGeometryH *area = &self->source->areas[self->rows];
    if (!*area)
        *area = OGR_G_CreateGeometry(wkbMultiPolygon);
    if (!*area || OGR_G_AddGeometry(*area, polygon) != OGRERR_NONE)
        self->source->pool.failed = true;
}

typedef struct {
    bool suitable, scattered;
} row_outcome;

static void add_parts(rs_shapes *self, OGRGeometryH geometry, row_outcome *outcome) {
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    rs_role role = self->source->role;
    if (role == RS_TREATMENTS) {
        self->source->areas[self->rows] = OGR_G_Clone(geometry);
        self->source->pool.failed |= !self->source->areas[self->rows];
    } else if (type == wkbLineString && role == RS_ROADS) {
        add_line(self, geometry);
    } else if (type == wkbPoint && role == RS_ACCIDENTS) {
        outcome->scattered |= !OGR_G_IsEmpty(geometry) && add_point(self, geometry);
    } else if (type == wkbPolygon && role == RS_ZONES) {
        add_polygon(self, geometry);
    } else {
        bool collection = OGR_GT_IsSubClassOf(type, wkbGeometryCollection);
        for (int i = 0; collection && i < OGR_G_GetGeometryCount(geometry); i++)
            add_parts(self, OGR_G_GetGeometryRef(geometry, i), outcome);
        return;
    }
    outcome->suitable = true;
}

bool rs_shapes_expect(rs_shapes *shapes, size_t rows) {
    const size_t vertices_a_road = 8; // Room that stays untouched costs no memory.
    rs_source *source = shapes->source;
    rs_lines *lines = &source->lines;
    if (source->role == RS_ACCIDENTS)
        return RS_RESERVE(&source->pool, source->points, shapes->row_capacity, rows);
    return source->role != RS_ROADS ||
           (RS_RESERVE(&lines->pool, lines->items, lines->capacity, rows) &&
            RS_RESERVE(&lines->pool, lines->points, lines->point_capacity, vertices_a_road * rows));
}

static bool open_row(rs_shapes *self) {
    rs_source *source = self->source;
    if (source->role == RS_ACCIDENTS) {
        if (!RS_RESERVE(&source->pool, source->points, self->row_capacity, self->rows + 1))
            return false;
        source->points[self->rows] = (rs_xy){NAN, NAN};
    } else if (source->role != RS_ROADS) {
        if (!RS_RESERVE(&source->pool, source->areas, self->row_capacity, self->rows + 1))
            return false;
        source->areas[source->area_count++] = NULL;
    }
    return true;
}

static void add_geometry(rs_shapes *self, OGRGeometryH geometry) {
    RS_SCOPED(rs_geometry_free) OGRGeometryH straight = NULL;
    if (OGR_G_HasCurveGeometry(geometry, false)) {
        straight = OGR_G_GetLinearGeometry(geometry, 0, NULL);
        self->source->pool.failed |= !straight;
    }
    row_outcome outcome = {0};
    add_parts(self, straight ? straight : geometry, &outcome);
    self->suitable += outcome.suitable;
    self->scattered += outcome.scattered;
    if (outcome.suitable)
        return;
    self->unsuitable++;
    self->other_type = OGR_G_GetGeometryType(geometry);
    if (self->source->role == RS_ACCIDENTS)
        self->source->points[self->rows] = (rs_xy){RS_UNREADABLE, RS_UNREADABLE};
}

rs_status rs_shapes_add(rs_shapes *shapes, OGRGeometryH geometry, rs_context *context) {
    if (!open_row(shapes))
        return rs_fail_memory(context);
    if (geometry && !OGR_G_IsEmpty(geometry))
        add_geometry(shapes, geometry);
    shapes->rows++;
    if (shapes->source->pool.failed || shapes->source->lines.pool.failed)
        return rs_fail_memory(context);
    if (shapes->source->lines.point_count <= RS_MAX_VERTICES)
        return RS_OK;
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: is beyond the limit of %s vertices. Run a smaller area.",
                   shapes->source->path, rs_grouped(RS_MAX_VERTICES).text);
}

rs_status rs_shapes_report(const rs_shapes *shapes, rs_context *context) {
    const rs_source *source = shapes->source;
    const char *wanted = rs_dimension_name(rs_role_dimension(source->role));
    if (shapes->unsuitable > 0 && shapes->suitable == 0)
        return rs_fail(context, RS_ERROR_DATA, "%s: holds %s, but --%s needs %s. Check the path.",
                       source->path, rs_dimension_name(rs_type_dimension(shapes->other_type)),
                       rs_role_name(source->role), wanted);
    if (shapes->unsuitable > 0)
        RS_TRY(rs_warn(context, "%s: %s of %s rows are not %s, and are not used.", source->path,
                       rs_grouped((double)shapes->unsuitable).text,
                       rs_grouped((double)shapes->rows).text, wanted));
    if (shapes->scattered > 0)
        RS_TRY(rs_warn(context, "%s: %s rows hold several points. Each counts once, at its first.",
                       source->path, rs_grouped((double)shapes->scattered).text));
    return RS_OK;
}

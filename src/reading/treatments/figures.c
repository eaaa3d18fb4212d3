// The treatments' points, lines and polygons, in the working CRS.
#include "input/crs/fit.h"
#include "reading/treatments/treatments.h"

typedef struct {
    rs_treatments *treatments;
    size_t figure_count, figure_capacity, point_count, point_capacity;
} collector;

/// Room for the figure's points; NULL when it has none or the pool fails.
static rs_xy *open_figure(collector *self, rs_figure_kind kind, size_t count) {
    rs_treatments *all = self->treatments;
    if (count == 0 ||
        !RS_RESERVE(&all->pool, all->figures, self->figure_capacity, self->figure_count + 1) ||
        !RS_RESERVE(&all->pool, all->points, self->point_capacity, self->point_count + count))
        return NULL;
    all->figures[self->figure_count++] = (rs_figure){kind, self->point_count, count};
    self->point_count += count;
    return all->points + self->point_count - count;
}

static void collect(collector *self, OGRGeometryH geometry, rs_figure_kind kind_of_line) {
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (OGR_G_IsEmpty(geometry))
        return;
    if (type == wkbPoint || type == wkbLineString) {
        rs_xy *points = open_figure(self, type == wkbPoint ? RS_FIGURE_POINT : kind_of_line,
                                    (size_t)OGR_G_GetPointCount(geometry));
        if (points)
            OGR_G_GetPoints(geometry, &points->x, sizeof *points, &points->y, sizeof *points, NULL,
                            0);
        return;
    }
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++) {
        rs_figure_kind ring = i == 0 ? RS_FIGURE_RING : RS_FIGURE_HOLE;
        collect(self, OGR_G_GetGeometryRef(geometry, i),
                type == wkbPolygon ? ring : RS_FIGURE_LINE);
    }
}

static void collect_row(collector *self, const rs_source *source, size_t row,
                        rs_treatment *treatment) {
    size_t first_point = self->point_count;
    treatment->first_figure = self->figure_count;
    if (source->choices.count > 0) {
        rs_xy point = source->points[row]; // In a table, 0, 0 stands for no value.
        rs_xy *room = open_figure(self, RS_FIGURE_POINT, point.x != 0 || point.y != 0);
        if (room)
            *room = point;
    } else if (source->areas[row]) {
        collect(self, source->areas[row], RS_FIGURE_LINE);
        rs_xy *points = self->treatments->points;
        for (size_t i = first_point; source->swapped && i < self->point_count; i++)
            points[i] = (rs_xy){points[i].y, points[i].x};
    }
    treatment->figure_count = self->figure_count - treatment->first_figure;
}

/// The CRS is fitted as that of accidents is, with one vertex standing for each shape.
static rs_status fit(rs_input *input, rs_source *source, rs_frame *frame, rs_context *context) {
    if (source->choices.count > 0)
        return rs_fit_to_roads(input, source, frame, context);
    RS_SCRATCH(scratch);
    rs_treatments shapes = {0};
    collector self = {.treatments = &shapes};
    source->points = RS_NEW(&source->pool, rs_xy, source->fields.row_count);
    for (size_t row = 0; source->points && row < source->fields.row_count; row++) {
        self.figure_count = self.point_count = 0;
        if (source->areas[row])
            collect(&self, source->areas[row], RS_FIGURE_LINE);
        source->points[row] = self.point_count ? shapes.points[0] : (rs_xy){NAN, NAN};
    }
    scratch = shapes.pool;
    if (scratch.failed || !source->points)
        return rs_fail_memory(context);
    return rs_fit_to_roads(input, source, frame, context);
}

static bool is_placed(const rs_treatments *all, const rs_treatment *treatment) {
    for (size_t f = 0; f < treatment->figure_count; f++) {
        const rs_figure *figure = &all->figures[treatment->first_figure + f];
        for (size_t i = 0; i < figure->count; i++)
            if (!rs_xy_finite(all->points[figure->first + i]))
                return false;
    }
    return treatment->figure_count > 0;
}

rs_status rs_take_treatment_figures(rs_input *input, rs_frame *frame, rs_treatments *treatments,
                                    rs_context *context) {
    collector self = {.treatments = treatments};
    rs_treatment *next = treatments->items, *end = next + treatments->count;
    for (rs_source *source = input->sources; source < input->sources + input->count; source++) {
        size_t first = self.point_count;
        RS_TRY(fit(input, source, frame, context));
        for (; next < end && next->row < source->first_row + source->fields.row_count; next++)
            collect_row(&self, source, next->row - source->first_row, next);
        if (treatments->pool.failed)
            return rs_fail_memory(context);
        if (self.point_count > first)
            RS_TRY(rs_frame_transform(frame, source->reference, frame->working,
                                      treatments->points + first, self.point_count - first,
                                      context));
    }
    for (rs_treatment *treatment = treatments->items; treatment < end; treatment++)
        if (!is_placed(treatments, treatment)) {
            treatment->status = RS_TREATMENT_NO_COORDINATES;
            treatment->figure_count = 0;
        }
    return RS_OK;
}

#include "input/crs/anchor.h"

#include "input/crs/source_crs.h"
#include "input/crs/working_crs.h"

static void add_to_sample(const rs_input *input, const rs_source *source, rs_sample *sample) {
    const rs_lines *lines = &source->lines;
    for (const rs_line *line = lines->items; line < lines->items + lines->count; line++)
        if (rs_input_keeps(input, source->first_row + line->row))
            rs_sample_add(sample, lines->points + line->first, line->count);
    for (size_t row = 0; source->points && row < source->fields.row_count; row++)
        if (rs_input_keeps(input, source->first_row + row) &&
            !rs_xy_equal(source->points[row], (rs_xy){0}))
            rs_sample_add(sample, &source->points[row], 1);
    for (size_t row = 0; row < source->area_count; row++) {
        OGREnvelope box;
        if (!source->areas[row])
            continue;
        OGR_G_GetEnvelope(source->areas[row], &box);
        rs_sample_add(sample, (rs_xy[]){{box.MinX, box.MinY}, {box.MaxX, box.MaxY}}, 2);
    }
}

static rs_sample sample_of(const rs_input *input, const rs_source *source) {
    rs_sample sample = {0};
    add_to_sample(input, source, &sample);
    return sample;
}

/// The road ends farthest in each of eight directions, where a projection is at its worst. A
/// sample misses them, since few vertices lie on remote roads.
static rs_sample outermost(const rs_input *input, const rs_source *source, rs_box within) {
    static const rs_xy directions[] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                       {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    const rs_lines *lines = &source->lines;
    rs_xy ends[RS_COUNT(directions)];
    size_t found = 0;
    for (size_t i = 0; i < 2 * lines->count; i++) {
        rs_line line = lines->items[i / 2];
        rs_xy end = lines->points[line.first + i % 2 * (line.count - 1)];
        if (!rs_box_holds(within, end) || !rs_input_keeps(input, source->first_row + line.row))
            continue;
        for (size_t way = 0; way < RS_COUNT(directions); way++)
            if (!found || (end.x - ends[way].x) * directions[way].x +
                                  (end.y - ends[way].y) * directions[way].y >
                              0)
                ends[way] = end;
        found = RS_COUNT(directions);
    }
    rs_sample sample = {0};
    rs_sample_add(&sample, ends, found);
    return sample;
}

static rs_status add_moved(rs_frame *frame, const rs_source *source, rs_sample own, rs_sample *all,
                           rs_context *context) {
    RS_TRY(rs_frame_transform(frame, source->reference, frame->native, own.points, own.count,
                              context));
    rs_sample_add(all, own.points, own.count);
    return RS_OK;
}

/// Whether most lines would have no segment of 2 cm in metres, as no road has.
static bool has_tiny_segments(const rs_lines *lines) {
    size_t tiny = 0;
    for (const rs_line *line = lines->items; line < lines->items + lines->count; line++) {
        const rs_xy *at = lines->points + line->first, *last = at + line->count - 1;
        while (at < last && rs_xy_distance(at[0], at[1]) < 0.02)
            at++;
        tiny += at == last;
    }
    return 2 * tiny > lines->count;
}

/// Whether points would fill a few metres, well away from an origin that plain data start at.
static bool is_tiny_patch(const rs_sample *sample) {
    rs_box box = rs_sample_box(sample, 0.1);
    double size = rs_xy_distance(box.low, box.high);
    return size < 5 && rs_xy_distance(box.low, (rs_xy){0}) > 1 + 3 * size;
}

/// The CRS of another source if it lies at the same coordinates, or NULL.
static OGRSpatialReferenceH shared_reference(rs_frame *frame, const rs_sample *own,
                                             const rs_input *input, const rs_source *other) {
    bool in_range = rs_sample_could_be_degrees(own);
    if (!other->reference)
        return in_range && !other->points && other->choices.count > 0 &&
                       other->choices.items[0].degrees
                   ? rs_frame_degrees(frame)
                   : NULL;
    if ((bool)OSRIsGeographic(other->reference) && !in_range)
        return NULL;
    rs_sample sample = sample_of(input, other);
    double margin = other->role != RS_ROADS ? 0 : in_range ? 1 : 1e5; // Tiles lie side by side.
    rs_box box = rs_box_widen(rs_sample_box(&sample, 0), margin);
    return rs_boxes_meet(rs_sample_box(own, 0), box) ? other->reference : NULL;
}

static OGRSpatialReferenceH neighbours_reference(rs_frame *frame, const rs_sample *own,
                                                 const rs_input *inputs, size_t count) {
    OGRSpatialReferenceH reference = NULL;
    for (const rs_input *input = inputs; input < inputs + count; input++)
        for (size_t i = 0; !reference && i < input->count; i++)
            reference = shared_reference(frame, own, input, &input->sources[i]);
    return reference;
}

static rs_status settle_source(rs_frame *frame, rs_input *anchor, rs_source *source,
                               const rs_input *others, size_t other_count, rs_context *context) {
    rs_sample sample = sample_of(anchor, source);
    bool in_range = rs_sample_could_be_degrees(&sample);
    bool impossible = source->reference && OSRIsGeographic(source->reference) && !in_range;
    if (sample.count > 0 && impossible && source->reference_given)
        return rs_fail(
            context, RS_ERROR_DATA,
            "%s: spans %s, which cannot be degrees in %s.\n  Give the right CRS with --%s-crs.",
            source->path, rs_box_label(rs_sample_box(&sample, 0)).text,
            rs_reference_label(source->reference).text, rs_role_name(source->role));
    if (sample.count == 0 || !rs_source_is_open(source, &sample))
        return RS_OK;
    if (in_range && (source->points ? is_tiny_patch(&sample) : has_tiny_segments(&source->lines)))
        return rs_source_assume(source, rs_frame_degrees(frame), "because it looks like degrees",
                                context);
    if (source->reference && !impossible)
        return RS_OK;
    rs_reference_free(&source->reference); // GeoJSON claims degrees whenever it names no CRS.
    OGRSpatialReferenceH reference = neighbours_reference(frame, &sample, anchor, 1);
    if (!reference)
        reference = neighbours_reference(frame, &sample, others, other_count);
    if (reference)
        return rs_source_assume(source, reference, "because that fits the other inputs", context);
    return frame->given ? rs_source_assume(source, frame->working, "from --crs", context) : RS_OK;
}

rs_status rs_frame_anchor(rs_frame *frame, rs_input *anchor, const rs_input *others,
                          size_t other_count, rs_context *context) {
    const char *role = rs_role_name(anchor->request.role);
    rs_sample data = {0}, edge = {0};
    const rs_source *unplaced = NULL;
    for (rs_source *source = anchor->sources; source < anchor->sources + anchor->count; source++) {
        RS_TRY(settle_source(frame, anchor, source, others, other_count, context));
        rs_sample own = sample_of(anchor, source);
        if (own.count > 0 && !source->reference)
            unplaced = source;
        if (own.count > 0 && !frame->native)
            frame->native = source->reference;
        rs_box within =
            rs_sample_drop_strays(&own, source->reference && OSRIsGeographic(source->reference));
        RS_TRY(add_moved(frame, source, own, &data, context));
        RS_TRY(add_moved(frame, source, outermost(anchor, source, within), &edge, context));
    }
    for (size_t i = 0; i < edge.count; i++)
        data.points[data.count < RS_SAMPLE_SIZE ? data.count++ : i] = edge.points[i];
    if (data.count == 0)
        return rs_fail(context, RS_ERROR_DATA, "%s: no row has usable %s. Export it again.",
                       anchor->label, anchor->request.role == RS_ROADS ? "lines" : "coordinates");
    if (unplaced && frame->native)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: has no CRS, and does not fit the other %s in %s.\n"
                       "  Give the file its CRS, or give all of them one with --%s-crs.",
                       unplaced->path, role, rs_reference_label(frame->native).text, role);
    if (frame->native)
        return rs_frame_choose(frame, &data, context);
    return rs_warn(
        context,
        "%s: has no CRS, so its coordinates are taken as metres. If they are not, give --%s-crs.",
        anchor->label, role);
}

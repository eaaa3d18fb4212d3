#include "input/crs/fit.h"

#include "input/crs/hint.h"
#include "input/crs/packings.h"
#include "input/crs/source_crs.h"
#include "input/crs/swapped_rows.h"
#include "input/crs/trial.h"

enum {
    TRIED_ROWS = 2000,
    MOST_TRIED_ROWS = 100000 ///< For a national file, of which few rows lie among one town's roads.
};

static rs_packing packing_of(const rs_source *source, size_t choice) {
    return source->choices.count > 0 ? source->choices.items[choice].packing : (rs_packing){0};
}

static bool says_degrees(const rs_source *source, size_t choice) {
    return source->choices.count > 0 &&
           (source->choices.items[choice].degrees || source->choices.items[choice].unordered);
}

/// The systems worth trying, the likeliest first.
static size_t list_readings(const rs_crs_trial *self, size_t choice, rs_crs_reading *readings) {
    const rs_source *source = self->source;
    rs_frame *frame = self->frame;
    size_t count = 0;
    rs_sample sample = rs_trial_sample(self, choice);
    if (self->published[choice] && frame->working && !source->reference)
        readings[count++] = (rs_crs_reading){.reference = self->published[choice]};
    size_t published = count;
    if (!source->reference == !frame->working)
        readings[count++] = (rs_crs_reading){.reference = source->reference};
    if ((count > published && !source->reference) || !rs_source_is_open(source, &sample))
        return count;
    if (!frame->working) {
        readings[count++] = (rs_crs_reading){.assumed = true};
        return count;
    }
    readings[count++] =
        (rs_crs_reading){.reference = rs_frame_degrees(frame),
                         .assumed = source->reference || !says_degrees(source, choice)};
    readings[count++] = (rs_crs_reading){.reference = frame->native, .assumed = true};
    if (frame->given)
        readings[count++] = (rs_crs_reading){.reference = frame->working, .assumed = true};
    return count;
}

/// A guess counts only when a good part of the points that it puts among the roads are on one. Not
/// most: a city's file of roads can lack whole districts. With only the main roads even fewer are,
/// but then those hug their line.
static bool is_credible(const rs_crs_reading *way) {
    if (way->swapped && 5 * way->near < way->valid)
        return false;
    bool hugs = way->near >= RS_TELLING_ROWS && 5 * way->on_line >= 3 * way->near;
    return !(way->assumed || way->swapped) || hugs ||
           (way->near > 0 && 4 * way->near >= way->inside);
}

/// `best` stays without a `choice` when nothing is credible.
static rs_status best_as_written(const rs_crs_trial *self, size_t choice, rs_crs_reading *best) {
    rs_crs_reading readings[5];
    size_t count = list_readings(self, choice, readings);
    *best = (rs_crs_reading){.choice = RS_NONE};
    for (size_t i = 0; i < 2 * count; i++) {
        rs_crs_reading way = readings[i % count];
        way.choice = choice;
        way.swapped = i >= count;
        way.packing = packing_of(self->source, choice);
        RS_TRY(rs_trial_evaluate(self, &way));
        if (way.valid == 0) {
            *best = (rs_crs_reading){
                .choice = choice, .reference = way.reference, .packing = way.packing};
            break;
        }
        if (is_credible(&way) && (best->choice == RS_NONE || way.near > 2 * best->near))
            *best = way;
        if (2 * best->near >= way.valid)
            break;
    }
    return RS_OK;
}

/// Tries a reading with its packing, and keeps it if it is credible and better.
static rs_status try_packed(const rs_crs_trial *self, rs_crs_reading way, rs_crs_reading *best) {
    rs_packing *packing = &self->source->choices.items[way.choice].packing, before = *packing;
    *packing = way.packing;
    rs_status status = rs_trial_evaluate(self, &way);
    *packing = before;
    if (rs_trial_stands_out(&way) && way.score > (best->choice == RS_NONE ? 0 : best->score))
        *best = way;
    return status;
}

/// Numbers that are nowhere as written may be packed degrees, or metres read as thousandths.
static rs_status best_as_packed(const rs_crs_trial *self, size_t choice, rs_crs_reading *best) {
    const rs_source *source = self->source;
    rs_frame *frame = self->frame;
    OGRSpatialReferenceH given = source->reference,
                         degrees = given ? given : rs_frame_degrees(frame);
    OGRSpatialReferenceH metres = given ? given : frame->native;
    if (metres && OSRIsProjected(metres))
        RS_TRY(try_packed(
            self,
            (rs_crs_reading){choice, metres, {RS_PACKED_SCALED, .digits = -3}, .assumed = !given},
            best));
    if (!degrees || !OSRIsGeographic(degrees))
        return RS_OK;
    rs_box area;
    RS_TRY(rs_frame_box_in(frame, degrees, &area, self->context));
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        self->points[count] = rs_point_as_read(source, choice, false, self->rows[i]);
        count += rs_point_is_stated(self->points[count]);
    }
    rs_packing packings[RS_MOST_PACKINGS];
    size_t listed =
        rs_list_packings(self->points, count, area, says_degrees(source, choice), packings);
    for (size_t i = 0; i < listed; i++)
        RS_TRY(try_packed(self, (rs_crs_reading){choice, degrees, .packing = packings[i]}, best));
    return RS_OK;
}

static rs_status best_of_choice(const rs_crs_trial *self, size_t choice, rs_crs_reading *best) {
    RS_TRY(best_as_written(self, choice, best));
    bool fits = best->choice != RS_NONE && 2 * best->near >= best->valid;
    if (fits || self->source->choices.count == 0 || !self->frame->working ||
        packing_of(self->source, choice).form != RS_PACKED_NOT)
        return RS_OK;
    rs_crs_reading packed = {.choice = RS_NONE};
    RS_TRY(best_as_packed(self, choice, &packed));
    // Where the point is lost, the few values that never had one fit as written too.
    if (packed.choice != RS_NONE && (best->choice == RS_NONE || packed.near > 2 * best->near))
        *best = packed;
    return RS_OK;
}

static rs_status take_published_systems(rs_crs_trial *self) {
    const rs_coordinate_choices *choices = &self->source->choices;
    for (size_t i = 0; i < choices->count; i++) {
        const rs_schema *schema = choices->items[i].schema;
        if (schema &&
            !(self->published[i] = rs_reference_parse(rs_shortest(schema->place.epsg).text)))
            return rs_fail(self->context, RS_ERROR_IO,
                           "%s: EPSG:%d cannot be loaded. Check that PROJ's database is installed.",
                           self->source->path, schema->place.epsg);
    }
    return RS_OK;
}

static rs_status take_points(rs_source *source, size_t choice, bool swapped, rs_context *context) {
    size_t count = source->fields.row_count;
    if (source->choices.count > 0) {
        source->chosen = source->choices.items[choice];
        source->packing = rs_packing_name(&source->chosen.packing);
        source->points = RS_NEW(&source->pool, rs_xy, count);
    }
    if (source->pool.failed)
        return rs_fail_memory(context);
    for (size_t row = 0; row < count; row++)
        source->points[row] = rs_point_as_read(source, choice, swapped, row);
    source->swapped = swapped;
    const rs_schema *schema = source->chosen.schema;
    if (source->packing && !(schema && schema->place.packing.form == source->chosen.packing.form))
        RS_TRY(rs_warn(context, "%s: its coordinates were read as %s, because that fits the roads.",
                       source->path, source->packing));
    if (!swapped || source->chosen.unordered)
        return RS_OK;
    return rs_warn(context,
                   "%s: its two coordinates are swapped, and were read the other way round.",
                   source->path);
}

/// Whether two readings put most rows in the same place, as degrees and metres of one point do.
static rs_status agree(const rs_crs_trial *self, const rs_crs_reading *a, const rs_crs_reading *b,
                       bool *same) {
    rs_xy points[2][RS_SAMPLE_SIZE];
    size_t count = self->count < RS_SAMPLE_SIZE ? self->count : RS_SAMPLE_SIZE, apart = 0;
    for (size_t side = 0; side < 2; side++) {
        const rs_crs_reading *way = side ? b : a;
        for (size_t i = 0; i < count; i++)
            points[side][i] =
                rs_point_as_read(self->source, way->choice, way->swapped, self->rows[i]);
        RS_TRY(rs_frame_transform(self->frame, way->reference, self->frame->working, points[side],
                                  count, self->context));
    }
    for (size_t i = 0; i < count; i++)
        apart += rs_xy_distance(points[0][i], points[1][i]) > self->frame->reach;
    *same = 4 * apart <= count;
    return RS_OK;
}

static rs_status warn_of_rival(const rs_crs_trial *self, const rs_crs_reading *best,
                               const rs_crs_reading *rival) {
    bool same = true;
    if (rival->near > 0 && rival->score >= 0.9 * best->score)
        RS_TRY(agree(self, best, rival, &same));
    if (same)
        return RS_OK;
    const rs_source *source = self->source;
    const rs_column *columns = source->fields.columns;
    const rs_coordinate_columns *items = source->choices.items;
    return rs_warn(self->context,
                   "%s: \"%s\" and \"%s\" were used, but \"%s\" and \"%s\" also lie on the roads, "
                   "elsewhere. Choose with --x-field and --y-field.",
                   source->path, columns[items[best->choice].x].name,
                   columns[items[best->choice].y].name, columns[items[rival->choice].x].name,
                   columns[items[rival->choice].y].name);
}

static rs_status best_of_all(const rs_crs_trial *self, rs_crs_reading *best,
                             rs_crs_reading *rival) {
    *best = *rival = (rs_crs_reading){.choice = RS_NONE};
    for (size_t choice = 0; choice == 0 || choice < self->source->choices.count; choice++) {
        rs_crs_reading way;
        RS_TRY(best_of_choice(self, choice, &way));
        if (way.choice == RS_NONE || (way.valid == 0 && self->count > 0))
            continue;
        if (best->choice == RS_NONE || way.score > 1.02 * best->score)
            *rival = *best, *best = way;
        else if (way.score > rival->score)
            *rival = way;
    }
    return RS_OK;
}

rs_status rs_fit_to_roads(rs_input *input, rs_source *source, rs_frame *frame,
                          rs_context *context) {
    RS_SCOPED(rs_trial_free)
    rs_crs_trial self = {.input = input, .source = source, .frame = frame, .context = context};
    rs_crs_reading best, rival;
    RS_TRY(take_published_systems(&self));
    RS_TRY(rs_trial_start(&self, TRIED_ROWS));
    RS_TRY(best_of_all(&self, &best, &rival));
    bool stated =
        best.choice != RS_NONE && !best.assumed && best.inside > 0 && source->choices.count < 2;
    if (best.near < RS_TELLING_ROWS && !stated && source->fields.row_count > TRIED_ROWS) {
        RS_TRY(rs_trial_start(&self, MOST_TRIED_ROWS));
        RS_TRY(best_of_all(&self, &best, &rival));
    }
    if (best.choice == RS_NONE)
        return rs_fail_with_hint(&self);
    if (rival.choice < source->choices.count)
        source->choices.items[rival.choice].packing = rival.packing;
    if (best.choice < source->choices.count)
        source->choices.items[best.choice].packing = best.packing;
    RS_TRY(warn_of_rival(&self, &best, &rival));
    if (best.assumed)
        RS_TRY(rs_source_assume(source, best.reference, "because that fits the roads", context));
    else
        rs_source_set_reference(source, best.reference);
    RS_TRY(take_points(source, best.choice, best.swapped, context));
    return rs_mend_swapped_rows(source, frame, context);
}

rs_status rs_fit_alone(rs_input *input, rs_source *source, rs_context *context) {
    RS_SCOPED(rs_trial_free)
    rs_crs_trial self = {.input = input, .source = source, .context = context};
    RS_TRY(take_published_systems(&self));
    RS_TRY(rs_trial_start(&self, TRIED_ROWS));
    size_t choice = 0;
    rs_sample sample = rs_trial_sample(&self, 0);
    for (size_t other = 1; other < source->choices.count; other++) {
        rs_sample fuller = rs_trial_sample(&self, other);
        bool suits = !source->reference ||
                     OSRIsGeographic(source->reference) == rs_sample_could_be_degrees(&fuller);
        bool misfits = source->reference &&
                       OSRIsGeographic(source->reference) != rs_sample_could_be_degrees(&sample);
        if (suits && (misfits || fuller.count > 2 * sample.count))
            choice = other, sample = fuller;
    }
    bool as_written = rs_sample_could_be_degrees(&sample);
    for (size_t i = 0; i < sample.count; i++)
        sample.points[i] = (rs_xy){sample.points[i].y, sample.points[i].x};
    bool as_swapped = !as_written && rs_sample_could_be_degrees(&sample);
    if (!source->reference && says_degrees(source, choice) && (as_written || as_swapped))
        source->reference = rs_reference_parse("EPSG:4326");
    if (!source->reference && self.published[choice] && OSRIsProjected(self.published[choice]))
        rs_source_set_reference(source, self.published[choice]);
    bool degrees = source->reference && OSRIsGeographic(source->reference);
    return take_points(source, choice, degrees && as_swapped, context);
}

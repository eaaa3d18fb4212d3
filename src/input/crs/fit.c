#include "input/crs/fit.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/sort.h"
#include "input/crs/packings.h"
#include "input/crs/registry.h"
#include "input/crs/swapped_rows.h"

enum {
    TRIED_ROWS = 2000,
    MOST_TRIED_ROWS =
        100000, ///< For a national file, of which few rows lie among one town's roads.
    TELLING_ROWS = 20
};

/// One way to read the coordinates, and how the tried rows fare under it.
typedef struct {
    size_t choice;
    OGRSpatialReferenceH reference;
    rs_packing packing;
    bool swapped;
    bool assumed; ///< Neither the file nor an option gives this CRS.
    size_t valid, inside, near;
    size_t on_line; ///< Within a fifth of the reach, as a fifth of the near ones are by chance.
    double score;   ///< Like `near`, with less for a point that is farther from its road.
} reading;

typedef struct {
    rs_pool pool;
    const rs_input *input;
    rs_source *source;
    rs_frame *frame;
    rs_context *context;
    size_t *rows, count; ///< The tried rows.
    rs_xy *points;
    double *xs, *distances2;
    OGRSpatialReferenceH published[RS_MOST_CHOICES]; ///< By a schema.
} trial;

static void trial_free(trial *self) {
    for (size_t i = 0; i < RS_COUNT(self->published); i++)
        rs_reference_free(&self->published[i]);
    rs_pool_free(&self->pool);
}

static rs_xy point_at(const rs_source *source, size_t choice, bool swapped, size_t row) {
    rs_xy point = source->choices.count == 0
                      ? source->points[row]
                      : rs_coordinates_read(&source->fields, &source->choices.items[choice], row);
    return swapped ? (rs_xy){point.y, point.x} : point;
}

static rs_packing packing_of(const rs_source *source, size_t choice) {
    return source->choices.count > 0 ? source->choices.items[choice].packing : (rs_packing){0};
}

static bool is_stated(rs_xy point) {
    return rs_xy_finite(point) && (point.x != 0 || point.y != 0);
}

static int compare_points(const void *a, const void *b) {
    return rs_xy_before(*(const rs_xy *)b, *(const rs_xy *)a) -
           rs_xy_before(*(const rs_xy *)a, *(const rs_xy *)b);
}

/// Each point's squared distance to the nearest road within reach. The roads have no index yet,
/// so each looks up the few points in its strip.
static void measure_distances(const trial *self, size_t count) {
    const rs_lines *roads = self->frame->roads;
    qsort(self->points, count, sizeof *self->points, compare_points);
    for (size_t i = 0; i < count; i++)
        self->xs[i] = self->points[i].x, self->distances2[i] = INFINITY;
    for (size_t line = 0; count > 0 && line < roads->count; line++) {
        const rs_xy *first = roads->points + roads->items[line].first;
        size_t length = roads->items[line].count;
        rs_box box = rs_box_widen(rs_box_of(first, length), self->frame->reach);
        size_t i = rs_find_last_at_most(self->xs, count, box.low.x - 1e-6);
        for (; i < count && self->xs[i] <= box.high.x; i++) {
            rs_xy point = self->points[i];
            for (const rs_xy *at = first; rs_box_holds(box, point) && at + 1 < first + length;
                 at++) {
                rs_xy nearest = rs_xy_between(at[0], at[1], rs_xy_project(at[0], at[1], point));
                self->distances2[i] = rs_min(self->distances2[i], rs_xy_distance2(nearest, point));
            }
        }
    }
}

static rs_status evaluate(const trial *self, reading *way) {
    rs_frame *frame = self->frame;
    for (size_t i = 0; i < self->count; i++) {
        self->points[way->valid] = point_at(self->source, way->choice, way->swapped, self->rows[i]);
        way->valid += is_stated(self->points[way->valid]);
    }
    RS_TRY(rs_frame_transform(frame, way->reference, frame->working, self->points, way->valid,
                              self->context));
    rs_box box = rs_box_widen(frame->box, frame->reach);
    for (size_t i = 0; i < way->valid; i++)
        if (rs_box_holds(box, self->points[i]))
            self->points[way->inside++] = self->points[i];
    measure_distances(self, way->inside);
    for (size_t i = 0; i < way->inside; i++) {
        double share = sqrt(self->distances2[i]) / frame->reach;
        way->near += share <= 1;
        way->on_line += share <= 0.2;
        way->score += share <= 1 ? 1 - share / 2 : 0;
    }
    return RS_OK;
}

static bool says_degrees(const rs_source *source, size_t choice) {
    return source->choices.count > 0 &&
           (source->choices.items[choice].degrees || source->choices.items[choice].unordered);
}

static rs_sample sample_of(const trial *self, size_t choice) {
    rs_sample sample = {0};
    for (size_t i = 0; i < self->count; i++) {
        rs_xy point = point_at(self->source, choice, false, self->rows[i]);
        rs_sample_add(&sample, &point, is_stated(point));
    }
    return sample;
}

/// The systems worth trying, the likeliest first.
static size_t list_readings(const trial *self, size_t choice, reading *readings) {
    const rs_source *source = self->source;
    rs_frame *frame = self->frame;
    size_t count = 0;
    rs_sample sample = sample_of(self, choice);
    if (self->published[choice] && frame->working && !source->reference)
        readings[count++] = (reading){.reference = self->published[choice]};
    size_t published = count;
    if (!source->reference == !frame->working)
        readings[count++] = (reading){.reference = source->reference};
    if ((count > published && !source->reference) || !rs_source_is_open(source, &sample))
        return count;
    if (!frame->working) {
        readings[count++] = (reading){.assumed = true};
        return count;
    }
    readings[count++] = (reading){.reference = rs_frame_degrees(frame),
                                  .assumed = source->reference || !says_degrees(source, choice)};
    readings[count++] = (reading){.reference = frame->native, .assumed = true};
    if (frame->given)
        readings[count++] = (reading){.reference = frame->working, .assumed = true};
    return count;
}

/// A guess counts only when a good part of the points that it puts among the roads are on one. Not
/// most: a city's file of roads can lack whole districts. With only the main roads even fewer are,
/// but then those hug their line.
static bool is_credible(const reading *way) {
    if (way->swapped && 5 * way->near < way->valid)
        return false;
    bool hugs = way->near >= TELLING_ROWS && 5 * way->on_line >= 3 * way->near;
    return !(way->assumed || way->swapped) || hugs ||
           (way->near > 0 && 4 * way->near >= way->inside);
}

/// `best` stays without a `choice` when nothing is credible.
static rs_status best_as_written(const trial *self, size_t choice, reading *best) {
    reading readings[5];
    size_t count = list_readings(self, choice, readings);
    *best = (reading){.choice = RS_NONE};
    for (size_t i = 0; i < 2 * count; i++) {
        reading way = readings[i % count];
        way.choice = choice;
        way.swapped = i >= count;
        way.packing = packing_of(self->source, choice);
        RS_TRY(evaluate(self, &way));
        if (way.valid == 0) {
            *best = (reading){.choice = choice, .reference = way.reference, .packing = way.packing};
            break;
        }
        if (is_credible(&way) && (best->choice == RS_NONE || way.near > 2 * best->near))
            *best = way;
        if (2 * best->near >= way.valid)
            break;
    }
    return RS_OK;
}

/// Among many guesses one may be lucky, so it must put half of its points on a road.
static bool stands_out(const reading *way) {
    return way->near > 0 && 2 * way->near >= way->inside &&
           (way->near >= TELLING_ROWS || 2 * way->near >= way->valid);
}

/// Tries a reading with its packing, and keeps it if it is credible and better.
static rs_status try_packed(const trial *self, reading way, reading *best) {
    rs_packing *packing = &self->source->choices.items[way.choice].packing, before = *packing;
    *packing = way.packing;
    rs_status status = evaluate(self, &way);
    *packing = before;
    if (stands_out(&way) && way.score > (best->choice == RS_NONE ? 0 : best->score))
        *best = way;
    return status;
}

/// Numbers that are nowhere as written may be packed degrees, or metres read as thousandths.
static rs_status best_as_packed(const trial *self, size_t choice, reading *best) {
    const rs_source *source = self->source;
    rs_frame *frame = self->frame;
    OGRSpatialReferenceH given = source->reference,
                         degrees = given ? given : rs_frame_degrees(frame);
    OGRSpatialReferenceH metres = given ? given : frame->native;
    if (metres && OSRIsProjected(metres))
        RS_TRY(try_packed(
            self, (reading){choice, metres, {RS_PACKED_SCALED, .digits = -3}, .assumed = !given},
            best));
    if (!degrees || !OSRIsGeographic(degrees))
        return RS_OK;
    rs_box area;
    RS_TRY(rs_frame_box_in(frame, degrees, &area, self->context));
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        self->points[count] = point_at(source, choice, false, self->rows[i]);
        count += is_stated(self->points[count]);
    }
    rs_packing packings[RS_MOST_PACKINGS];
    size_t listed =
        rs_list_packings(self->points, count, area, says_degrees(source, choice), packings);
    for (size_t i = 0; i < listed; i++)
        RS_TRY(try_packed(self, (reading){choice, degrees, .packing = packings[i]}, best));
    return RS_OK;
}

static rs_status best_of_choice(const trial *self, size_t choice, reading *best) {
    RS_TRY(best_as_written(self, choice, best));
    bool fits = best->choice != RS_NONE && 2 * best->near >= best->valid;
    if (fits || self->source->choices.count == 0 || !self->frame->working ||
        packing_of(self->source, choice).form != RS_PACKED_NOT)
        return RS_OK;
    reading packed = {.choice = RS_NONE};
    RS_TRY(best_as_packed(self, choice, &packed));
    // Where the point is lost, the few values that never had one fit as written too.
    if (packed.choice != RS_NONE && (best->choice == RS_NONE || packed.near > 2 * best->near))
        *best = packed;
    return RS_OK;
}

static rs_status take_published_systems(trial *self) {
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

static rs_status start_trial(trial *self, size_t most) {
    const rs_source *source = self->source;
    rs_pool *pool = &self->pool;
    self->count = 0;
    self->rows = RS_NEW(pool, size_t, most);
    self->points = RS_NEW(pool, rs_xy, most);
    self->xs = RS_NEW(pool, double, most);
    self->distances2 = RS_NEW(pool, double, most);
    if (pool->failed)
        return rs_fail_memory(self->context);
    // From each stretch of the file, the first row that has coordinates.
    size_t rows = source->fields.row_count, step = rows / most + 1;
    for (size_t row = 0; row < rows; row++) {
        bool stated = false;
        for (size_t choice = 0; !stated && (choice == 0 || choice < source->choices.count);
             choice++)
            stated = is_stated(point_at(source, choice, false, row));
        if (stated && rs_input_keeps(self->input, source->first_row + row)) {
            self->rows[self->count++] = row;
            row += step - 1 - row % step;
        }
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
        source->points[row] = point_at(source, choice, swapped, row);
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

static void set_reference(rs_source *source, OGRSpatialReferenceH reference) {
    if (reference)
        OSRReference(reference);
    rs_reference_free(&source->reference);
    source->reference = reference;
}

bool rs_source_is_open(const rs_source *source, const rs_sample *sample) {
    return !source->reference ||
           (!source->reference_given &&
            (bool)OSRIsGeographic(source->reference) != rs_sample_could_be_degrees(sample));
}

rs_status rs_source_assume(rs_source *source, OGRSpatialReferenceH reference, const char *reason,
                           rs_context *context) {
    rs_phrase stated = rs_reference_label(source->reference);
    bool wrong = source->reference != NULL;
    set_reference(source, reference);
    return rs_warn(context, "%s: %s%s, and was read as %s %s. Give --%s-crs to be sure.",
                   source->path, wrong ? "cannot be in its stated " : "has ", stated.text,
                   reference ? rs_reference_label(reference).text : "plain metres", reason,
                   rs_role_name(source->role));
}

rs_status rs_fail_apart(const rs_source *source, rs_box own, rs_frame *frame, rs_context *context) {
    // The other extent is shown in this source's coordinates where that can be done.
    OGRSpatialReferenceH shown =
        source->reference && frame->working ? source->reference : frame->native;
    rs_box box = frame->box;
    rs_xy corners[] = {box.low, box.high, {box.low.x, box.high.y}, {box.high.x, box.low.y}};
    RS_TRY(rs_frame_transform(frame, frame->working, shown, corners, 4, context));
    if (rs_xy_finite(corners[0]) && rs_xy_finite(corners[1]) && rs_xy_finite(corners[2]) &&
        rs_xy_finite(corners[3]))
        box = rs_box_of(corners, 4);
    else
        shown = frame->working;
    const char *role = rs_role_name(source->role), *others = frame->roads ? "roads" : "accidents";
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: the %s and the %s do not overlap.\n  The %s span %s (%s).\n"
                   "  The %s span %s (%s).\n"
                   "  Check that they are of one place, or give the right CRS with --%s-crs.",
                   source->path, role, others, role, rs_box_label(own).text,
                   rs_reference_label(source->reference).text, others, rs_box_label(box).text,
                   rs_reference_label(shown).text, frame->working ? role : others);
}

/// The best score of any pair of coordinates in this system, or 0. `extents` are the pairs'.
static rs_status score_system(const trial *self, OGRSpatialReferenceH system, const rs_box *extents,
                              double *score) {
    const rs_frame *frame = self->frame;
    rs_xy centre =
        rs_point_moved(rs_xy_between(frame->box.low, frame->box.high, 0.5), frame->working, system);
    double radius =
        rs_xy_distance(frame->box.low, frame->box.high) / OSRGetLinearUnits(system, NULL);
    *score = 0;
    for (size_t i = 0; i < 2 || i < 2 * self->source->choices.count; i++) {
        reading way = {.choice = i / 2, .reference = system, .swapped = i % 2};
        if (!rs_box_holds(rs_box_widen(extents[way.choice], radius),
                          way.swapped ? (rs_xy){centre.y, centre.x} : centre))
            continue;
        RS_TRY(evaluate(self, &way));
        *score = stands_out(&way) ? rs_max(*score, way.score) : *score;
    }
    return RS_OK;
}

/// A table in a national grid seldom names it. The message does, but the user must confirm it:
/// systems that differ only in datum may fit about as well.
static rs_status fail_with_hint(const trial *self) {
    const double plainly_better = 1.02; // Of near equals, the registry's first is the usual one.
    const rs_source *source = self->source;
    rs_frame *frame = self->frame;
    rs_sample sample = sample_of(self, 0);
    rs_box shown = rs_sample_box(&sample, 0.02), extents[RS_MOST_CHOICES];
    if (source->reference || !frame->working || rs_sample_could_be_degrees(&sample))
        return rs_fail_apart(source, shown, frame, self->context);
    for (size_t choice = 0; choice == 0 || choice < source->choices.count; choice++) {
        sample = sample_of(self, choice);
        extents[choice] = rs_sample_box(&sample, 0);
    }
    rs_xy centre = rs_xy_between(frame->box.low, frame->box.high, 0.5);
    RS_SCOPED(rs_registry_free)
    rs_registry systems =
        rs_registry_at(rs_point_moved(centre, frame->working, rs_frame_degrees(frame)), false);
    rs_phrase code = {""}, name = {""};
    for (double best = 0, score = 0; rs_registry_next(&systems);) {
        RS_TRY(rs_check_cancelled(self->context));
        RS_TRY(score_system(self, systems.reference, extents, &score));
        if (score <= plainly_better * best)
            continue;
        best = score;
        code = rs_reference_label(systems.reference);
        (void)snprintf(name.text, sizeof name.text, "%s", OSRGetName(systems.reference));
    }
    rs_status status = rs_fail_apart(source, shown, frame, self->context);
    if (status != RS_ERROR_DATA || !*code.text)
        return status;
    return rs_fail(self->context, status,
                   "%s\n  They fit the roads in %s. If that is their system, give --%s-crs %s.",
                   self->context->error, name.text, rs_role_name(source->role), code.text);
}

/// Whether two readings put most rows in the same place, as degrees and metres of one point do.
static rs_status agree(const trial *self, const reading *a, const reading *b, bool *same) {
    rs_xy points[2][RS_SAMPLE_SIZE];
    size_t count = self->count < RS_SAMPLE_SIZE ? self->count : RS_SAMPLE_SIZE, apart = 0;
    for (size_t side = 0; side < 2; side++) {
        const reading *way = side ? b : a;
        for (size_t i = 0; i < count; i++)
            points[side][i] = point_at(self->source, way->choice, way->swapped, self->rows[i]);
        RS_TRY(rs_frame_transform(self->frame, way->reference, self->frame->working, points[side],
                                  count, self->context));
    }
    for (size_t i = 0; i < count; i++)
        apart += rs_xy_distance(points[0][i], points[1][i]) > self->frame->reach;
    *same = 4 * apart <= count;
    return RS_OK;
}

static rs_status warn_of_rival(const trial *self, const reading *best, const reading *rival) {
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

static rs_status best_of_all(const trial *self, reading *best, reading *rival) {
    *best = *rival = (reading){.choice = RS_NONE};
    for (size_t choice = 0; choice == 0 || choice < self->source->choices.count; choice++) {
        reading way;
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
    RS_SCOPED(trial_free)
    trial self = {.input = input, .source = source, .frame = frame, .context = context};
    reading best, rival;
    RS_TRY(take_published_systems(&self));
    RS_TRY(start_trial(&self, TRIED_ROWS));
    RS_TRY(best_of_all(&self, &best, &rival));
    bool stated =
        best.choice != RS_NONE && !best.assumed && best.inside > 0 && source->choices.count < 2;
    if (best.near < TELLING_ROWS && !stated && source->fields.row_count > TRIED_ROWS) {
        RS_TRY(start_trial(&self, MOST_TRIED_ROWS));
        RS_TRY(best_of_all(&self, &best, &rival));
    }
    if (best.choice == RS_NONE)
        return fail_with_hint(&self);
    if (rival.choice < source->choices.count)
        source->choices.items[rival.choice].packing = rival.packing;
    if (best.choice < source->choices.count)
        source->choices.items[best.choice].packing = best.packing;
    RS_TRY(warn_of_rival(&self, &best, &rival));
    if (best.assumed)
        RS_TRY(rs_source_assume(source, best.reference, "because that fits the roads", context));
    else
        set_reference(source, best.reference);
    RS_TRY(take_points(source, best.choice, best.swapped, context));
    return rs_mend_swapped_rows(source, frame, context);
}

rs_status rs_fit_alone(rs_input *input, rs_source *source, rs_context *context) {
    RS_SCOPED(trial_free) trial self = {.input = input, .source = source, .context = context};
    RS_TRY(take_published_systems(&self));
    RS_TRY(start_trial(&self, TRIED_ROWS));
    size_t choice = 0;
    rs_sample sample = sample_of(&self, 0);
    for (size_t other = 1; other < source->choices.count; other++) {
        rs_sample fuller = sample_of(&self, other);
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
        set_reference(source, self.published[choice]);
    bool degrees = source->reference && OSRIsGeographic(source->reference);
    return take_points(source, choice, degrees && as_swapped, context);
}

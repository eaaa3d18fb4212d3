// A place's mark is ln(1 + accidents). Most traits are the log of a ratio, (marks + a) / (usual +
// a), over some set of other places, where `usual` is what the mean rate gives their length:
//
//   along    the place's street, weighted by exp(-distance / scale)
//   class    all roads of its name, or of its class by a field
//   around   any road nearby; this one is ln(a + marks), as the length of road there is unknown
//
// The others are logs of lengths, since long streets and long blocks carry more traffic.
#include "risk/traits.h"

#include "base/invariant.h"

// Metres. Each pair is a near and a far smoother; the fit decides what each is worth.
static const double along_scales[RS_SMOOTHER_SCALES] = {200, 1500};
static const double around_scales[RS_SMOOTHER_SCALES] = {30, 200};
// The `a` of each ratio, in marks. It pulls a set with few accidents towards the usual.
static const float along_prior = 1;
static const double class_prior = 2, around_prior = 0.2;
// Metres added before a logarithm, so that slivers do not stand out: to a street, a block, all road
// of one name, and a junction.
static const double street_offset = 20, block_offset = 5, name_offset = 100, junction_offset = 1;

enum {
    MOST_ROAD_TRAITS = 3 + RS_SMOOTHER_SCALES + RS_MOST_CLASSINGS
};
_Static_assert(2 * MOST_ROAD_TRAITS + 3 + RS_SMOOTHER_SCALES <= RS_MOST_TRAITS,
               "a junction's traits must fit");

static float log_of(double value) {
    return logf((float)value);
}

/// Returns the marks per metre of each kind of cell in `rates`, and of all road.
static double mark_places(rs_traits *traits, double rates[RS_CELL_KINDS]) {
    const rs_cells *cells = traits->streets->cells;
    double marks[RS_CELL_KINDS] = {0}, lengths[RS_CELL_KINDS] = {0}, total = 0;
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        lengths[cells->kinds[c]] += rs_cell_length(cells, c);
        if (cells->accidents[c]) {
            traits->marks[c] = log_of(1.0 + cells->accidents[c]);
            marks[cells->kinds[c]] += (double)traits->marks[c];
        }
    }
    for (int kind = 0; kind < RS_CELL_KINDS; kind++) {
        rates[kind] = lengths[kind] > 0 ? marks[kind] / lengths[kind] : 0;
        total += marks[kind];
    }
    return total / cells->graph->length;
}

static void total_classes(rs_traits *traits, size_t classing, const double rates[RS_CELL_KINDS]) {
    const rs_cells *cells = traits->streets->cells;
    const uint32_t *of_row = traits->classings->items[classing].of_row;
    for (uint32_t c = 0; c < cells->spans.count; c++) {
        uint32_t group = of_row[cells->spans.items[c].row];
        if (group == RS_NONE)
            continue;
        rs_class_total *total = &traits->totals[classing][group];
        total->marks += rs_cell_mark(cells, c);
        total->usual += rates[cells->kinds[c]] * rs_cell_length(cells, c);
        total->length += rs_cell_length(cells, c);
    }
}

static void fill_vicinity(rs_traits *traits, size_t scale) {
    const rs_cells *cells = traits->streets->cells;
    for (uint32_t c = 0; c < cells->spans.count; c++)
        if (cells->accidents[c])
            rs_vicinity_add(&traits->around[scale], rs_place_point(cells, c),
                            (double)traits->marks[c]);
}

static void smooth_along(rs_traits *traits, size_t scale, double rate, float *lengths,
                         int threads) {
    float *along = traits->along[scale];
    rs_streets_smooth(traits->streets, traits->marks, along_scales[scale], along, lengths, threads);
#pragma omp parallel for num_threads(threads) schedule(static)
    for (size_t c = 0; c < traits->streets->cells->spans.count; c++) {
        along[c] = logf((along[c] + along_prior) / ((float)rate * lengths[c] + along_prior));
        lengths[c] = 0;
    }
}

rs_status rs_traits_gather(const rs_streets *streets, const rs_classings *classings,
                           rs_traits *traits, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = streets->cells;
    size_t count = cells->spans.count, marked = 0;
    for (size_t c = 0; c < count; c++)
        marked += cells->accidents[c] > 0;
    *traits = (rs_traits){.streets = streets, .classings = classings};
    float *lengths = RS_NEW(&scratch, float, count);
    traits->marks = RS_NEW(&traits->pool, float, count);
    for (size_t s = 0; s < RS_SMOOTHER_SCALES; s++) {
        traits->along[s] = RS_NEW(&traits->pool, float, count);
        traits->around[s] = rs_vicinity_new(around_scales[s], marked, &traits->pool);
    }
    for (size_t k = 0; k < classings->count; k++)
        traits->totals[k] = RS_NEW(&traits->pool, rs_class_total, classings->items[k].count);
    if (!lengths || traits->pool.failed)
        return rs_fail_memory(context);

    double rates[RS_CELL_KINDS], rate = mark_places(traits, rates);
    for (size_t s = 0; s < RS_SMOOTHER_SCALES; s++)
        smooth_along(traits, s, rate, lengths, context->threads);
#pragma omp parallel for num_threads(context->threads) schedule(dynamic)
    for (size_t task = 0; task < classings->count + RS_SMOOTHER_SCALES; task++) {
        if (task < classings->count)
            total_classes(traits, task, rates);
        else
            fill_vicinity(traits, task - classings->count);
    }
    return RS_OK;
}

void rs_traits_free(rs_traits *traits) {
    rs_pool_free(&traits->pool);
    *traits = (rs_traits){0};
}

/// The log of the relative rate of the cell's class, without the cell's own place.
static float class_trait(const rs_traits *traits, size_t classing, uint32_t cell) {
    const rs_cells *cells = traits->streets->cells;
    const uint32_t *of_row = traits->classings->items[classing].of_row;
    uint32_t group = of_row[cells->spans.items[cell].row];
    if (group == RS_NONE)
        return 0;
    double own = rs_cell_mark(cells, cell);
    if (own > 0 && cells->kinds[cell] == RS_CELL_JUNCTION) {
        rs_arms arms = rs_cell_arms(cells, cell);
        uint32_t alike = 0;
        for (uint32_t a = 0; a < arms.count; a++)
            alike += of_row[cells->spans.items[rs_arc_cell(cells, &arms.arcs[a])].row] == group;
        own *= alike;
    }
    const rs_class_total *total = &traits->totals[classing][group];
    return log_of((total->marks - own + class_prior) / (total->usual + class_prior));
}

static size_t road_traits(const rs_traits *traits, uint32_t cell, float *values) {
    const rs_streets *streets = traits->streets;
    const rs_piece *span = &streets->cells->spans.items[cell];
    uint32_t name = traits->classings->items[0].of_row[span->row];
    size_t count = 0;
    values[count++] = log_of(street_offset + streets->lengths[streets->of_edge[span->edge]]);
    values[count++] = log_of(block_offset + streets->cells->graph->edges[span->edge].length);
    values[count++] = log_of(name_offset + (name == RS_NONE ? 0 : traits->totals[0][name].length));
    for (size_t s = 0; s < RS_SMOOTHER_SCALES; s++)
        values[count++] = traits->along[s][cell];
    for (size_t k = 0; k < traits->classings->count; k++)
        values[count++] = class_trait(traits, k, cell);
    return count;
}

/// Each trait of a road twice: its highest value on any arm, and its highest on another street.
static size_t crossing_traits(const rs_traits *traits, rs_arms arms, float *values) {
    const rs_streets *streets = traits->streets;
    uint32_t leaders[MOST_ROAD_TRAITS] = {0};
    float major[MOST_ROAD_TRAITS] = {0}, minor[MOST_ROAD_TRAITS] = {0}, arm[MOST_ROAD_TRAITS];
    size_t count = 0;
    for (uint32_t a = 0; a < arms.count; a++) {
        uint32_t street = streets->of_edge[arms.arcs[a].edge];
        count = road_traits(traits, rs_arc_cell(streets->cells, &arms.arcs[a]), arm);
        for (size_t t = 0; t < count; t++) {
            if (a == 0 || arm[t] > major[t]) {
                if (a == 0 || street != leaders[t])
                    minor[t] = a == 0 ? -INFINITY : major[t];
                major[t] = arm[t];
                leaders[t] = street;
            } else if (street != leaders[t] && arm[t] > minor[t]) {
                minor[t] = arm[t];
            }
        }
    }
    for (size_t t = 0; t < count; t++) {
        values[2 * t] = major[t];
        values[2 * t + 1] = isinf(minor[t]) ? major[t] : minor[t];
    }
    return 2 * count;
}

static size_t junction_traits(const rs_traits *traits, uint32_t place, float *values) {
    const rs_cells *cells = traits->streets->cells;
    rs_arms arms = rs_cell_arms(cells, place);
    size_t count = crossing_traits(traits, arms, values);
    float approaches = 0;
    for (uint32_t a = 0; a < arms.count; a++) {
        uint32_t approach = rs_arc_approach(cells, &arms.arcs[a]);
        approaches += approach == RS_NONE ? 0 : traits->marks[approach];
    }
    values[count++] = approaches;
    values[count++] = arms.count > 3;
    values[count++] = log_of(junction_offset + rs_place_length(cells, place));
    return count;
}

static size_t link_traits(const rs_traits *traits, uint32_t cell, float *values) {
    const rs_cells *cells = traits->streets->cells;
    size_t count = road_traits(traits, cell, values);
    bool approach = cells->kinds[cell] == RS_CELL_APPROACH;
    values[count++] = approach;
    values[count++] = approach ? traits->marks[rs_cell_junction(cells, cell)] : 0;
    return count;
}

size_t rs_traits_of(const rs_traits *traits, uint32_t place, float values[RS_MOST_TRAITS]) {
    const rs_cells *cells = traits->streets->cells;
    size_t count = cells->kinds[place] == RS_CELL_JUNCTION ? junction_traits(traits, place, values)
                                                           : link_traits(traits, place, values);
    rs_xy point = rs_place_point(cells, place);
    for (size_t s = 0; s < RS_SMOOTHER_SCALES; s++)
        values[count++] = log_of(around_prior + rs_vicinity_sum(&traits->around[s], point,
                                                                (double)traits->marks[place]));
    RS_ASSERT(count <= RS_MOST_TRAITS);
    return count;
}

#include "stats/classify.h"

#include "base/sort.h"
#include "stats/changepoint.h"
#include "stats/uniformity.h"

// Zones are taken in batches of about this many accidents, since each accident needs 16 bytes for
// each K. A batch has some work to do for the whole pattern, so it is no smaller.
enum {
    BATCH_ACCIDENTS = 1 << 16
};

// One pass, over the accidents still in play. Its arrays are in order of zone.
typedef struct {
    const rs_classifier *classifier;
    rs_classes *classes;
    rs_pool scratch;
    uint32_t number;
    rs_groups by_zone;
    rs_pattern pattern;
    double *positions;
    rs_neighbour_rule rule;
    size_t first_zone, end_zone; // The batch in hand.
    rs_volumes volumes;
    rs_mixture *fits; // Per zone and K.
} pass;

static void pass_free(pass *p) {
    rs_pool_free(&p->scratch);
}

static size_t zone_size(const pass *p, size_t zone) {
    return p->by_zone.first[zone + 1] - p->by_zone.first[zone];
}

static size_t k_count(const pass *p) {
    return p->rule.last_k - p->rule.first_k + 1;
}

static bool gather(pass *p) {
    const rs_pattern *all = &p->classifier->pattern;
    size_t zone_count = p->classifier->zone_count;
    uint32_t *zones = RS_NEW(&p->scratch, uint32_t, all->count);
    for (size_t i = 0; zones && i < all->count; i++)
        zones[i] = p->number == 1 || p->classes->labels[i].feature ? all->zones[i] : RS_NONE;
    if (!zones || !rs_group(zones, all->count, zone_count, &p->scratch, &p->by_zone))
        return false;

    size_t count = p->by_zone.first[zone_count];
    bool on_network = p->classifier->graph != NULL;
    rs_location *locations = RS_NEW(&p->scratch, rs_location, on_network ? count : 0);
    rs_xy *points = RS_NEW(&p->scratch, rs_xy, on_network ? 0 : count);
    p->positions = RS_NEW(&p->scratch, double, count);
    p->fits = RS_NEW(&p->scratch, rs_mixture, zone_count * k_count(p));
    if (p->scratch.failed)
        return false;
    for (size_t i = 0; i < count; i++) {
        uint32_t accident = p->by_zone.members[i];
        zones[i] = all->zones[accident];
        p->positions[i] = p->classifier->positions[accident];
        if (on_network)
            locations[i] = all->locations[accident];
        else
            points[i] = all->points[accident];
    }
    p->pattern = (rs_pattern){count, locations, points, zones};
    return true;
}

// Decides whether the zone takes part in this pass.
static rs_status admit(pass *p, size_t zone, rs_context *context) {
    rs_zone_fit *fit = &p->classes->zones[zone];
    size_t count = zone_size(p, zone);
    if (p->number == 1)
        *fit = (rs_zone_fit){.accidents = count, .changepoint = NAN, .uniform_p = NAN};
    if (fit->stop != RS_NOT_STOPPED)
        return RS_OK;
    if (count < RS_FEWEST_TO_CLASSIFY) {
        fit->stop = RS_STOPPED_TOO_FEW;
        return RS_OK;
    }
    double uniform_p = 0;
    RS_TRY(rs_uniformity_test(p->positions + p->by_zone.first[zone], count, &uniform_p, context));
    // The features of a uniform pattern are its chance clumps, so they stop with it.
    if (p->number == 1)
        fit->uniform_p = uniform_p;
    else if (rs_max(uniform_p, fit->uniform_p) > RS_UNIFORM_LEVEL)
        fit->stop = RS_STOPPED_UNIFORM;
    return RS_OK;
}

// How many values of K the zone fits. A curve ends where its accidents run out of neighbours.
static size_t fits_of_zone(const pass *p, size_t zone) {
    if (p->classes->zones[zone].stop != RS_NOT_STOPPED)
        return 0;
    size_t others = (p->rule.within_zone ? zone_size(p, zone) : p->pattern.count) - 1;
    return others < k_count(p) ? others : k_count(p);
}

static rs_volume_sample sample_of(const pass *p, size_t zone, size_t column) {
    size_t first = p->by_zone.first[zone] - p->volumes.first;
    return (rs_volume_sample){.count = zone_size(p, zone),
                              .k = (double)(p->rule.first_k + column),
                              .volumes = p->volumes.volumes + column * p->volumes.count + first,
                              .reachable = p->volumes.reachable + first};
}

static rs_status fit_all(pass *p, rs_context *context) {
    size_t columns = k_count(p);
    double done = (double)(p->volumes.first + p->volumes.count) / (double)p->pattern.count;
#pragma omp parallel for num_threads(context->threads) schedule(dynamic)
    for (size_t i = p->first_zone * columns; i < p->end_zone * columns; i++) {
        size_t zone = i / columns, column = i % columns;
        if (column >= fits_of_zone(p, zone) || !rs_progress(context, done))
            continue;
        rs_volume_sample sample = sample_of(p, zone, column);
        p->fits[i] = rs_mixture_fit(&sample);
    }
    return rs_check_cancelled(context);
}

// Records the zone's entropy curve, and sets its K.
static bool choose_k(pass *p, size_t zone, double *entropies, rs_pool *pool) {
    rs_classes *classes = p->classes;
    rs_zone_fit *fit = &classes->zones[zone];
    size_t count = fits_of_zone(p, zone);
    if (!RS_RESERVE(pool, classes->curve, classes->curve_capacity, classes->curve_count + count))
        return false;
    for (size_t column = 0; column < count; column++)
        entropies[column] = p->fits[zone * k_count(p) + column].entropy;
    rs_changepoint bend = {NAN, NAN, NAN};
    if (p->classifier->choose_k)
        bend = rs_changepoint_fit(entropies, count);
    fit->changepoint = bend.at;
    fit->k = p->classifier->choose_k ? (uint32_t)lround(bend.at) : p->rule.last_k;
    for (uint32_t column = 0; column < count; column++) {
        uint32_t k = p->rule.first_k + column;
        classes->curve[classes->curve_count++] = (rs_entropy){
            (uint32_t)zone, p->number, k, entropies[column], rs_changepoint_value(&bend, k)};
    }
    return true;
}

static void label_zone(pass *p, size_t zone) {
    rs_zone_fit *fit = &p->classes->zones[zone];
    size_t column = fit->k - p->rule.first_k, first = p->by_zone.first[zone];
    rs_volume_sample sample = sample_of(p, zone, column);
    fit->mixture = rs_mixture_polish(&sample, p->fits[zone * k_count(p) + column]);
    fit->passes = p->number;
    fit->features = 0;
    double odds = rs_logit(fit->mixture.share);
    for (size_t i = 0; i < sample.count; i++) {
        rs_label *label = &p->classes->labels[p->by_zone.members[first + i]];
        label->classified = true;
        label->neighbours = (uint16_t)rs_min(sample.k, sample.reachable[i]);
        label->distance =
            p->volumes.distances[column * p->volumes.count + first - p->volumes.first + i];
        label->volume = sample.volumes[i];
        double evidence = rs_mixture_evidence(&fit->mixture, label->neighbours, label->volume);
        label->score = rs_logistic(evidence);
        label->posterior = rs_logistic(evidence + odds);
        label->feature = label->score > 0.5;
        label->passes_kept += label->feature;
        fit->features += label->feature;
    }
}

// The plane's search takes all zones at once.
static size_t end_of_batch(const pass *p, size_t first_zone) {
    const uint32_t *first = p->by_zone.first;
    size_t end = first_zone + 1;
    while (end < p->classifier->zone_count &&
           (!p->classifier->graph || first[end + 1] - first[first_zone] <= BATCH_ACCIDENTS))
        end++;
    return end;
}

static rs_status run_batch(pass *p, rs_pool *pool, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_graph *graph = p->classifier->graph;
    size_t first = p->by_zone.first[p->first_zone], count = p->by_zone.first[p->end_zone] - first;
    double *entropies = RS_NEW(&scratch, double, k_count(p));
    p->volumes = (rs_volumes){.first = first,
                              .count = count,
                              .distances = RS_NEW(&scratch, double, count *k_count(p)),
                              .volumes = RS_NEW(&scratch, double, count *k_count(p)),
                              .reachable = RS_NEW(&scratch, double, count)};
    if (scratch.failed)
        return rs_fail_memory(context);
    RS_TRY(graph ? rs_volumes_on_network(graph, &p->pattern, &p->rule, &p->volumes, context)
                 : rs_volumes_in_plane(&p->pattern, &p->rule, &p->volumes, context));
    RS_TRY(fit_all(p, context));
    for (size_t zone = p->first_zone; zone < p->end_zone; zone++) {
        if (fits_of_zone(p, zone) == 0)
            continue;
        if (!choose_k(p, zone, entropies, pool))
            return rs_fail_memory(context);
        label_zone(p, zone);
    }
    return RS_OK;
}

static rs_status run_pass(pass *p, rs_pool *pool, bool *any, rs_context *context) {
    size_t zone_count = p->classifier->zone_count;
    if (!gather(p))
        return rs_fail_memory(context);
    *any = false;
    for (size_t zone = 0; zone < zone_count; zone++) {
        RS_TRY(admit(p, zone, context));
        *any = *any || fits_of_zone(p, zone) > 0;
    }
    for (; *any && p->first_zone < zone_count; p->first_zone = p->end_zone) {
        p->end_zone = end_of_batch(p, p->first_zone);
        RS_TRY(run_batch(p, pool, context));
    }
    return RS_OK;
}

rs_status rs_classify(const rs_classifier *classifier, rs_pool *pool, rs_classes *classes,
                      rs_context *context) {
    *classes = (rs_classes){.labels = RS_NEW(pool, rs_label, classifier->pattern.count),
                            .zones = RS_NEW(pool, rs_zone_fit, classifier->zone_count)};
    if (pool->failed)
        return rs_fail_memory(context);
    rs_neighbour_rule rule = classifier->rule;
    rule.first_k = classifier->choose_k ? 1 : rule.last_k;
    bool any = true;
    for (uint32_t number = 1; any && number <= classifier->passes; number++) {
        RS_SCOPED(pass_free)
        pass p = {.classifier = classifier, .classes = classes, .number = number, .rule = rule};
        RS_TRY(run_pass(&p, pool, &any, context));
    }
    return RS_OK;
}

// The envelope's rank follows from where each observed value stands among its simulations, which a
// few running figures tell. Its height then needs only the largest values down to that rank.
#include "stats/excess/envelope.h"

#include "stats/excess/fdr_rank.h"
#include "stats/excess/largest.h"

enum {
    CHUNK = 128 ///< Locations evaluated at a time.
};

typedef struct {
    const rs_curve_source *source;
    size_t first, count;    ///< The locations of this pass.
    rs_standing *standings; ///< NULL after the first pass.
    rs_largest largest;
} sweep;

// The sum has a part for each lane, so that it vectorises and yet adds in one order everywhere.
RS_VECTORISED static void update_standing(rs_standing *standing, const float *values,
                                          size_t count) {
    float observed = standing->observed;
    float above = standing->above, below = standing->below, least = standing->least;
    uint32_t at_least = 0;
#pragma omp simd reduction(min : above, least) reduction(max : below) reduction(+ : at_least)
    for (size_t i = 0; i < count; i++) {
        float value = values[i];
        float higher = value >= observed ? value : INFINITY;
        float lower = value >= observed ? -INFINITY : value;
        at_least += value >= observed;
        above = higher < above ? higher : above;
        below = lower > below ? lower : below;
        least = value < least ? value : least;
    }
    double sums[RS_CURVE_LANES] = {0};
    size_t whole = count - count % RS_CURVE_LANES;
    for (size_t i = 0; i < whole; i += RS_CURVE_LANES)
        for (size_t lane = 0; lane < RS_CURVE_LANES; lane++)
            sums[lane] += values[i + lane];
    for (size_t lane = 0; lane < RS_CURVE_LANES; lane++)
        standing->sum += sums[lane] + (whole + lane < count ? values[whole + lane] : 0);
    standing->at_least += at_least;
    standing->above = above;
    standing->below = below;
    standing->least = least;
}

static bool absorb_block(sweep *pass, size_t simulations, int threads) {
    const rs_curve_source *source = pass->source;
    bool failed = false;
#pragma omp parallel num_threads(threads) reduction(|| : failed)
    {
        RS_SCRATCH(own);
        float *values = RS_NEW(&own, float, CHUNK * source->block);
        failed = own.failed;
#pragma omp for schedule(dynamic)
        for (size_t start = 0; start < pass->count; start += CHUNK) {
            if (failed)
                continue;
            size_t count = pass->count - start < CHUNK ? pass->count - start : CHUNK;
            source->evaluate(source->data, pass->first + start, count, values);
            for (size_t i = 0; i < count; i++) {
                const float *row = values + i * source->block;
                if (pass->standings)
                    update_standing(&pass->standings[start + i], row, simulations);
                rs_largest_add(&pass->largest, start + i, row, simulations);
            }
        }
    }
    return !failed;
}

static rs_status run_pass(sweep *pass, size_t kept, rs_pool *pool, rs_context *context) {
    const rs_curve_source *source = pass->source;
    pass->largest = rs_largest_new(pass->count, kept, pool);
    if (pool->failed)
        return rs_fail_memory(context);
    size_t total = source->simulation_count;
    for (size_t first = 0; first < total; first += source->block) {
        if (!rs_progress(context, (double)first / (double)total))
            break;
        size_t count = total - first < source->block ? total - first : source->block;
        RS_TRY(source->simulate(source->data, first, count,
                                (rs_location_range){pass->first, pass->count}, context));
        if (!absorb_block(pass, count, context->threads))
            return rs_fail_memory(context);
    }
    return rs_check_cancelled(context);
}

// The lowest of the ranked values that the envelope of `rank` lies between.
static size_t deepest_rank(rs_fdr_rank rank) {
    return rank.whole + 1;
}

static void set_heights(sweep *pass, const rs_standing *standings, rs_fdr_rank rank, double *upper,
                        int threads) {
#pragma omp parallel for num_threads(threads) schedule(dynamic, 256)
    for (size_t i = 0; i < pass->count; i++) {
        size_t location = pass->first + i;
        float lower = rs_largest_ranked(&pass->largest, i, deepest_rank(rank));
        float higher = rank.whole ? rs_largest_ranked(&pass->largest, i, rank.whole) : lower;
        upper[location] = rs_fdr_height(rank, higher, lower, standings[location].least);
    }
}

static rs_status set_heights_in_batches(const rs_curve_source *source, const rs_standing *standings,
                                        rs_fdr_rank rank, size_t memory, double *upper,
                                        rs_context *context) {
    size_t batch = memory / (deepest_rank(rank) * RS_LARGEST_BYTES) + 1;
    for (size_t first = 0; first < source->location_count; first += batch) {
        RS_SCRATCH(scratch);
        size_t rest = source->location_count - first;
        sweep pass = {.source = source, .first = first, .count = rest < batch ? rest : batch};
        RS_TRY(run_pass(&pass, deepest_rank(rank), &scratch, context));
        set_heights(&pass, standings, rank, upper, context->threads);
    }
    return RS_OK;
}

rs_status rs_envelope_find(const rs_curve_source *source, const float *observed, double fdr,
                           size_t memory, rs_envelope *envelope, rs_context *context) {
    RS_SCRATCH(scratch);
    RS_SCRATCH(first_values);
    size_t locations = source->location_count, simulations = source->simulation_count;
    rs_standing *standings = RS_NEW(&scratch, rs_standing, locations);
    if (!standings)
        return rs_fail_memory(context);
    for (size_t i = 0; i < locations; i++)
        standings[i] = (rs_standing){
            .observed = observed[i], .above = INFINITY, .below = -INFINITY, .least = INFINITY};

    // This many serve while up to a third of the locations are significant.
    size_t kept = 2 + (size_t)rs_min(fdr * (double)simulations / 2,
                                     (double)memory / RS_LARGEST_BYTES / (double)locations);
    sweep pass = {.source = source, .count = locations, .standings = standings};
    RS_TRY(run_pass(&pass, kept, &first_values, context));
    rs_fdr_rank rank;
    if (!rs_fdr_choose(standings, locations, simulations, fdr, &rank, &envelope->null_share))
        return rs_fail_memory(context);
    envelope->rank = (double)rank.whole + rank.fraction;
    for (size_t i = 0; i < locations; i++)
        envelope->mean[i] = standings[i].sum / (double)simulations;

    if (deepest_rank(rank) > kept) {
        rs_pool_free(&first_values);
        return set_heights_in_batches(source, standings, rank, memory, envelope->upper, context);
    }
    set_heights(&pass, standings, rank, envelope->upper, context->threads);
    return RS_OK;
}

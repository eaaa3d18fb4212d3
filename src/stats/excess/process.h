/// Simulates inhomogeneous Poisson and Matérn cluster patterns on the network.
#ifndef RS_STATS_EXCESS_PROCESS_H
#define RS_STATS_EXCESS_PROCESS_H

#include "stats/excess/discs.h"
#include "stats/excess/regression.h"

/// A Poisson process has neither.
typedef struct {
    double size, radius;
} rs_clusters;

typedef struct {
    const rs_sampler *trend; ///< The roads, weighted by their expected accidents.
    const rs_discs *discs;   ///< NULL for a Poisson process.
    double cluster_size;
} rs_process;

/// Builds `discs` when there are clusters. The caller frees them, after a failure too.
rs_status rs_process_prepare(const rs_graph *graph, const rs_sampler *trend, rs_clusters clusters,
                             rs_discs *discs, rs_process *process, rs_context *context);

/// The trend of a fitted regression. Check `pool->failed` afterwards.
rs_sampler rs_trend_new(const rs_graph *graph, const rs_design *design, const double *estimates,
                        rs_pool *pool);

/// A zeroed pattern is empty. One pattern serves any number of simulations in turn.
typedef struct {
    rs_pool pool;
    size_t count;
    rs_draw *draws;
    uint32_t *clusters; ///< Each point of a Poisson pattern is a cluster of its own.
    size_t draw_capacity, cluster_capacity;
} rs_realisation;

/// The same stream gives the same centres and sizes at any radius. False when out of memory.
bool rs_process_simulate(const rs_process *process, rs_random random, rs_realisation *pattern);

/// Takes the points of up to RS_DISC_BATCH whole clusters, which are numbered in a row.
typedef void rs_batch_fn(const rs_realisation *batch, void *data);

/// Simulates `copies` patterns laid over each other, and hands them to `take` in order along the
/// roads. Dealing the clusters out at random gives that many independent patterns, for one walk
/// through the roads' tables. False when out of memory.
bool rs_process_stream(const rs_process *process, double copies, rs_random random,
                       rs_batch_fn *take, void *data);

void rs_pattern_free(rs_realisation *pattern);

#endif

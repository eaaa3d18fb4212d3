/// Kernel intensity on a network by 2-D convolution (Rakshit and others 2019).
#ifndef RS_STATS_INTENSITY_H
#define RS_STATS_INTENSITY_H

#include "network/graph.h"

typedef struct {
    const rs_graph *graph;
    const rs_xy *accidents;
    size_t count;
    double sigma;
    bool diggle; ///< Corrects at each accident, and not at the target.
} rs_kernel;

/// Scott's rule. 0 for fewer than two distinct points.
double rs_scott_bandwidth(const rs_xy *points, size_t count);

/// c(u): the kernel's integral over all roads, at each target.
rs_status rs_road_mass(const rs_graph *graph, double sigma, const rs_xy *targets,
                       size_t target_count, double *mass, rs_context *context);

/// Accidents per unit of length at each target, which lies on a road.
rs_status rs_intensity(const rs_kernel *kernel, const rs_xy *targets, size_t target_count,
                       double *intensity, rs_context *context);

/// Flags each edge that comes near enough to an accident for the intensity to vary along it.
rs_status rs_intensity_reach(const rs_kernel *kernel, bool *varying, rs_context *context);

#endif

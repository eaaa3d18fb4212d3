/// Labels accidents feature or clutter, zone by zone and pass by pass.
#ifndef RS_STATS_CLASSIFY_H
#define RS_STATS_CLASSIFY_H

#include "stats/mixture.h"
#include "stats/volumes.h"

enum {
    RS_FEWEST_TO_CLASSIFY = 20
};

#define RS_UNIFORM_LEVEL 0.05

typedef struct {
    const rs_graph *graph; ///< NULL for the plane.
    rs_pattern pattern;    ///< Need not be in order of zone.
    size_t zone_count;
    const double *positions; ///< Per accident, for rs_uniformity_test.
    rs_neighbour_rule rule;
    bool choose_k; ///< From 1 to the rule's `last_k`; otherwise K is that.
    uint32_t passes;
} rs_classifier;

/// From the last pass that the accident took part in. Zeroed in a zone that is not classified.
typedef struct {
    bool classified, feature;
    uint16_t neighbours, passes_kept;
    double score, posterior, distance, volume;
} rs_label;

typedef enum {
    RS_NOT_STOPPED,
    RS_STOPPED_TOO_FEW,
    RS_STOPPED_UNIFORM
} rs_stop;

/// The fit is that of the last pass; `passes` is 0 for a zone that is not classified.
typedef struct {
    size_t accidents, features;
    uint32_t passes, k;
    rs_stop stop;
    rs_mixture mixture;
    double changepoint; ///< NaN with a fixed K.
    double uniform_p;   ///< Of all the zone's accidents.
} rs_zone_fit;

typedef struct {
    uint32_t zone, pass, k;
    double entropy, fitted;
} rs_entropy;

typedef struct rs_classes {
    rs_label *labels;
    rs_zone_fit *zones;
    rs_entropy *curve;
    size_t curve_count, curve_capacity;
} rs_classes;

rs_status rs_classify(const rs_classifier *classifier, rs_pool *pool, rs_classes *classes,
                      rs_context *context);

#endif

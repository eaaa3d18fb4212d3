/// Every option's value. One table (option_table.c) names and describes them.
#ifndef RS_OPTIONS_OPTIONS_H
#define RS_OPTIONS_OPTIONS_H

#include "base/calendar.h"

typedef struct {
    const char **items;
    size_t count, capacity;
} rs_list;

/// One kind of input. Text that was not given is NULL.
typedef struct {
    rs_list paths, layers;
    const char *crs, *where, *encoding;
} rs_source_options;

// A choice holds the position of its word in the options table.
enum {
    RS_BORDERS_CUT,
    RS_BORDERS_OPEN
};
enum {
    RS_METRIC_NETWORK,
    RS_METRIC_PLANAR
};
enum {
    RS_CORRECTION_UNIFORM,
    RS_CORRECTION_DIGGLE
};
enum {
    RS_CORRIDORS_MODEL,
    RS_CORRIDORS_WINDOW
};
enum {
    RS_ACCIDENTS_SHOWN,
    RS_ACCIDENTS_HIDDEN
};
enum {
    RS_TEST_OFF,
    RS_TEST_POISSON,
    RS_TEST_MATERN
};

/// What is left to us to choose is NULL for text, NaN for a real and RS_NO_DAY for a date.
typedef struct {
    rs_source_options roads, accidents, zones;
    const char *x_field, *y_field, *zone_field, *road_name_field, *id_field;
    const char *date_field, *date_format;
    int32_t since, until;
    rs_list exclude_at, street_fields;
    bool keep_fallbacks;
    double max_rejected;

    const char *severity_field, *severity_values, *killed_field, *serious_field, *injured_field;
    const char *pedestrian_where, *cyclist_where, *motorcyclist_where;

    const char *crs;
    double snap_distance, join_tolerance;
    bool node_crossings;
    const char *level_field;

    int borders, metric;
    int64_t k; ///< 0 for automatic.
    int64_t k_max, passes;
    double position_error;

    double bandwidth, piece_length;
    int correction;

    rs_list risk_fields;
    const char *focus, *weight, *weight_field, *weights;
    rs_list backtest;
    int32_t backtest_from;

    int corridor_method;
    double corridor_share;
    rs_list describe;

    int test;
    rs_list covariates;
    int64_t simulations;
    double fdr, test_spacing, cluster_size, cluster_radius;

    rs_source_options treatments;
    const char *treatments_x_field, *treatments_y_field;
    const char *start_field, *end_field, *type_field, *name_field;
    const char *before, *after; ///< Lengths of time, as 3y.
    double treatment_radius;

    rs_list add;    ///< Of `simulate`.
    rs_list inputs; ///< Of `merge`.

    const char *output, *report, *previous, *config;
    const char *table, *language, *title;
    int64_t report_sites;
    int report_accidents;
    const char *skip_digest, *status;
    bool accept_change;
    bool overwrite, dry_run, quiet, json, progress, timings;
    int64_t threads; ///< 0 for all cores.
    int64_t seed;
} rs_options;

#endif

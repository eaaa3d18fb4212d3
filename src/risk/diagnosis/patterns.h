/// Finds what is over-represented at each hotspot, against the other sites of its kind.
#ifndef RS_RISK_DIAGNOSIS_PATTERNS_H
#define RS_RISK_DIAGNOSIS_PATTERNS_H

#include "base/context.h"
#include "base/sort.h"

enum {
    RS_SITE_KINDS = 2 ///< Stretches and junctions.
};

/// The accidents, by site and by hotspot.
typedef struct {
    size_t accident_count, site_count, hotspot_count;
    const uint32_t *site_of; ///< Per accident.
    rs_groups of_site, of_hotspot;
    const uint8_t *site_kinds; ///< A hotspot has the kind of its accidents' site.
} rs_site_records;

/// One way to sort the accidents, such as by light or by weekday.
typedef struct {
    const uint32_t *values; ///< Per accident: below `value_count`, or RS_NONE when not known.
    uint32_t value_count;
    const bool *telling; ///< Per value: false for one such as "other", which is never reported.
} rs_aspect;

typedef struct {
    uint32_t hotspot, aspect, value;
    uint32_t accidents, known; ///< With the value, and with any.
    double usual_share, probability;
    /// The logarithm of p times its aspect's number of tests: how many as sure chance would give.
    double log_false;
} rs_pattern;

/// By hotspot, the surest first.
typedef struct {
    rs_pattern *items;
    size_t count, capacity;
} rs_patterns;

/// The patterns come from `pool`.
rs_status rs_patterns_find(const rs_site_records *records, const rs_aspect *aspects,
                           size_t aspect_count, rs_pool *pool, rs_patterns *patterns,
                           rs_context *context);

#endif

/// Tells by its values whether an aspect only says again where or when an accident was.
#ifndef RS_RISK_DIAGNOSIS_RESTATING_H
#define RS_RISK_DIAGNOSIS_RESTATING_H

#include "risk/diagnosis/patterns.h"

// Both set `scratch->failed` when out of memory.

/// Whether the accidents of a site, or of neighbouring sites, mostly share their value, as they do
/// a district or a speed limit. Sites are neighbours when their first accidents follow each other.
bool rs_restates_place(const rs_site_records *records, const rs_aspect *aspect, rs_pool *scratch);

/// Whether the value of `cause` settles that of `effect`, as the month settles the season.
bool rs_settles(const rs_aspect *cause, const rs_aspect *effect, size_t accident_count,
                rs_pool *scratch);

#endif

/// Tonight's inputs beside the last result, as the guards see them.
#ifndef RS_COMPARE_GUARDS_NIGHTS_H
#define RS_COMPARE_GUARDS_NIGHTS_H

#include "compare/facts.h"
#include "compare/guards/guards.h"
#include "compare/result.h"

typedef struct {
    const rs_work *work;
    const rs_dataset *data;
    const rs_events *used;
    rs_pool pool;
    rs_result old;          ///< Without a database on the first night.
    rs_facts then, now;     ///< `then` is empty on the first night.
    int32_t today, written; ///< `written` is the day of the old file.
    int32_t newest;         ///< The day that the feed reaches, or RS_NO_DAY.
} rs_nights;

/// The days by which the newest accident may be late by chance alone.
double rs_chance_gap(const rs_facts *facts);

/// The last day of the feed, without those to come and the few that lie far beyond the rest.
int32_t rs_newest_day(const rs_nights *nights);

/// The day that the last result's feed reached, or RS_NO_DAY.
int32_t rs_newest_day_then(const rs_nights *nights);

/// The share of the old period that is not before `day`; 1 without dates.
double rs_share_from(const rs_nights *nights, int32_t day);

/// Sets `changed` to the name of an option that the user changed, or to NULL.
rs_status rs_find_changed_option(rs_nights *nights, const char **changed);

/// How far the accidents moved as a whole. Zero when they did not.
typedef struct {
    rs_xy from, to;
    double stayed; ///< The share of the earlier ones that are still in their place.
} rs_shift;

rs_status rs_find_shift(rs_nights *nights, rs_shift *shift);

/// Records when the feed grew and when it is next due to, and warns once that has passed.
rs_status rs_watch_growth(rs_nights *nights, bool same_feed);

#endif

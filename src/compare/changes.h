/// The table `changes`: what a reader of the last result should hear first.
#ifndef RS_COMPARE_CHANGES_H
#define RS_COMPARE_CHANGES_H

#include "compare/result.h"
#include "input/crs/reprojection.h"
#include "options/work.h"

#define RS_CHANGES "changes"

enum {
    RS_CHANGE_REGION,
    RS_CHANGE_KIND,
    RS_CHANGE_HOTSPOT,
    RS_CHANGE_SITE_ID,
    RS_CHANGE_NAME,
    RS_CHANGE_NEW_RANK,
    RS_CHANGE_PREVIOUS_RANK,
    RS_CHANGE_DATE,
    RS_CHANGE_DETAIL,
    RS_CHANGE_WIDTH
};

extern const rs_column rs_change_columns[RS_CHANGE_WIDTH];

typedef struct {
    rs_value values[RS_CHANGE_WIDTH];
} rs_change;

/// Starts zeroed. Add freely: running out of memory is reported when it is written.
typedef struct {
    rs_pool pool;
    rs_change *items;
    size_t count, capacity;
} rs_changes;

/// Copies its text.
void rs_changes_add(rs_changes *changes, const rs_value *values);

/// Writes them with the most pressing first, and with `region` only in a merge.
rs_status rs_changes_write(rs_changes *changes, bool merged, const rs_work *work);

void rs_changes_free(rs_changes *changes);

/// Finds and writes the changes of a run whose hotspots are marked against `old`, which may be
/// NULL.
rs_status rs_write_run_changes(const rs_work *work, const rs_catalog *written, const rs_result *old,
                               const rs_reprojection *reprojection);

#endif

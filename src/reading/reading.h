/// Reads the inputs that the options name, and settles each accident row's status.
#ifndef RS_READING_READING_H
#define RS_READING_READING_H

#include "options/work.h"
#include "reading/dataset.h"

/// Fills each part of `data` whose option is given. Free it after a failure too.
rs_status rs_read_dataset(const rs_work *work, rs_dataset *data);

/// Also marks the roads that match each filter, for `simulate`. `matches[i]` gets one flag per road
/// row, from the dataset's pool; a NULL filter matches all but the minor ways.
rs_status rs_read_matching(const rs_work *work, const char *const *filters, size_t filter_count,
                           bool **matches, rs_dataset *data);

#endif

/// Keeps a feed that is readable but wrong from replacing a good result.
#ifndef RS_COMPARE_GUARDS_GUARDS_H
#define RS_COMPARE_GUARDS_GUARDS_H

#include "network/events.h"
#include "options/work.h"
#include "reading/dataset.h"

/// Does nothing unless the output is its own `--previous`. Then it fails on inputs that differ too
/// much from that file's, and warns of a feed that has stopped growing. Call it after snapping.
rs_status rs_guard_inputs(const rs_work *work, const rs_dataset *data, const rs_events *used);

/// Whether the URLs gave the data of `--skip-digest`. If so, the summary is finished.
rs_status rs_feeds_are_known(const rs_work *work, bool *known);

#endif

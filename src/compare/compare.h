/// Work on outputs that are already written: an earlier night's, or other regions'.
#ifndef RS_COMPARE_COMPARE_H
#define RS_COMPARE_COMPARE_H

#include "options/work.h"

/// Gives the written hotspots their ids. With `--previous`, it marks them and lists what changed.
rs_status rs_compare_previous(const rs_work *work);

/// Writes the layers of `merge` into the open output.
rs_status rs_merge_outputs(const rs_work *work);

#endif

/// Keeps paths and service ways from changing what is found on the streets.
#ifndef RS_PLACEMENT_MINOR_WAYS_H
#define RS_PLACEMENT_MINOR_WAYS_H

#include "options/work.h"
#include "reading/dataset.h"

/// Before the graph is built: drops the lines of the minor ways that take no accident, and parts
/// the others from the streets, so that they make no junction with one.
rs_status rs_settle_minor_ways(const rs_work *work, rs_dataset *data);

#endif

/// What a step of a task works with, whatever its subject.
#ifndef RS_OPTIONS_WORK_H
#define RS_OPTIONS_WORK_H

#include "options/options.h"
#include "output/output.h"
#include "output/summary.h"

typedef struct {
    rs_context *context;
    const rs_options *options;
    rs_summary *summary;
    rs_output *output; ///< NULL for a command that writes nothing.
} rs_work;

#endif

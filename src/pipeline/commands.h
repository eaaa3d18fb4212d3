/// Each command as a list of stages.
#ifndef RS_PIPELINE_COMMANDS_H
#define RS_PIPELINE_COMMANDS_H

#include "pipeline/job.h"
#include "pipeline/option_table.h"

enum {
    RS_MOST_STAGES = 20
};

typedef struct {
    size_t count;
    struct {
        const char *stage;
        double seconds;
    } items[RS_MOST_STAGES];
} rs_timings;

rs_status rs_command_run(rs_command command, rs_job *job, rs_timings *timings);

/// The stages of `run` from a job's lines and accident points to its classes.
rs_status rs_command_classify(rs_job *job, rs_timings *timings);

#endif

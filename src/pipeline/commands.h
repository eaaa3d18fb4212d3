/// Each command as a list of stages.
#ifndef RS_PIPELINE_COMMANDS_H
#define RS_PIPELINE_COMMANDS_H

#include "options/option_table.h"
#include "pipeline/job.h"

enum {
    RS_MOST_STAGES = 32
};

typedef struct {
    size_t count;
    struct {
        const char *stage;
        double seconds;
    } items[RS_MOST_STAGES];
} rs_timings;

typedef struct {
    const char *name;
    rs_command flag; ///< Marks its options in the options table.
    const struct rs_stage *stages;
    size_t stage_count;
    const char *bare_option; ///< The option that an argument without a flag sets, or NULL.
    const char *usage, *purpose, *examples;
} rs_command_row;

extern const rs_command_row rs_commands[];
extern const size_t rs_command_count;

/// The command of that name, or NULL.
const rs_command_row *rs_command_named(const char *name);

rs_status rs_command_run(const rs_command_row *command, rs_job *job, rs_timings *timings);

/// The stages of `run` from a job's lines and accident points to its classes.
rs_status rs_command_classify(rs_job *job, rs_timings *timings);

#endif

/// The versions of the program and of the libraries that it runs with.
#ifndef RS_PIPELINE_VERSIONS_H
#define RS_PIPELINE_VERSIONS_H

#include "pipeline/summary.h"

void rs_versions_record(rs_summary *summary);

#endif

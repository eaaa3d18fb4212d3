/// Joins runs into hotspots of a size to act on.
#ifndef RS_RISK_ASSEMBLY_H
#define RS_RISK_ASSEMBLY_H

#include "risk/hotspots.h"

/// Fills `hotspots`, whose `of_cell` is RS_NONE throughout, and spends the runs.
rs_status rs_assemble_hotspots(rs_runs *runs, rs_hotspots *hotspots, rs_context *context);

#endif

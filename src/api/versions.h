/// The versions of the program and of the libraries that it runs with.
#ifndef RS_API_VERSIONS_H
#define RS_API_VERSIONS_H

#include "output/summary.h"

void rs_versions_record(rs_summary *summary);

#endif

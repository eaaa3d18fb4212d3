/// What was found in the inputs and needs no action. A doubt is a warning instead.
#ifndef RS_READING_FINDINGS_H
#define RS_READING_FINDINGS_H

#include "output/summary.h"

/// Adds a sentence to the summary's text, and to the `run` table as `finding_1`, `finding_2`...
void rs_report_finding(rs_summary *summary, const char *format, ...) RS_PRINTF(2, 3);

/// Ends the summary of `check` with the warnings, or by saying that there are none.
void rs_report_doubts(rs_summary *summary, const rs_context *context);

#endif

/// Finds who was hurt in each accident, from its file's own fields or as the options say.
#ifndef RS_READING_HARM_FINDING_H
#define RS_READING_HARM_FINDING_H

#include "input/input.h"
#include "options/work.h"
#include "reading/harm/harm.h"

/// Fills `accidents->harms` when anything is known, once `lead_rows` is settled. The fields that
/// were used go into the summary's facts.
rs_status rs_harm_find(const rs_work *work, const rs_input *input, rs_accidents *accidents);

#endif

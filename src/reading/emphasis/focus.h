/// Marks the accidents that --focus asks for.
#ifndef RS_READING_EMPHASIS_FOCUS_H
#define RS_READING_EMPHASIS_FOCUS_H

#include "input/accidents.h"
#include "input/input.h"
#include "options/work.h"

/// Fills `accidents->focus` when there is a focus. Who was hurt must be known by now.
rs_status rs_mark_focus(const rs_work *work, const rs_input *input, rs_accidents *accidents);

#endif

/// Reads --treatments: the shape, dates, type and name of each piece of works.
#ifndef RS_READING_TREATMENTS_TREATMENTS_H
#define RS_READING_TREATMENTS_TREATMENTS_H

#include "reading/state.h"

/// Fills the dataset's `treatments`, once the roads are in the frame.
rs_status rs_reading_take_treatments(rs_reading *reading);

/// Its steps, once the treatments have their rows.
rs_status rs_take_treatment_figures(rs_input *input, rs_frame *frame, rs_treatments *treatments,
                                    rs_context *context);
rs_status rs_take_treatment_fields(const rs_work *work, const rs_input *input,
                                   rs_treatments *treatments);

#endif

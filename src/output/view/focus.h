/// The area that a map opens on.
#ifndef RS_OUTPUT_VIEW_FOCUS_H
#define RS_OUTPUT_VIEW_FOCUS_H

#include "output/view/view.h"

/// Narrows `box` to where nearly all accidents and the first hotspots are, if that is a small part
/// of it: a city's roads may run far into empty country. It reads a fixed number of rows.
rs_status rs_focus_narrow(const rs_view *view, rs_box *box);

#endif

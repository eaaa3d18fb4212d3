/// Tells the carriageways of one divided road from streets that merely run side by side.
#ifndef RS_RISK_SITES_CARRIAGEWAYS_H
#define RS_RISK_SITES_CARRIAGEWAYS_H

#include "geo/segment_index.h"
#include "risk/sites/layout.h"

/// Carriageways farther apart than this are separate streets. A canal between them takes 60 m.
#define RS_WIDEST_MEDIAN 70.0
/// The cosine of 25 degrees. Carriageways flare by about that much at a junction.
#define RS_PARALLEL 0.9

enum {
    RS_MOST_TWINS = 3 ///< A boulevard has two central carriageways and two side ones.
};

/// Whether two parallel roads, `gap` metres apart, are one divided road. They stand `alone` when
/// the next parallel road on either side is at least twice as far, which is never so in a grid.
bool rs_are_twins(const rs_roads *roads, uint32_t one, uint32_t other, double gap, bool alone);

/// Lists the locations straight across from `location` on its road's other carriageways, and
/// returns their number.
size_t rs_find_twins(const rs_layout *layout, const rs_segment_index *index, rs_location location,
                     rs_location twins[RS_MOST_TWINS]);

#endif

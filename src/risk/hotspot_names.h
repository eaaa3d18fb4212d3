/// Names hotspots from their roads. Names come from `pool`, and are NULL when it fails.
#ifndef RS_RISK_HOTSPOT_NAMES_H
#define RS_RISK_HOTSPOT_NAMES_H

#include "base/language/language.h"
#include "network/search.h"
#include "risk/streets.h"

/// Where one hotspot lies.
typedef struct {
    const rs_streets *streets;
    const char *const *road_names; ///< Per row, as in rs_roads.
    const uint32_t *cells;         ///< Ascending; at least one.
    size_t cell_count;
    rs_search *search; ///< Scratch; NULL when no road has a name.
    const char *zone;  ///< NULL unless it is one of the user's.
    const rs_language *language;
} rs_hotspot_area;

/// What a road can be located by, the best first. Any but the point may be NULL.
typedef struct {
    const char *from, *to, *zone;
    rs_xy point;
} rs_landmarks;

/// "Main St, Elm St to Oak St", "Main St near Elm St" and so on. `road` is NULL when unnamed.
const char *rs_name_by_landmarks(const rs_language *language, const char *road,
                                 const rs_landmarks *marks, rs_pool *pool);

/// "Main St × Elm St", with the longer street first. `core` has the junction's own cells.
const char *rs_name_junction(const rs_hotspot_area *area, const uint32_t *core, size_t core_count,
                             rs_pool *pool);

/// "Main St, Elm St to Oak St", after the road that most of it lies on.
const char *rs_name_stretch(const rs_hotspot_area *area, rs_pool *pool);

/// Adds " (2)", " (3)" and so on to each name that came earlier. False when out of memory.
bool rs_number_repeated_names(const char **names, size_t count, rs_pool *pool);

#endif

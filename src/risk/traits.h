/// What is known of a place apart from its own accidents: its form, its streets, and the accidents
/// elsewhere on those streets and nearby. Leaving its own out lets a fit judge each smoother
/// fairly.
#ifndef RS_RISK_TRAITS_H
#define RS_RISK_TRAITS_H

#include "risk/streets.h"
#include "risk/vicinity.h"

enum {
    RS_MOST_CLASSINGS = 4,
    RS_SMOOTHER_SCALES = 2,
    RS_MOST_TRAITS = 24
};

/// Sorts the roads into classes, as their name or one of their fields does.
typedef struct {
    const uint32_t *of_row; ///< Below `count`, or RS_NONE.
    uint32_t count;
    const char *field; ///< NULL for the one by name.
} rs_classing;

typedef struct {
    rs_classing items[RS_MOST_CLASSINGS]; ///< The first is by name.
    size_t count;
} rs_classings;

typedef struct {
    double marks, usual, length;
} rs_class_total;

typedef struct {
    rs_pool pool;
    const rs_streets *streets;
    const rs_classings *classings;
    /// Per place: ln(1 + accidents), so that one stack of accidents does not colour a whole street.
    float *marks;
    float *along[RS_SMOOTHER_SCALES]; ///< Per cell: the log of its street's relative rate.
    rs_vicinity around[RS_SMOOTHER_SCALES];
    rs_class_total *totals[RS_MOST_CLASSINGS];
} rs_traits;

/// The cell's share of its place's mark, which a junction divides among its arms.
static inline double rs_cell_mark(const rs_cells *cells, uint32_t cell) {
    double accidents = cells->accidents[cells->place[cell]];
    return accidents > 0 ? log(1 + accidents) / rs_max(1, rs_cell_arms(cells, cell).count) : 0;
}

rs_status rs_traits_gather(const rs_streets *streets, const rs_classings *classings,
                           rs_traits *traits, rs_context *context);
void rs_traits_free(rs_traits *traits);

/// Writes the traits of `place`, most of them logarithms, and returns their number. Junctions have
/// one list of traits and all other places another.
size_t rs_traits_of(const rs_traits *traits, uint32_t place, float values[RS_MOST_TRAITS]);

#endif

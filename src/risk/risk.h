/// The accidents that each cell can expect in another period of the same length.
#ifndef RS_RISK_RISK_H
#define RS_RISK_RISK_H

#include "risk/count_model.h"
#include "risk/traits.h"

enum {
    RS_REGRESSIONS = 2 ///< Junctions have one, and all other places another.
};

typedef struct {
    const rs_traits *traits;
    const rs_cells *cells;
    double cap;                  ///< The fit counts no place higher.
    double rates[RS_CELL_KINDS]; ///< Accidents per metre.
    rs_count_model regressions[RS_REGRESSIONS];
} rs_risk_model;

rs_status rs_risk_fit(const rs_traits *traits, rs_risk_model *model, rs_context *context);

/// Fills `risks`, per cell, from the regression on its place's traits and from that place's count.
/// Works in OpenMP tasks, on any thread of the caller's team. The caller checks for cancellation.
void rs_risk_predict(const rs_risk_model *model, double *risks, rs_context *context);

/// However ordinary a place looks, chance explains no more of its count than two standard errors.
static inline double rs_risk_floor(double count) {
    return count - 2 * sqrt(count);
}

#endif

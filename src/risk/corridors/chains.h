/// Streets as a council names them. A chain follows its name round bends and through roundabouts,
/// and ends where another name takes over for the length of a corridor.
#ifndef RS_RISK_CORRIDORS_CHAINS_H
#define RS_RISK_CORRIDORS_CHAINS_H

#include "risk/corridors/ground.h"

/// Every cell lies on one chain. Chain c runs through `cells[first[c]]` up to `cells[first[c +
/// 1]]`.
typedef struct {
    uint32_t count;
    uint32_t *first, *cells;
    bool *after_gap; ///< Per item of `cells`: the chain left out a junction's inside to reach it.
} rs_chains;

/// False when the pool fails.
bool rs_chains_trace(const rs_corridor_ground *ground, rs_pool *pool, rs_chains *chains);

#endif

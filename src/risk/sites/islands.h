/// Finds the smallest faces of the network: roundabouts, and the islands that slip lanes cut off.
#ifndef RS_RISK_SITES_ISLANDS_H
#define RS_RISK_SITES_ISLANDS_H

#include "risk/sites/layout.h"

enum {
    RS_MOST_ISLAND_NODES = 24
};

typedef struct {
    uint32_t nodes[RS_MOST_ISLAND_NODES];
    size_t count;
    bool round;
} rs_island;

typedef void rs_island_visitor(void *data, const rs_island *island);

/// Visits each island once, in the order of the nodes. False when out of memory.
bool rs_visit_islands(const rs_layout *layout, rs_island_visitor *visit, void *data, int threads);

#endif

/// The roads, ready to be looked up by place and by name from any number of threads.
#ifndef RS_PLACEMENT_ATLAS_H
#define RS_PLACEMENT_ATLAS_H

#include "geo/snap.h"
#include "network/roads.h"
#include "placement/names/book.h"

typedef struct {
    rs_pool pool;
    const rs_graph *graph;
    const rs_roads *roads;
    rs_segment_index index;
    bool has_minor_ways;
    rs_name_book book;
    uint32_t *name_ids; ///< Per road row: its text in `book`. NULL until the names are read.
} rs_atlas;

/// Free the atlas whether or not this succeeds.
rs_status rs_atlas_build(const rs_graph *graph, const rs_roads *roads, rs_atlas *atlas,
                         rs_context *context);
void rs_atlas_free(rs_atlas *atlas);

/// Reads each road's name, route number and other names, unless that is done.
rs_status rs_atlas_read_names(rs_atlas *atlas, rs_context *context);

static inline bool rs_atlas_is_minor(const rs_atlas *atlas, uint32_t segment) {
    return atlas->has_minor_ways &&
           atlas->roads->forms[atlas->graph->rows[segment]] & RS_ROAD_MINOR;
}

static inline uint32_t rs_atlas_name_of(const rs_atlas *atlas, uint32_t segment) {
    return atlas->name_ids[atlas->graph->rows[segment]];
}

/// Both give RS_NO_FOOT when there is none within `reach`.
rs_foot rs_nearest_street(const rs_atlas *atlas, rs_xy point, double reach);
rs_foot rs_nearest_minor_way(const rs_atlas *atlas, rs_xy point, double reach);

enum {
    RS_MOST_STATED = 4
};

/// The streets that one accident names, its own first.
typedef struct {
    const rs_street_name *names[RS_MOST_STATED];
    size_t count;
} rs_stated_streets;

/// How well a segment's road suits the streets; 0 when not at all. A street beats a minor way,
/// then an earlier name beats a later one, and then the closer likeness wins.
int rs_atlas_grade(const rs_atlas *atlas, const rs_stated_streets *stated, uint32_t segment);

/// No road can have a better grade than this.
int rs_best_grade(void);

/// The nearest place on the road of the best grade within `reach`.
rs_foot rs_nearest_named(const rs_atlas *atlas, const rs_stated_streets *stated, rs_xy point,
                         double reach);

#endif

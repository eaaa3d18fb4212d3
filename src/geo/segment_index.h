/// Finds the graph's segments near a box, from any number of threads.
#ifndef RS_GEO_SEGMENT_INDEX_H
#define RS_GEO_SEGMENT_INDEX_H

#include "geo/geos.h"
#include "network/graph.h"

/// The graph is already in Hilbert order, so GEOS's tree need only hold bundles of neighbouring
/// segments. That makes it cheap enough to build again after each change to the graph.
typedef struct {
    rs_pool pool;
    const rs_graph *graph;
    struct rs_segment_run *runs;
    size_t run_count;
    GEOSSTRtree *tree;
    rs_geos *geos; ///< One for each thread.
    int threads;
} rs_segment_index;

/// Free the index whether or not this succeeds.
rs_status rs_segment_index_build(const rs_graph *graph, rs_segment_index *index,
                                 rs_context *context);
void rs_segment_index_free(rs_segment_index *index);

/// `segment` is the index of the point that starts it.
typedef void rs_segment_visitor(void *data, uint32_t edge, uint32_t segment);

/// Visits each segment whose box meets `box`, in no particular order.
void rs_segment_index_query(const rs_segment_index *index, rs_box box, rs_segment_visitor *visit,
                            void *data);

/// Whether the queries so far ran to their end.
rs_status rs_segment_index_status(const rs_segment_index *index, rs_context *context);

#endif

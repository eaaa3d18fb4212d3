/// Small networks, and the files of reference values.
#ifndef RS_TESTS_EXCESS_FIXTURES_H
#define RS_TESTS_EXCESS_FIXTURES_H

#include "base/random.h"
#include "network/graph.h"
#include "unit/unit.h"

/// Declares a context that lasts until the end of the block.
#define CONTEXT(name)                                                                              \
    RS_SCOPED(rs_context_free) rs_context name;                                                    \
    rs_context_init(&(name))

#define GRAPH(name) RS_SCOPED(rs_graph_free) rs_graph name

/// `ends` holds both ends of each of `count` segments.
rs_graph graph_of_segments(const rs_xy *ends, size_t count);

/// A jittered 6 x 6 grid of 100 m blocks with streets missing, a loop and a lone ring.
rs_graph random_town(rs_random *random);

/// Uniform on a random edge.
rs_location random_location(const rs_graph *graph, rs_random *random);

rs_random test_stream(uint64_t item);

/// A file under ROADSPOT_DATA. Skips the test when that is not set.
const char *shared_path(const char *name);

/// The numbers of a CSV file under ROADSPOT_DATA, row by row. Asserts that there are `count`.
double *read_numbers(const char *name, bool has_header, size_t count, rs_pool *pool);

#endif

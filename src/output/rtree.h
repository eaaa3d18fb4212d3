/// Fills an empty SQLite R-tree by writing full nodes into the tables behind it. Inserting row by
/// row would search and split nodes, at several times the cost of writing the layer itself.
#ifndef RS_OUTPUT_RTREE_H
#define RS_OUTPUT_RTREE_H

#include "output/inserter.h"

typedef struct {
    float min_x, max_x, min_y, max_y;
    uint32_t id; ///< A row's key, or a node's number.
} rs_rtree_entry;

typedef struct {
    rs_rtree_entry *items;
    size_t count, capacity;
} rs_rtree_entries;

typedef struct {
    rs_pool pool;
    sqlite3_stmt *put_node;
    rs_inserter row_nodes, node_parents;
    size_t node_size, fanout;
    unsigned char *node;
    uint32_t last_node;
    rs_rtree_entries waiting; ///< Rows that are in no leaf yet.
    rs_rtree_entries leaves;
} rs_rtree;

/// The entry for a finite box, rounded outward.
rs_rtree_entry rs_rtree_entry_of(rs_box box, uint32_t id);

/// Starts on the R-tree called `name`. Free the zeroed `tree` after a failure too.
rs_status rs_rtree_start(rs_rtree *tree, sqlite3 *database, const char *name, rs_context *context);

/// Adds rows by ascending key. Memory stays bounded, apart from 20 bytes for each leaf.
rs_status rs_rtree_add(rs_rtree *tree, const rs_rtree_entry *entries, size_t count,
                       rs_context *context);

rs_status rs_rtree_finish(rs_rtree *tree, rs_context *context);
void rs_rtree_free(rs_rtree *tree);

#endif

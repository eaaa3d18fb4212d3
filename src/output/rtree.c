// A node is the tree's depth (in the root only) and its cell count in two bytes each, then cells of
// an 8-byte id and four floats, all big-endian. <name>_rowid and <name>_parent point back up.
#include "output/rtree.h"

#include <float.h>
#include <stdlib.h>

#include "base/sort.h"
#include "base/text.h"

enum {
    ROOT = 1,
    NODE_HEADER = 4,
    CELL_SIZE = 24,
    MOST_WAITING = 1 << 20,
    SAMPLE_SIZE = 512,
    MOST_OVERLAP = 4,
    LEAST_FOR_THREADS = 50000,
    NODES_BETWEEN_POLLS = 1024
};

static float float_at_most(double value) {
    float rounded = (float)rs_clamp(value, -FLT_MAX, FLT_MAX);
    // Half of all values round up, so a branch to nextafterf would be mispredicted.
    uint32_t bits;
    memcpy(&bits, &rounded, sizeof bits);
    bits += (uint32_t)(rounded > value) * (bits >> 31 ? 1 : UINT32_MAX);
    memcpy(&rounded, &bits, sizeof bits);
    return rounded;
}

rs_rtree_entry rs_rtree_entry_of(rs_box box, uint32_t id) {
    return (rs_rtree_entry){float_at_most(box.low.x), -float_at_most(-box.high.x),
                            float_at_most(box.low.y), -float_at_most(-box.high.y), id};
}

static rs_rtree_entry joined(rs_rtree_entry a, const rs_rtree_entry *b) {
    return (rs_rtree_entry){
        a.min_x < b->min_x ? a.min_x : b->min_x, a.max_x > b->max_x ? a.max_x : b->max_x,
        a.min_y < b->min_y ? a.min_y : b->min_y, a.max_y > b->max_y ? a.max_y : b->max_y, a.id};
}

static rs_xy centre(const rs_rtree_entry *entry) {
    return (rs_xy){rs_clamp(((double)entry->min_x + entry->max_x) / 2, -FLT_MAX, FLT_MAX),
                   rs_clamp(((double)entry->min_y + entry->max_y) / 2, -FLT_MAX, FLT_MAX)};
}

static int compare_reals(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/// Where nearly all entries lie, so that a stray point does not coarsen the curve.
static rs_box bulk_of(const rs_rtree_entries *entries) {
    double xs[SAMPLE_SIZE], ys[SAMPLE_SIZE];
    for (size_t i = 0; i < SAMPLE_SIZE; i++) {
        rs_xy point = centre(&entries->items[i * entries->count / SAMPLE_SIZE]);
        xs[i] = point.x;
        ys[i] = point.y;
    }
    qsort(xs, SAMPLE_SIZE, sizeof *xs, compare_reals);
    qsort(ys, SAMPLE_SIZE, sizeof *ys, compare_reals);
    size_t low = SAMPLE_SIZE / 32, high = SAMPLE_SIZE - 1 - low;
    return (rs_box){{xs[low], ys[low]}, {xs[high], ys[high]}};
}

/// Whether nodes filled in the present order would cover the bulk only a few times over.
static bool is_in_spatial_order(const rs_rtree_entries *entries, size_t fanout, rs_box bulk) {
    double covered = 0;
    for (size_t first = 0; first < entries->count; first += fanout) {
        rs_rtree_entry node = entries->items[first];
        for (size_t i = first; i < first + fanout && i < entries->count; i++)
            node = joined(node, &entries->items[i]);
        covered += ((double)node.max_x - node.min_x) * ((double)node.max_y - node.min_y);
    }
    return covered < MOST_OVERLAP * (bulk.high.x - bulk.low.x) * (bulk.high.y - bulk.low.y);
}

/// An order in which neighbours follow each other.
static rs_keyed *spatial_order(const rs_rtree_entries *entries, size_t fanout, rs_pool *pool,
                               int threads) {
    rs_keyed *order = RS_NEW(pool, rs_keyed, entries->count);
    if (!order || entries->count == 0)
        return order;
    for (uint32_t i = 0; i < entries->count; i++)
        order[i].index = i;
    rs_box bulk = bulk_of(entries);
    if (is_in_spatial_order(entries, fanout, bulk))
        return order;
    rs_box box = rs_box_widen(bulk, 2 * rs_xy_distance(bulk.low, bulk.high));
#pragma omp parallel for num_threads(threads) if (entries->count > LEAST_FOR_THREADS)
    for (size_t i = 0; i < entries->count; i++)
        order[i].key = rs_hilbert_key(box, centre(&entries->items[i]));
    return rs_sort_keyed(order, entries->count) ? order : NULL;
}

static void put_cell(unsigned char *cell, const rs_rtree_entry *entry) {
    uint32_t words[CELL_SIZE / sizeof(uint32_t)] = {0, entry->id};
    memcpy(&words[2], entry, 4 * sizeof(float));
    for (size_t i = 0; i < RS_COUNT(words); i++)
        words[i] = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? words[i] : __builtin_bswap32(words[i]);
    memcpy(cell, words, sizeof words);
}

/// Stores the node `cover->id` with the chosen entries, and gives `cover` their box.
static rs_status put_node(const rs_rtree *tree, const rs_rtree_entry *entries,
                          const rs_keyed *chosen, size_t count, int depth, rs_rtree_entry *cover,
                          rs_context *context) {
    memset(tree->node, 0, tree->node_size);
    tree->node[1] = cover->id == ROOT ? (unsigned char)depth : 0;
    tree->node[2] = (unsigned char)(count >> 8);
    tree->node[3] = (unsigned char)count;
    for (size_t i = 0; i < count; i++) {
        put_cell(tree->node + NODE_HEADER + i * CELL_SIZE, &entries[chosen[i].index]);
        *cover = joined(*cover, &entries[chosen[i].index]);
    }
    if (cover->id % NODES_BETWEEN_POLLS == 0)
        RS_TRY(rs_check_cancelled(context));
    int result = sqlite3_bind_blob(tree->put_node, 2, tree->node, (int)tree->node_size, NULL);
    RS_TRY(rs_sql_check(sqlite3_db_handle(tree->put_node), result, context));
    return rs_sql_apply(tree->put_node, (rs_value[]){rs_integer(cover->id)}, 1, context);
}

typedef struct {
    const rs_rtree_entry *entries;
    const uint32_t *holders;
} links;

static int bind_link(sqlite3_stmt *statement, int position, const void *data, size_t row) {
    const links *all = data;
    int result = sqlite3_bind_int64(statement, position, all->entries[row].id);
    return result ? result : sqlite3_bind_int64(statement, position + 1, all->holders[row]);
}

/// Moves `entries` into new nodes at height `depth`, which it adds to `nodes`.
static rs_status pack(rs_rtree *tree, rs_rtree_entries *entries, int depth, bool is_root,
                      rs_rtree_entries *nodes, rs_context *context) {
    RS_SCRATCH(scratch);
    size_t count = entries->count, node_count = (count + tree->fanout - 1) / tree->fanout;
    const rs_keyed *order = spatial_order(entries, tree->fanout, &scratch, context->threads);
    uint32_t *holders = RS_NEW(&scratch, uint32_t, count);
    if (!order || !holders ||
        !RS_RESERVE(&tree->pool, nodes->items, nodes->capacity, nodes->count + node_count))
        return rs_fail_memory(context);

    for (size_t node = 0; node < node_count; node++) {
        size_t first = node * count / node_count, end = (node + 1) * count / node_count;
        rs_rtree_entry cover = entries->items[order[first].index];
        cover.id = is_root ? ROOT : ++tree->last_node;
        RS_TRY(put_node(tree, entries->items, order + first, end - first, depth, &cover, context));
        nodes->items[nodes->count++] = cover;
        for (size_t i = first; i < end; i++)
            holders[order[i].index] = cover.id;
    }
    entries->count = 0;
    return rs_inserter_add(depth == 0 ? &tree->row_nodes : &tree->node_parents, count, bind_link,
                           &(links){entries->items, holders}, context);
}

rs_status rs_rtree_start(rs_rtree *tree, sqlite3 *database, const char *name, rs_context *context) {
    int64_t node_size = 0;
    RS_TRY(rs_sql_integer(database, &node_size, context, "SELECT length(data) FROM \"%w_node\"",
                          name));
    tree->node_size = (size_t)node_size;
    tree->fanout = (tree->node_size - NODE_HEADER) / CELL_SIZE;
    tree->last_node = ROOT;
    tree->node = RS_NEW(&tree->pool, unsigned char, tree->node_size);
    const char *rows = rs_text_format(&tree->pool, "%s_rowid", name);
    const char *parents = rs_text_format(&tree->pool, "%s_parent", name);
    if (tree->pool.failed)
        return rs_fail_memory(context);
    RS_TRY(rs_inserter_start(&tree->row_nodes, database, rows, 2, false, context));
    RS_TRY(rs_inserter_start(&tree->node_parents, database, parents, 2, false, context));
    return rs_sql_prepare(database, &tree->put_node, context,
                          "INSERT OR REPLACE INTO \"%w_node\" VALUES (?, ?)", name);
}

rs_status rs_rtree_add(rs_rtree *tree, const rs_rtree_entry *entries, size_t count,
                       rs_context *context) {
    rs_rtree_entries *waiting = &tree->waiting;
    if (count == 0)
        return RS_OK;
    if (waiting->count + count > MOST_WAITING)
        RS_TRY(pack(tree, waiting, 0, false, &tree->leaves, context));
    if (!RS_RESERVE(&tree->pool, waiting->items, waiting->capacity, waiting->count + count))
        return rs_fail_memory(context);
    memcpy(waiting->items + waiting->count, entries, count * sizeof *entries);
    waiting->count += count;
    return RS_OK;
}

rs_status rs_rtree_finish(rs_rtree *tree, rs_context *context) {
    // Each level is emptied into the next, so the two lists take turns.
    rs_rtree_entries *lists[] = {&tree->waiting, &tree->leaves};
    for (int depth = 0;; depth++) {
        rs_rtree_entries *level = lists[depth % 2], *above = lists[1 - depth % 2];
        bool is_root = above->count == 0 && level->count <= tree->fanout;
        RS_TRY(pack(tree, level, depth, is_root, above, context));
        if (is_root)
            return RS_OK;
    }
}

void rs_rtree_free(rs_rtree *tree) {
    rs_sql_finalize(&tree->put_node);
    rs_inserter_free(&tree->row_nodes);
    rs_inserter_free(&tree->node_parents);
    rs_pool_free(&tree->pool);
}

/// The steps of `merge`, and the state that they share.
#ifndef RS_COMPARE_MERGE_H
#define RS_COMPARE_MERGE_H

#include "compare/result.h"
#include "compare/rows.h"
#include "options/work.h"

typedef struct {
    const char *name;
    const char *stored; ///< Its name in an input that is itself a merge, else NULL.
} rs_region;

/// The layers that are ranked across regions. Each may refer to those before it.
enum {
    RS_CORRIDOR_LIST,
    RS_HOTSPOT_LIST,
    RS_LIST_COUNT
};

typedef struct {
    const char *layer, *key;   ///< Ranked by falling `key`.
    const char *link;          ///< The field by which other layers refer to a rank.
    const char *yielding_link; ///< Its name where an input's own field has taken that; or NULL.
} rs_ranked_list;

extern const rs_ranked_list rs_ranked_lists[RS_LIST_COUNT];

typedef struct {
    uint32_t *new_ranks; ///< By the rank in one input, with 0 for none. NULL if it lacks the list.
    size_t limit;
} rs_renumbering;

typedef struct {
    rs_result result;
    rs_region *regions; ///< One, unless the input is itself a merge.
    size_t region_count;
    rs_reprojection reprojection;
    rs_renumbering ranks[RS_LIST_COUNT];
} rs_merge_input;

typedef struct {
    const rs_work *work;
    rs_pool pool;
    rs_merge_input *inputs;
    size_t input_count, region_count, hotspot_count;
} rs_merge;

/// Opens the inputs and gives each region a name of its own.
rs_status rs_merge_open_inputs(rs_merge *merge);

/// As rs_rows_read, into the output's CRS and with the region's name in the first column.
rs_status rs_merge_read(const rs_merge_input *input, sqlite3_stmt *query, size_t limit,
                        rs_rows *rows, rs_context *context);

/// The first column of every layer, and the next two of a ranked list.
enum {
    RS_MERGE_REGION,
    RS_MERGE_RANK,
    RS_MERGE_REGION_RANK
};

/// A layer of the output: `region`, then the fields of every input that has the layer.
typedef struct {
    rs_layer layer;
    /// For each input: its layer, or NULL, and that layer's name for each column, or NULL.
    const rs_stored_layer **parts;
    const char ***sources;
} rs_merge_schema;

/// Whether a layer can be copied. One that a user added may not be.
bool rs_merge_takes(const rs_merge_input *input, const rs_stored_layer *layer);

rs_status rs_merge_schema_of(rs_merge *merge, const char *name, rs_merge_schema *schema);

/// The query for one input's part of a layer.
rs_status rs_merge_select(const rs_merge *merge, const rs_merge_schema *schema, size_t input,
                          sqlite3_stmt **query);

/// Makes the ranks and centres in the rows from `first` on those of the merged file.
void rs_merge_adapt(const rs_merge_input *input, const rs_layer *layer, rs_rows *rows,
                    size_t first);

rs_layer rs_merge_layer_of(const rs_merge_schema *schema, const rs_rows *rows);
rs_status rs_merge_warn_of_unplaced(const rs_rows *rows, const char *layer, rs_context *context);

/// Ranks and writes one of the lists. They come first, as other layers refer to their ranks.
rs_status rs_merge_list(rs_merge *merge, size_t list);
rs_status rs_merge_layer(rs_merge *merge, const char *name);
rs_status rs_merge_changes(rs_merge *merge);

/// Sums the corridors' running shares anew. Call it after rs_merge_runs.
rs_status rs_merge_corridor_shares(rs_merge *merge);

/// Writes each region's `run` table, adds up their counts, and warns where they do not compare.
rs_status rs_merge_runs(rs_merge *merge);

#endif

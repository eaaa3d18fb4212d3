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

typedef struct {
    rs_result result;
    rs_region *regions; ///< One, unless the input is itself a merge.
    size_t region_count;
    rs_reprojection reprojection;
    uint32_t *new_ranks; ///< By the rank in this file; 0 where it has no such hotspot.
    size_t rank_limit;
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

/// The first column of every layer, and the next two of `hotspots`.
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

/// Ranks and writes the hotspots. It comes first, as other layers refer to their ranks.
rs_status rs_merge_hotspots(rs_merge *merge);
rs_status rs_merge_layer(rs_merge *merge, const char *name);

/// Writes each region's `run` table, adds up their counts, and warns where they do not compare.
rs_status rs_merge_runs(rs_merge *merge);

#endif

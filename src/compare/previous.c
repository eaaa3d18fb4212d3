#include <errno.h>
#include <unistd.h>

#include "compare/changes.h"
#include "compare/compare.h"
#include "compare/match.h"
#include "compare/result.h"
#include "compare/site_ids.h"
#include "output/columns.h"

/// A list without ids has stretches of up to 550 m. One that runs through a large junction shares
/// little of either's length, but more than this, which is more than a mere crossing gives.
static const double through_junction_m = 25;

/// The hotspots of one run. The first column is the rank.
typedef struct {
    rs_column *columns;
    rs_rows rows;
} hotspots;

typedef struct {
    rs_pool pool;
    rs_catalog written;
    rs_result old;
    rs_reprojection reprojection;
    hotspots now, before;
} comparison;

static void comparison_free(comparison *both) {
    rs_rows_free(&both->now.rows);
    rs_rows_free(&both->before.rows);
    rs_reprojection_free(&both->reprojection);
    rs_result_close(&both->old);
    rs_catalog_free(&both->written);
    rs_pool_free(&both->pool);
}

/// Reads the columns that `hotspots_gone` has: `rank` as `previous_rank`, and what describes the
/// place.
static rs_status read_hotspots(sqlite3 *database, const rs_stored_layer *layer,
                               const rs_reprojection *reprojection, hotspots *read, rs_pool *pool,
                               rs_context *context) {
    static const rs_column dropped[] = {{.name = "rank"},          {.name = "trend"},
                                        {.name = "previous_rank"}, {.name = "rank_low"},
                                        {.name = "rank_high"},     {.name = "corridor"}};
    const char **names = RS_NEW(pool, const char *, layer->column_count + 1);
    read->columns = RS_NEW(pool, rs_column, layer->column_count + 1);
    if (!names || !read->columns)
        return rs_fail_memory(context);
    size_t count = 1;
    names[0] = "rank";
    read->columns[0] = (rs_column){"previous_rank", RS_INTEGER};
    for (size_t i = 0; i < layer->column_count; i++) {
        names[count] = layer->columns[i].name;
        if (rs_columns_find(dropped, RS_COUNT(dropped), names[count]) == RS_COUNT(dropped))
            read->columns[count++] = layer->columns[i];
    }
    read->rows.width = count;
    RS_STATEMENT(query);
    RS_TRY(rs_rows_select(database, layer, names, count, &query, context));
    RS_TRY(rs_rows_read(&read->rows, query, reprojection, SIZE_MAX, context));
    rs_rows_move_centres(&read->rows, 0, read->columns, reprojection);
    return RS_OK;
}

static rs_status write_gone(const rs_work *work, const hotspots *spots, size_t count) {
    rs_layer layer = {.name = "hotspots_gone",
                      .description = "Hotspots of the previous run that are hotspots no more",
                      .geometry = RS_MULTI_LINE,
                      .columns = spots->columns,
                      .column_count = spots->rows.width,
                      .row_count = count,
                      .fill = rs_rows_fill,
                      .data = &spots->rows};
    return rs_output_write(work->output, &layer, work->context);
}

static rs_status mark_trends(const rs_work *work, const comparison *both,
                             const uint32_t *earlier_of) {
    RS_STATEMENT(update);
    RS_TRY(rs_sql_prepare(rs_output_database(work->output), &update, work->context,
                          "UPDATE hotspots SET trend = ?, previous_rank = ? WHERE fid = ?"));
    for (size_t i = 0; i < both->now.rows.count; i++) {
        bool is_new = earlier_of[i] == RS_NONE;
        rs_value values[] = {rs_text(is_new ? "new" : "continuing"),
                             is_new ? rs_null()
                                    : rs_rows_values(&both->before.rows, earlier_of[i])[0],
                             rs_count(i + 1)};
        RS_TRY(rs_sql_apply(update, values, RS_COUNT(values), work->context));
    }
    return RS_OK;
}

/// Gives each hotspot the earlier one that shares most road with it, and marks those that match
/// any.
static rs_status find_earlier(comparison *both, uint32_t *earlier_of, bool *lasted,
                              rs_context *context) {
    const hotspots *before = &both->before;
    bool has_ids =
        rs_columns_find(before->columns, before->rows.width, "site_id") < before->rows.width;
    RS_SCOPED(rs_matches_free) rs_matches matches = {0};
    RS_TRY(rs_match_hotspots(&both->now.rows, &before->rows,
                             has_ids ? (double)INFINITY : through_junction_m, &matches, context));
    double *most = RS_NEW(&both->pool, double, both->now.rows.count);
    if (!most)
        return rs_fail_memory(context);
    for (size_t i = 0; i < both->now.rows.count; i++)
        earlier_of[i] = RS_NONE;
    for (size_t i = 0; i < matches.count; i++) {
        const rs_match *match = &matches.items[i];
        lasted[match->before] = true;
        // Without ids, a junction's own fragment is shorter than any stretch that runs up to it.
        double claim = has_ids ? match->shared : 0;
        if (claim > most[match->now] ||
            (claim == most[match->now] && match->before < earlier_of[match->now])) {
            most[match->now] = claim;
            earlier_of[match->now] = match->before;
        }
    }
    return RS_OK;
}

static rs_status compare(const rs_work *work, comparison *both) {
    size_t count = both->now.rows.count, old_count = both->before.rows.count;
    uint32_t *earlier_of = RS_NEW(&both->pool, uint32_t, count);
    uint32_t *gone = RS_NEW(&both->pool, uint32_t, old_count);
    bool *lasted = RS_NEW(&both->pool, bool, old_count);
    if (!earlier_of || !gone || !lasted)
        return rs_fail_memory(work->context);
    RS_TRY(find_earlier(both, earlier_of, lasted, work->context));
    RS_TRY(mark_trends(work, both, earlier_of));

    size_t new_count = 0, gone_count = 0;
    for (size_t i = 0; i < count; i++)
        new_count += earlier_of[i] == RS_NONE;
    for (uint32_t i = 0; i < old_count; i++)
        if (!lasted[i])
            gone[gone_count++] = i;
    rs_summary_set(work->summary, "hotspots_new", rs_count(new_count));
    rs_summary_set(work->summary, "hotspots_continuing", rs_count(count - new_count));
    rs_summary_set(work->summary, "hotspots_gone", rs_count(gone_count));
    rs_buffer_print(&work->summary->text, "Since %s: %s new hotspot%s, %s continuing, %s gone.\n",
                    both->old.path, rs_grouped((double)new_count).text, rs_plural(new_count),
                    rs_grouped((double)(count - new_count)).text,
                    rs_grouped((double)gone_count).text);
    both->before.rows.order = gone;
    return write_gone(work, &both->before, gone_count);
}

/// Leaves `obstacle` NULL once the earlier hotspots are read. What the next night mends by itself
/// is an obstacle and no failure, or a run that follows its own output could never succeed again.
static rs_status read_earlier(const char *path, comparison *both, const char **obstacle,
                              rs_context *context) {
    *obstacle = "does not exist yet";
    if (access(path, F_OK) != 0 && errno == ENOENT)
        return RS_OK;
    RS_TRY(rs_result_open(&both->old, path, context));
    if (both->old.merged)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: it is a merge of regions.\n"
                       "  Give --previous the earlier output of this region alone.",
                       path);
    const rs_stored_layer *layer = rs_catalog_find(&both->old.catalog, "hotspots");
    *obstacle = "has no hotspots layer";
    if (!layer)
        return RS_OK;
    *obstacle = "cannot be brought into the CRS of this run";
    if (!rs_reprojection_start(&both->reprojection, &both->old.catalog.crs, &both->written.crs))
        return RS_OK;
    *obstacle = NULL;
    return read_hotspots(both->old.database, layer, &both->reprojection, &both->before, &both->pool,
                         context);
}

static rs_status explain_obstacle(const rs_work *work, const comparison *both,
                                  const char *obstacle) {
    const char *path = work->options->previous;
    rs_buffer_print(&work->summary->text, "Nothing to compare with: %s %s.\n", path, obstacle);
    bool first_night = !both->old.database && rs_same_file(path, work->options->output);
    if (!first_night)
        RS_TRY(rs_warn(work->context, "%s %s, so no hotspot is marked as new or continuing.", path,
                       obstacle));
    return write_gone(work, &both->now, 0);
}

rs_status rs_compare_previous(const rs_work *work) {
    const char *path = work->options->previous;
    rs_context *context = work->context;
    RS_SCOPED(comparison_free) comparison both = {0};
    sqlite3 *database = rs_output_database(work->output);
    RS_TRY(rs_catalog_read(database, &both.written, context));
    const rs_stored_layer *layer = rs_catalog_find(&both.written, "hotspots");
    if (!layer)
        return path ? rs_warn(context, "this run has no hotspots to compare with %s.", path)
                    : RS_OK;
    if (!path)
        return rs_give_site_ids(work, layer, NULL, NULL);
    RS_TRY(read_hotspots(database, layer, &(rs_reprojection){0}, &both.now, &both.pool, context));

    const char *obstacle = NULL;
    RS_TRY(read_earlier(path, &both, &obstacle, context));
    RS_TRY(obstacle ? explain_obstacle(work, &both, obstacle) : compare(work, &both));
    const rs_result *old = obstacle ? NULL : &both.old;
    RS_TRY(rs_give_site_ids(work, layer, old, &both.reprojection));
    return rs_write_run_changes(work, &both.written, old, &both.reprojection);
}

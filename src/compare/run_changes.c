// Finds the rows of `changes` in one region.
#include "base/dictionary.h"
#include "compare/changes.h"
#include "compare/facts.h"
#include "compare/rows.h"
#include "compare/site_ids.h"
#include "output/columns.h"

enum {
    // A large move halves or doubles the rank. Near the top, that alone happens every few nights.
    LARGE_RATIO = 2,
    LARGE_PLACES = 5
};

/// How far a corrected position may lie from the old one, where the day also matches, and where
/// there is none.
static const double same_day_reach_m = 100, undated_reach_m = 10;

typedef struct {
    const rs_work *work;
    const rs_catalog *written;
    const rs_result *old;
    const rs_reprojection *reprojection;
    rs_changes changes;
} finder;

static rs_status add_rows(finder *self, sqlite3_stmt *query, rs_dictionary *former_ids) {
    RS_SCRATCH(scratch);
    rs_status status = RS_OK;
    size_t former_count = former_ids->count;
    while (rs_sql_next(query, &status, self->work->context)) {
        rs_value values[RS_CHANGE_WIDTH] = {0};
        for (int i = 0; i < sqlite3_column_count(query); i++)
            values[RS_CHANGE_KIND + i] = rs_sql_value(query, i, &scratch);
        if (scratch.failed)
            return rs_fail_memory(self->work->context);
        if (values[RS_CHANGE_PREVIOUS_RANK].type == RS_NULL &&
            values[RS_CHANGE_SITE_ID].type == RS_TEXT &&
            rs_dictionary_add(former_ids, values[RS_CHANGE_SITE_ID].text) < former_count)
            values[RS_CHANGE_KIND] = rs_text("returned");
        rs_changes_add(&self->changes, values);
    }
    return former_ids->pool.failed ? rs_fail_memory(self->work->context) : status;
}

static rs_status read_former_ids(const finder *self, rs_dictionary *ids) {
    rs_context *context = self->work->context;
    if (!rs_catalog_find(&self->old->catalog, RS_FORMER_HOTSPOTS))
        return RS_OK;
    RS_STATEMENT(rows);
    rs_status status = rs_sql_prepare(self->old->database, &rows, context,
                                      "SELECT site_id FROM " RS_FORMER_HOTSPOTS);
    while (rs_sql_next(rows, &status, context))
        if (sqlite3_column_text(rows, 0))
            (void)rs_dictionary_add(ids, (const char *)sqlite3_column_text(rows, 0));
    return status;
}

/// Ranks in a list without ids are those of longer stretches and of fragments, and do not compare.
static rs_status add_sites(finder *self) {
    rs_context *context = self->work->context;
    bool has_ids = false;
    RS_TRY(rs_sql_has(self->old->database, "hotspots", "site_id", &has_ids, context));
    RS_SCOPED(rs_dictionary_free) rs_dictionary former_ids = {0};
    RS_TRY(read_former_ids(self, &former_ids));
    RS_STATEMENT(query);
    RS_TRY(rs_sql_prepare(
        rs_output_database(self->work->output), &query, context,
        "SELECT CASE WHEN trend = 'new' THEN 'new' WHEN rank < previous_rank THEN 'rose'"
        " ELSE 'fell' END, rank, site_id, name, rank, previous_rank FROM hotspots"
        " WHERE trend = 'new' OR (%d AND abs(rank - previous_rank) >= %d"
        " AND max(rank, previous_rank) >= %d * min(rank, previous_rank))"
        " UNION ALL SELECT 'gone', NULL, %s, name, NULL, previous_rank FROM hotspots_gone",
        has_ids, LARGE_PLACES, LARGE_RATIO, has_ids ? "site_id" : "NULL"));
    return add_rows(self, query, &former_ids);
}

/// Our field `name` in the accidents, which has a prefix if the input took the name; or NULL.
static const char *own_field(const rs_catalog *catalog, const char *name, rs_pool *pool) {
    const rs_stored_layer *layer = rs_catalog_find(catalog, "accidents");
    const char *names[] = {rs_text_format(pool, "roadspot_%s", name), name};
    for (size_t i = 0; layer && names[0] && i < RS_COUNT(names); i++)
        if (rs_columns_find(layer->columns, layer->column_count, names[i]) < layer->column_count)
            return names[i];
    return NULL;
}

enum {
    DEATH_DATE,
    DEATH_HOTSPOT,
    DEATH_WIDTH
};

/// Sets `known` to whether the file tells fatal accidents from others at all.
static rs_status read_fatal(sqlite3 *database, const rs_catalog *catalog,
                            const rs_reprojection *reprojection, rs_rows *rows, int64_t *known,
                            rs_context *context) {
    const char *severity = own_field(catalog, "harm_severity", &rows->pool);
    const char *date = own_field(catalog, "when_date", &rows->pool);
    if (rows->pool.failed)
        return rs_fail_memory(context);
    *known = 0;
    if (!severity)
        return RS_OK;
    RS_TRY(rs_sql_integer(database, known, context,
                          "SELECT 1 FROM accidents WHERE %s NOTNULL LIMIT 1", severity));
    RS_STATEMENT(query);
    RS_TRY(rs_sql_prepare(database, &query, context,
                          "SELECT geom, %s, hotspot FROM accidents"
                          " WHERE %s = 'fatal' AND status = 'ok' ORDER BY 2, 3",
                          date ? date : "NULL", severity));
    return rs_rows_read(rows, query, reprojection, SIZE_MAX, context);
}

/// Marks the earlier accident that this one is, so that it stands for no second one.
static bool claim_earlier(const rs_rows *now, size_t row, const rs_rows *before, bool *claimed) {
    rs_value date = rs_rows_values(now, row)[DEATH_DATE];
    rs_shape place = rs_rows_shape(now, row);
    for (size_t i = 0; place.point_count > 0 && i < before->count; i++) {
        rs_value old_date = rs_rows_values(before, i)[DEATH_DATE];
        rs_shape old_place = rs_rows_shape(before, i);
        bool dated = date.type == RS_TEXT && old_date.type == RS_TEXT;
        if (!claimed[i] && old_place.point_count > 0 &&
            rs_xy_distance(*place.points, *old_place.points) <=
                (dated ? same_day_reach_m : undated_reach_m) &&
            (!dated || strcmp(date.text, old_date.text) == 0))
            return claimed[i] = true;
    }
    return false;
}

static rs_status add_death(finder *self, const rs_value *accident) {
    RS_SCOPED(rs_dictionary_free) rs_dictionary no_ids = {0};
    RS_STATEMENT(query);
    RS_TRY(
        rs_sql_prepare(rs_output_database(self->work->output), &query, self->work->context,
                       "SELECT 'fatal', rank, site_id, name, rank, previous_rank, %Q FROM hotspots"
                       " WHERE fid = %lld",
                       accident[DEATH_DATE].type == RS_TEXT ? accident[DEATH_DATE].text : NULL,
                       (long long)accident[DEATH_HOTSPOT].integer));
    return add_rows(self, query, &no_ids);
}

/// By place and day, since in a rolling window one may leave a site's count as another enters.
static rs_status add_deaths(finder *self) {
    rs_context *context = self->work->context;
    RS_SCOPED(rs_rows_free) rs_rows now = {.width = DEATH_WIDTH};
    RS_SCOPED(rs_rows_free) rs_rows before = {.width = DEATH_WIDTH};
    int64_t known = 0;
    RS_TRY(read_fatal(rs_output_database(self->work->output), self->written, &(rs_reprojection){0},
                      &now, &known, context));
    if (now.count > 0)
        RS_TRY(read_fatal(self->old->database, &self->old->catalog, self->reprojection, &before,
                          &known, context));
    rs_facts then = {0};
    RS_TRY(rs_facts_read(self->old->database, &before.pool, &then, context));
    const char *since = rs_fact_text(&then, "since");
    bool *claimed = RS_NEW(&before.pool, bool, before.count);
    if (!claimed)
        return rs_fail_memory(context);
    for (size_t row = 0; known && row < now.count; row++) {
        const rs_value *accident = rs_rows_values(&now, row);
        bool from_before = since && accident[DEATH_DATE].type == RS_TEXT &&
                           strcmp(accident[DEATH_DATE].text, since) < 0;
        if (accident[DEATH_HOTSPOT].type == RS_INTEGER && !from_before &&
            !claim_earlier(&now, row, &before, claimed))
            RS_TRY(add_death(self, accident));
    }
    return RS_OK;
}

static void finder_free(finder *self) {
    rs_changes_free(&self->changes);
}

rs_status rs_write_run_changes(const rs_work *work, const rs_catalog *written, const rs_result *old,
                               const rs_reprojection *reprojection) {
    RS_SCOPED(finder_free)
    finder self = {.work = work, .written = written, .old = old, .reprojection = reprojection};
    if (old) {
        RS_TRY(add_sites(&self));
        RS_TRY(add_deaths(&self));
    }
    return rs_changes_write(&self.changes, false, work);
}

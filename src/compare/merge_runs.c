#include "compare/merge.h"

#include "base/language/language.h"

enum {
    MOST_EXAMPLES = 4
};

/// Data whose first and last days differ by less than this share of the period still compare.
static const double period_slack = 0.1;

/// Options that change what a number means, and what to call a difference in them.
static const struct {
    const char *key, *what;
} settings[] = {{"since", "periods"},          {"until", "periods"},
                {"weight_field", "weights"},   {"weights", "weights"},
                {"metric", "methods"},         {"correction", "methods"},
                {"test", "excess-risk tests"}, {"focus", "kinds of accident in focus"}};

static const rs_column columns[] = {{"region", RS_TEXT}, {"key", RS_TEXT}, {"value", RS_TEXT}};

static rs_status read_run(const rs_merge_input *input, rs_rows *rows, rs_context *context) {
    const rs_result *result = &input->result;
    const rs_stored_layer *table =
        rs_catalog_find(&result->catalog, result->merged ? RS_REGION_RUNS : "run");
    if (!table)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: its run table is not registered.\n  Use the file as roadspot wrote it.",
                       result->path);
    const char *names[] = {"region", "key", "value"};
    RS_STATEMENT(query);
    RS_TRY(rs_rows_select(result->database, table, names, RS_COUNT(names), &query, context));
    return rs_merge_read(input, query, SIZE_MAX, rows, context);
}

static rs_status write_region_runs(const rs_merge *merge) {
    rs_context *context = merge->work->context;
    RS_SCOPED(rs_rows_free) rs_rows rows = {.width = RS_COUNT(columns)};
    for (size_t i = 0; i < merge->input_count; i++)
        RS_TRY(read_run(&merge->inputs[i], &rows, context));
    rs_layer layer = {.name = RS_REGION_RUNS,
                      .description = "The run table of each region",
                      .columns = columns,
                      .column_count = RS_COUNT(columns),
                      .row_count = rows.count,
                      .fill = rs_rows_fill,
                      .data = &rows};
    return rs_output_write(merge->work->output, &layer, context);
}

static rs_status add_totals(rs_merge *merge) {
    const rs_work *work = merge->work;
    RS_STATEMENT(totals);
    rs_status status = rs_sql_prepare(
        rs_output_database(work->output), &totals, work->context,
        "SELECT key, iif(key GLOB '*_length', total(value), CAST(total(value) AS INTEGER))"
        " FROM " RS_REGION_RUNS " WHERE key GLOB 'status_*' OR key IN ('accident_rows',"
        " 'network_length', 'components', 'deaths', 'fatal_accidents', 'serious_accidents',"
        " 'pedestrian_accidents', 'cyclist_accidents', 'motorcyclist_accidents', 'focus_accidents',"
        " 'corridors', 'corridor_length', 'patterns', 'hotspots_rising', 'hotspots_falling')"
        " GROUP BY key ORDER BY min(fid)");
    while (rs_sql_next(totals, &status, work->context)) {
        const char *key = rs_sql_text(totals, 0, &merge->pool);
        if (!key)
            return rs_fail_memory(work->context);
        rs_summary_set(work->summary, key, rs_sql_value(totals, 1, &merge->pool));
    }
    return status;
}

/// Records a setting on which the regions agree. Otherwise it adds examples to `differences`.
static rs_status compare_setting(rs_merge *merge, const char *key, rs_buffer *differences) {
    const rs_work *work = merge->work;
    RS_STATEMENT(groups);
    rs_status status = rs_sql_prepare(
        rs_output_database(work->output), &groups, work->context,
        "SELECT nullif(value, '') AS setting, region, count(*), min(first)"
        " FROM (SELECT region, min(fid) AS first FROM " RS_REGION_RUNS " GROUP BY region)"
        " LEFT JOIN (SELECT region, value FROM " RS_REGION_RUNS " WHERE key = %Q) USING (region)"
        " GROUP BY setting ORDER BY 4",
        key);
    for (size_t seen = 0; seen <= MOST_EXAMPLES && rs_sql_next(groups, &status, work->context);
         seen++) {
        const char *value = rs_sql_text(groups, 0, &merge->pool);
        size_t count = (size_t)sqlite3_column_int64(groups, 2);
        if (count >= merge->region_count) {
            if (value)
                rs_summary_set(work->summary, key, rs_text(value));
            break;
        }
        if (seen == MOST_EXAMPLES) {
            rs_buffer_print(differences, ", ...");
            break;
        }
        if (seen == 0)
            rs_buffer_print(differences, "%s%s is", differences->length ? "; " : "", key);
        const char *region = rs_sql_text(groups, 1, &merge->pool);
        rs_buffer_print(differences, "%s %s in %s", seen ? "," : "", value ? value : "not set",
                        region ? region : "a region");
        if (count > 1)
            rs_buffer_print(differences, " and %zu more", count - 1);
    }
    return merge->pool.failed || differences->pool.failed ? rs_fail_memory(work->context) : status;
}

/// The same options can still meet feeds that cover different years.
static rs_status compare_dates(rs_merge *merge, rs_buffer *differences) {
    rs_context *context = merge->work->context;
    RS_STATEMENT(pair);
    rs_status status = rs_sql_prepare(
        rs_output_database(merge->work->output), &pair, context,
        "WITH periods AS (SELECT region, max(iif(key = 'first_date', value, NULL)) AS first,"
        " max(iif(key = 'last_date', value, NULL)) AS last FROM " RS_REGION_RUNS " GROUP BY region)"
        " SELECT printf('the accidents run from %%s to %%s in %%s, but from %%s to %%s in %%s',"
        " a.first, a.last, a.region, b.first, b.last, b.region),"
        " abs(julianday(a.first) - julianday(b.first)) + abs(julianday(a.last) - julianday(b.last))"
        " AS apart FROM periods a, periods b"
        " WHERE apart > %f * (julianday(a.last) - julianday(a.first) + 1)"
        " AND apart > %f * (julianday(b.last) - julianday(b.first) + 1)"
        " ORDER BY apart DESC, a.region LIMIT 1",
        period_slack, period_slack);
    if (!rs_sql_next(pair, &status, context))
        return status;
    const char *text = rs_sql_text(pair, 0, &merge->pool);
    rs_buffer_print(differences, "%s", text ? text : "");
    return text && !differences->pool.failed ? RS_OK : rs_fail_memory(context);
}

/// Compares the settings from `*next` on that share a `what`.
static rs_status warn_of_differences(rs_merge *merge, size_t *next) {
    RS_SCOPED(rs_buffer_free) rs_buffer differences = {0};
    const char *what = settings[*next].what;
    for (; *next < RS_COUNT(settings) && strcmp(settings[*next].what, what) == 0; ++*next)
        RS_TRY(compare_setting(merge, settings[*next].key, &differences));
    if (differences.length == 0 && strcmp(what, "periods") == 0)
        RS_TRY(compare_dates(merge, &differences));
    if (differences.length == 0)
        return RS_OK;
    return rs_warn(merge->work->context,
                   "the regions' %s differ, so their figures and ranks may not compare: %s.", what,
                   rs_buffer_text(&differences));
}

/// Unless --language is given, a merge takes the language that all its regions have.
static rs_status inherit_language(rs_merge *merge) {
    const rs_work *work = merge->work;
    RS_SCOPED(rs_buffer_free) rs_buffer differences = {0};
    if (work->options->language)
        return RS_OK;
    RS_TRY(compare_setting(merge, "language", &differences));
    RS_STATEMENT(code);
    rs_status status =
        rs_sql_prepare(rs_output_database(work->output), &code, work->context,
                       "SELECT value FROM " RS_REGION_RUNS " WHERE key = 'language'");
    if (differences.length == 0 && rs_sql_next(code, &status, work->context))
        return rs_language_find((const char *)sqlite3_column_text(code, 0),
                                &work->context->language, work->context);
    return status;
}

rs_status rs_merge_runs(rs_merge *merge) {
    RS_TRY(write_region_runs(merge));
    RS_TRY(inherit_language(merge));
    RS_TRY(add_totals(merge));
    for (size_t next = 0; next < RS_COUNT(settings);)
        RS_TRY(warn_of_differences(merge, &next));
    return RS_OK;
}

#include "base/system/files.h"
#include "compare/facts.h"
#include "compare/merge.h"

static rs_status refuse_repeat(const rs_list *paths, size_t index, rs_context *context) {
    rs_file_facts file;
    if (!rs_file_look(paths->items[index], &file))
        return RS_OK;
    for (size_t i = 0; i < index; i++)
        if (rs_names_file(paths->items[i], &file))
            return rs_fail(context, RS_ERROR_DATA,
                           "%s: it is the same file as %s, and would count twice.\n"
                           "  Give each file once.",
                           paths->items[index], paths->items[i]);
    return RS_OK;
}

/// The estimates of another command, such as `evaluate`, cannot be added up or ranked together.
static rs_status refuse_other_command(const rs_result *result, rs_context *context) {
    RS_SCRATCH(scratch);
    rs_facts facts = {0};
    RS_TRY(rs_facts_read(result->database, &scratch, &facts, context));
    const char *command = rs_fact_text(&facts, "command");
    if (!command || strcmp(command, "run") == 0 || strcmp(command, "merge") == 0 ||
        strcmp(command, "simulate") == 0)
        return RS_OK;
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: it is an output of `roadspot %s`, whose results cannot be merged.\n"
                   "  Give outputs of `roadspot run`, or run `%s` once on all the regions' data.",
                   result->path, command, command);
}

static bool is_taken(const rs_merge *merge, const char *name) {
    for (const rs_merge_input *in = merge->inputs; in < merge->inputs + merge->input_count; in++)
        for (size_t i = 0; i < in->region_count; i++)
            if (strcmp(in->regions[i].name, name) == 0)
                return true;
    return false;
}

static rs_status add_region(rs_merge *merge, rs_merge_input *input, const char *wanted,
                            size_t *capacity) {
    const char *name = wanted;
    for (size_t number = 2; name && is_taken(merge, name); number++)
        name = rs_text_format(&merge->pool, "%s_%zu", wanted, number);
    if (!name || !RS_RESERVE(&merge->pool, input->regions, *capacity, input->region_count + 1))
        return rs_fail_memory(merge->work->context);
    input->regions[input->region_count++] = (rs_region){name, input->result.merged ? wanted : NULL};
    merge->region_count++;
    if (name == wanted)
        return RS_OK;
    return rs_warn(merge->work->context,
                   "%s: there is already a region %s, so this one is called %s.",
                   input->result.path, wanted, name);
}

static rs_status add_stored_regions(rs_merge *merge, rs_merge_input *input) {
    rs_context *context = merge->work->context;
    RS_STATEMENT(names);
    rs_status status = rs_sql_prepare(input->result.database, &names, context,
                                      "SELECT region FROM " RS_REGION_RUNS
                                      " WHERE region NOTNULL GROUP BY 1 ORDER BY min(rowid)");
    for (size_t capacity = 0; rs_sql_next(names, &status, context);)
        status = add_region(merge, input, rs_sql_text(names, 0, &merge->pool), &capacity);
    return status;
}

static char *stem_of(const char *path, rs_pool *pool) {
    const char *slash = strrchr(path, '/');
    char *stem = rs_text_copy(pool, slash ? slash + 1 : path);
    if (!stem)
        return NULL;
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    rs_utf8_mend(stem);
    return stem;
}

rs_status rs_merge_open_inputs(rs_merge *merge) {
    const rs_list *paths = &merge->work->options->inputs;
    rs_context *context = merge->work->context;
    merge->inputs = RS_NEW(&merge->pool, rs_merge_input, paths->count);
    if (!merge->inputs)
        return rs_fail_memory(context);
    merge->input_count = paths->count;
    // Regions that already have a name get the first choice.
    for (size_t i = 0; i < paths->count; i++) {
        RS_TRY(refuse_repeat(paths, i, context));
        RS_TRY(rs_result_open(&merge->inputs[i].result, paths->items[i], context));
        RS_TRY(refuse_other_command(&merge->inputs[i].result, context));
        if (merge->inputs[i].result.merged)
            RS_TRY(add_stored_regions(merge, &merge->inputs[i]));
    }
    for (size_t i = 0; i < paths->count; i++)
        if (!merge->inputs[i].result.merged)
            RS_TRY(add_region(merge, &merge->inputs[i], stem_of(paths->items[i], &merge->pool),
                              &(size_t){0}));
    return RS_OK;
}

static rs_value region_of(const rs_merge_input *input, rs_value stored) {
    for (size_t i = 0; i < input->region_count; i++) {
        const rs_region *region = &input->regions[i];
        if (!region->stored || (stored.type == RS_TEXT && strcmp(region->stored, stored.text) == 0))
            return rs_text(region->name);
    }
    return stored;
}

rs_status rs_merge_read(const rs_merge_input *input, sqlite3_stmt *query, size_t limit,
                        rs_rows *rows, rs_context *context) {
    size_t first = rows->count;
    RS_TRY(rs_rows_read(rows, query, &input->reprojection, limit, context));
    for (size_t row = first; row < rows->count; row++) {
        rs_value *region = &rs_rows_values(rows, row)[RS_MERGE_REGION];
        *region = region_of(input, *region);
    }
    return RS_OK;
}

#include "input/text/tables.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/dictionary.h"
#include "input/input_limits.h"
#include "input/text/words.h"

rs_status rs_table_check_size(size_t rows, size_t columns, const char *path, rs_context *context) {
    if (rows <= RS_MAX_ROWS && columns <= RS_MAX_COLUMNS && rows * columns <= RS_MAX_CELLS)
        return RS_OK;
    bool wide = columns > RS_MAX_COLUMNS, tall = rows > RS_MAX_ROWS;
    double limit = wide ? RS_MAX_COLUMNS : tall ? RS_MAX_ROWS : RS_MAX_CELLS;
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: is beyond the limit of %s %s. Export only the part that you need.", path,
                   rs_grouped(limit).text,
                   wide   ? "columns"
                   : tall ? "rows"
                          : "cells");
}

bool rs_table_allocate(rs_table *table, size_t rows, size_t columns, rs_pool *pool) {
    *table = (rs_table){rows, columns, RS_NEW(pool, rs_column, columns),
                        RS_NEW(pool, rs_value *, columns)};
    for (size_t column = 0; column < columns && !pool->failed; column++)
        table->cells[column] = RS_NEW(pool, rs_value, rows);
    return !pool->failed;
}

bool rs_table_make_names_distinct(rs_table *table, rs_pool *pool) {
    RS_SCOPED(rs_dictionary_free) rs_dictionary taken = {0};
    bool *repeated = RS_NEW(&taken.pool, bool, table->column_count);
    if (!repeated)
        return false;
    for (size_t column = 0; column < table->column_count; column++) {
        size_t before = taken.count;
        const char *name = table->columns[column].name;
        repeated[column] = !*name || rs_dictionary_add(&taken, name) < before;
    }
    RS_SCOPED(rs_buffer_free) rs_buffer name = {0};
    for (size_t column = 0; column < table->column_count; column++) {
        if (!repeated[column])
            continue;
        const char *stem = table->columns[column].name;
        size_t before = taken.count, number = *stem ? 2 : column + 1;
        do {
            name.length = 0;
            rs_buffer_print(&name, "%s_%zu", *stem ? stem : "field", number++);
        } while (!name.pool.failed && rs_dictionary_add(&taken, rs_buffer_text(&name)) < before);
        table->columns[column].name = rs_text_copy(pool, rs_buffer_text(&name));
    }
    return !pool->failed && !taken.pool.failed && !name.pool.failed;
}

static uint32_t find_exact(const rs_table *table, const char *name) {
    for (uint32_t column = 0; column < table->column_count; column++)
        if (strcmp(table->columns[column].name, name) == 0)
            return column;
    return RS_NONE;
}

uint32_t rs_table_find(const rs_table *table, const char *name) {
    uint32_t found = find_exact(table, name);
    rs_folded wanted = rs_fold(name);
    for (uint32_t column = 0; found == RS_NONE && column < table->column_count; column++)
        if (strcmp(rs_fold(table->columns[column].name).text, wanted.text) == 0)
            found = column;
    return found;
}

rs_status rs_table_require(const rs_table *table, const char *name, const char *option,
                           const char *path, uint32_t *column, rs_context *context) {
    *column = rs_table_find(table, name);
    if (*column != RS_NONE)
        return RS_OK;
    return rs_fail(context, RS_ERROR_DATA, "%s: has no field \"%s\" for %s.\n  Its fields: %s.",
                   path, name, option, rs_table_list(table).text);
}

/// A long name loses its middle, since the end of a path names the file.
static int print_shortened(char *to, size_t room, const char *separator, const char *name) {
    size_t head = 20, tail = 47, length = strlen(name);
    if (length <= head + strlen("...") + tail)
        return snprintf(to, room, "%s%s", separator, name);
    while (head > 0 && rs_utf8_continues(name[head]))
        head--;
    while (rs_utf8_continues(name[length - tail]))
        tail--;
    return snprintf(to, room, "%s%.*s...%s", separator, (int)head, name, name + length - tail);
}

void rs_listing_add(rs_listing *listing, const char *name) {
    const size_t longest = 80, full = sizeof listing->text - 2 * longest;
    if (listing->length > full + longest)
        return;
    bool last = listing->length > full;
    int length = print_shortened(listing->text + listing->length, longest,
                                 listing->length ? ", " : "", last ? "..." : name);
    listing->length += last || length < 0 ? longest : (size_t)length;
}

rs_listing rs_table_list(const rs_table *table) {
    rs_listing listing = {.text = "none"};
    for (size_t column = 0; column < table->column_count; column++)
        rs_listing_add(&listing, table->columns[column].name);
    return listing;
}

const char *rs_cell_text(rs_value cell, rs_number *spare) {
    if (cell.type >= RS_TEXT)
        return cell.text;
    if (cell.type == RS_NULL)
        return "";
    if (cell.type == RS_REAL)
        *spare = rs_shortest(cell.real);
    else
        (void)snprintf(spare->text, sizeof spare->text, "%" PRId64, cell.integer);
    return spare->text;
}

/// RS_NULL for a column without values, which then has no say in the joined type.
static rs_type type_in_use(const rs_table *table, size_t column) {
    for (size_t row = 0; row < table->row_count; row++)
        if (table->cells[column][row].type != RS_NULL)
            return table->columns[column].type;
    return RS_NULL;
}

static rs_type common_type(rs_type a, rs_type b) {
    rs_type low = a < b ? a : b, high = a < b ? b : a;
    if (low == RS_NULL || low == high || low == RS_DATE || high == RS_REAL)
        return high;
    return high == RS_BOOLEAN ? RS_INTEGER : RS_TEXT;
}

static rs_value convert(rs_value cell, rs_type type, rs_arena *arena) {
    if (cell.type == RS_NULL || cell.type == type)
        return cell;
    if (type == RS_REAL)
        return rs_real((double)cell.integer);
    rs_number spare;
    if (type == RS_DATETIME) {
        (void)snprintf(spare.text, sizeof spare.text, "%.10sT00:00:00.000", cell.text);
        cell.text = rs_arena_copy(arena, spare.text, strlen(spare.text));
    } else if (type == RS_TEXT && cell.type < RS_TEXT) {
        const char *text = rs_cell_text(cell, &spare);
        cell.text = rs_arena_copy(arena, text, strlen(text));
    }
    cell.type = type;
    return cell;
}

/// Finds or adds the joined column of each of the part's. `joined` has room for them all.
static void match_columns(const rs_table *part, rs_table *joined, uint32_t *places) {
    rs_table earlier = *joined;
    for (size_t column = 0; column < part->column_count; column++) {
        const char *name = part->columns[column].name;
        uint32_t place = rs_table_find(&earlier, name);
        // `NAME` joins `Name`, unless the part has both.
        if (place == RS_NONE || rs_table_find(part, joined->columns[place].name) != column) {
            place = (uint32_t)joined->column_count++;
            joined->columns[place] = (rs_column){name, RS_NULL};
        }
        rs_type *type = &joined->columns[place].type;
        *type = common_type(*type, type_in_use(part, column));
        places[column] = place;
    }
}

rs_status rs_table_join(const rs_table *parts, size_t count, const char *path, rs_pool *pool,
                        rs_table *joined, rs_context *context) {
    RS_SCRATCH(scratch);
    size_t columns = 0;
    for (size_t part = 0; part < count; part++)
        columns += parts[part].column_count;
    rs_table plan = {.columns = RS_NEW(&scratch, rs_column, columns)};
    uint32_t *places = RS_NEW(&scratch, uint32_t, columns), *place = places;
    if (scratch.failed)
        return rs_fail_memory(context);
    for (size_t part = 0; part < count; place += parts[part++].column_count) {
        match_columns(&parts[part], &plan, place);
        plan.row_count += parts[part].row_count;
        RS_TRY(rs_table_check_size(plan.row_count, plan.column_count, path, context));
    }
    if (!rs_table_allocate(joined, plan.row_count, plan.column_count, pool))
        return rs_fail_memory(context);
    for (size_t column = 0; column < plan.column_count; column++) {
        rs_column planned = plan.columns[column];
        joined->columns[column] =
            (rs_column){planned.name, planned.type == RS_NULL ? RS_TEXT : planned.type};
    }
    rs_arena arena = {.pool = pool};
    for (size_t part = 0, first = 0; part < count; first += parts[part++].row_count)
        for (size_t column = 0; column < parts[part].column_count; column++, places++)
            for (size_t row = 0; row < parts[part].row_count; row++)
                joined->cells[*places][first + row] =
                    convert(parts[part].cells[column][row], joined->columns[*places].type, &arena);
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}

#include "input/placing.h"

#include "base/dictionary.h"
#include "input/input_limits.h"
#include "input/text/numerals.h"
#include "input/text/tables.h"
#include "input/text/words.h"

/// Drops filtered lines and those with a vertex that lies nowhere. Returns how many did.
static size_t keep_usable(const rs_input *input, rs_source *source) {
    rs_lines *lines = &source->lines;
    size_t count = lines->count, lost = 0;
    lines->count = lines->point_count = 0; // Each line moves down, within its own arrays.
    for (size_t i = 0; i < count; i++) {
        rs_line line = lines->items[i];
        size_t row = source->first_row + line.row, finite = 0;
        while (finite < line.count && !isnan(lines->points[line.first + finite].x))
            finite++;
        if (!rs_input_keeps(input, row))
            continue;
        lost += finite < line.count;
        for (size_t at = 0; finite == line.count && at < line.count; at++)
            rs_lines_add_point(lines, lines->points[line.first + at]);
        rs_lines_end(lines, (uint32_t)row);
    }
    return lost;
}

static void move_lines(rs_lines *from, rs_lines *to) {
    if (to->count == 0) {
        rs_lines_free(to);
        *to = *from;
        *from = (rs_lines){0};
    }
    for (const rs_line *line = from->items; line < from->items + from->count; line++) {
        for (size_t at = 0; at < line->count; at++)
            rs_lines_add_point(to, from->points[line->first + at]);
        rs_lines_end(to, line->row);
    }
    rs_lines_free(from);
}

rs_status rs_place_roads(rs_input *input, rs_frame *frame, rs_roads *roads, rs_context *context) {
    rs_lines *all = &roads->lines;
    for (rs_source *source = input->sources; source < input->sources + input->count; source++) {
        rs_lines *lines = &source->lines;
        if (all->point_count + lines->point_count > RS_MAX_VERTICES)
            return rs_fail(context, RS_ERROR_DATA,
                           "%s: are beyond the limit of %s vertices. Run a smaller area.",
                           input->label, rs_grouped(RS_MAX_VERTICES).text);
        RS_TRY(rs_frame_transform(frame, source->reference, frame->working, lines->points,
                                  lines->point_count, context));
        size_t lost = keep_usable(input, source);
        if (lost > 0)
            RS_TRY(rs_warn(context, "%s: %s lines have impossible coordinates, and are not used.",
                           source->path, rs_grouped((double)lost).text));
        move_lines(lines, all);
        if (all->pool.failed)
            return rs_fail_memory(context);
    }
    if (all->count == 0)
        return rs_fail(context, RS_ERROR_DATA, "%s: no row has usable lines. Export it again.",
                       input->label);
    roads->fields = input->fields;
    frame->roads = all;
    frame->box = rs_box_of(all->points, all->point_count);
    return RS_OK;
}

/// Exports pad names, and give a line break and tabs for none. Returns 0 for no name.
static uint32_t name_ordinal(const char *name, rs_dictionary *seen, rs_buffer *trimmed) {
    static const char blanks[] = " \t\r\n";
    name += strspn(name, blanks);
    size_t length = strlen(name);
    while (length > 0 && strchr(blanks, name[length - 1]))
        length--;
    if (name[length]) {
        trimmed->length = 0;
        rs_buffer_append(trimmed, name, length);
        name = rs_buffer_text(trimmed);
    }
    return rs_is_missing(name) ? 0 : rs_dictionary_add(seen, name) + 1;
}

static void name_rows(const rs_source *source, uint32_t column, rs_dictionary *seen,
                      rs_buffer *trimmed, uint32_t *ids) {
    const rs_value *cells = source->fields.cells[column];
    for (size_t row = 0; row < source->fields.row_count; row++) {
        rs_number spare;
        const char *name = rs_cell_text(cells[row], &spare);
        if (row > 0 && cells[row].type == RS_TEXT && cells[row - 1].type == RS_TEXT &&
            name == cells[row - 1].text)
            ids[row] = ids[row - 1];
        else
            ids[row] = name_ordinal(name, seen, trimmed);
    }
}

rs_status rs_name_roads(const rs_input *input, const uint32_t *columns, rs_roads *roads,
                        rs_context *context) {
    RS_SCOPED(rs_dictionary_free) rs_dictionary seen = {0};
    RS_SCOPED(rs_buffer_free) rs_buffer trimmed = {0};
    size_t count = input->fields.row_count;
    uint32_t *ordinals = RS_NEW(&seen.pool, uint32_t, count);
    for (size_t i = 0; ordinals && i < input->count; i++)
        if (columns[i] != RS_NONE)
            name_rows(&input->sources[i], columns[i], &seen, &trimmed,
                      ordinals + input->sources[i].first_row);
    roads->names = RS_NEW(&roads->pool, const char *, count);
    rs_arena arena = {.pool = &roads->pool};
    for (size_t i = 0; i < seen.count; i++)
        seen.words[i] = rs_arena_copy(&arena, seen.words[i], strlen(seen.words[i]));
    if (seen.pool.failed || trimmed.pool.failed || roads->pool.failed)
        return rs_fail_memory(context);
    for (size_t row = 0; row < count; row++)
        roads->names[row] = ordinals[row] ? seen.words[ordinals[row] - 1] : NULL;
    return RS_OK;
}

rs_status rs_level_roads(rs_roads *roads, uint32_t column, rs_context *context) {
    RS_SCOPED(rs_dictionary_free) rs_dictionary seen = {0};
    roads->levels = RS_NEW(&roads->pool, uint32_t, roads->fields.row_count);
    if (!roads->levels || rs_dictionary_add(&seen, "0") == RS_NONE)
        return rs_fail_memory(context);
    for (size_t row = 0; row < roads->fields.row_count; row++) {
        rs_value cell = roads->fields.cells[column][row];
        double number = rs_cell_number(cell, '.');
        rs_number spare;
        if (isnan(number) || number == 0)
            continue;
        const char *text = rs_cell_text(isfinite(number) ? rs_real(number) : cell, &spare);
        roads->levels[row] = rs_dictionary_add(&seen, rs_fold(text).text);
    }
    return seen.pool.failed ? rs_fail_memory(context) : RS_OK;
}

// A field is recognised by its values, so its title may be in any language.
#include "placement/street_fields.h"

#include "base/sort.h"
#include "input/text/tables.h"
#include "input/text/words.h"

enum {
    TRIED_ROWS = 200,
    FEWEST_MATCHES = 3,
    MOST_FOUND = 4
};

// A district that shares its name with a street matches far fewer of its accidents than this.
static const double least_matching = 0.3;

// Parts of what rs_words gives.
static const char street_titles[] = "street| address| direccion| endereco| logradouro| adresse|"
                                    "strasse| straat| calle | rua | rue | indirizzo| ulic";
static const char second_titles[] =
    "cross| intersect| second| at | from | to | near| cruce| esquina| entre| 2 ";

static bool could_name_street(rs_value cell) {
    if (cell.type != RS_TEXT)
        return false;
    for (const char *at = cell.text; *at; at++)
        if (rs_is_letter(*at) || (unsigned char)*at >= 0x80)
            return !rs_is_missing(cell.text);
    return false;
}

static bool is_titled(const rs_accidents *accidents, uint32_t column, const char *titles) {
    return rs_holds_any(rs_words(accidents->fields.columns[column].name).text, titles);
}

static rs_stated_streets add_streets(rs_stated_streets stated, rs_name_span span) {
    for (size_t i = 0; i < span.count && stated.count < RS_MOST_STATED; i++)
        stated.names[stated.count++] = &span.items[i];
    return stated;
}

/// Tries rows that are chosen by their place, so that the order of the file does not matter.
static rs_status matches_roads(rs_atlas *atlas, const rs_accidents *accidents, uint32_t column,
                               double reach, bool *matches, rs_context *context) {
    RS_SCOPED(rs_name_book_free) rs_name_book book = {0};
    const rs_value *cells = accidents->fields.cells[column];
    double filled = 0, sampled = 0, matched = 0;
    for (size_t row = 0; row < accidents->count; row++)
        filled += accidents->statuses[row] == RS_ROW_OK && could_name_street(cells[row]);
    if (filled > 0)
        RS_TRY(rs_atlas_read_names(atlas, context));
    for (size_t row = 0; atlas->book.name_count > 0 && row < accidents->count; row++) {
        rs_xy point = accidents->points[row];
        if (accidents->statuses[row] != RS_ROW_OK ||
            (double)rs_projected_hash(point) * 0x1p-64 * filled > TRIED_ROWS ||
            !could_name_street(cells[row]) ||
            rs_nearest_street(atlas, point, reach).edge == RS_NONE)
            continue;
        rs_name_span names = rs_name_book_get(&book, rs_name_book_add(&book, cells[row].text));
        rs_stated_streets stated = add_streets((rs_stated_streets){0}, names);
        sampled++;
        matched += rs_nearest_named(atlas, &stated, point, reach).edge != RS_NONE;
    }
    *matches = matched >= FEWEST_MATCHES && matched >= least_matching * sampled;
    return book.texts.pool.failed ? rs_fail_memory(context) : RS_OK;
}

static rs_status add_field(rs_street_fields *fields, const rs_accidents *accidents, uint32_t column,
                           rs_context *context) {
    rs_pool *pool = &fields->book.texts.pool;
    uint32_t *ids = fields->ids[fields->count] = RS_NEW(pool, uint32_t, accidents->count);
    fields->names[fields->count++] = accidents->fields.columns[column].name;
    for (size_t row = 0; ids && row < accidents->count; row++) {
        rs_value cell = accidents->fields.cells[column][row];
        ids[row] = accidents->statuses[row] == RS_ROW_OK && cell.type == RS_TEXT
                       ? rs_name_book_add(&fields->book, cell.text)
                       : RS_NONE;
    }
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}

static rs_status detect_fields(rs_atlas *atlas, const rs_accidents *accidents, double reach,
                               rs_street_fields *fields, rs_context *context) {
    uint32_t titled = RS_NONE;
    for (int second = 0; second < 2; second++) { // The accident's own street comes first.
        for (uint32_t column = 0; column < accidents->fields.column_count; column++) {
            bool matches = false;
            if (accidents->fields.columns[column].type != RS_TEXT || fields->count == MOST_FOUND ||
                is_titled(accidents, column, second_titles) != second)
                continue;
            RS_TRY(matches_roads(atlas, accidents, column, reach, &matches, context));
            if (matches)
                RS_TRY(add_field(fields, accidents, column, context));
            if (titled == RS_NONE && is_titled(accidents, column, street_titles))
                titled = column;
        }
    }
    fields->unmatched = fields->count == 0 && titled != RS_NONE;
    return fields->unmatched ? add_field(fields, accidents, titled, context) : RS_OK;
}

rs_status rs_street_fields_find(rs_atlas *atlas, const rs_accidents *accidents, bool later,
                                const rs_options *options, rs_street_fields *fields,
                                rs_context *context) {
    const rs_list *given = &options->street_fields;
    const double least_reach = 50;
    if (given->count == 0)
        return detect_fields(atlas, accidents,
                             rs_clamp(options->snap_distance, least_reach, RS_NAME_REACH), fields,
                             context);
    if (accidents->file_count == 0 && !later)
        return RS_OK;
    if (given->count > RS_MOST_STREET_FIELDS)
        return rs_fail(context, RS_ERROR_USAGE, "--street-field takes at most %d fields.",
                       RS_MOST_STREET_FIELDS);
    for (size_t i = 0; i < given->count; i++) {
        uint32_t column = rs_table_find(&accidents->fields, given->items[i]);
        if (strcmp(given->items[i], "none") == 0 && given->count > 1)
            return rs_fail(
                context, RS_ERROR_USAGE,
                "--street-field none does not go with other fields. Give one or the other.");
        if (strcmp(given->items[i], "none") == 0 || (later && column == RS_NONE))
            continue;
        if (column == RS_NONE)
            return rs_table_require(&accidents->fields, given->items[i], "--street-field",
                                    accidents->files[0].path, &column, context);
        RS_TRY(add_field(fields, accidents, column, context));
    }
    return fields->count > 0 ? rs_atlas_read_names(atlas, context) : RS_OK;
}

rs_stated_streets rs_streets_of_row(const rs_street_fields *fields, size_t row) {
    rs_stated_streets stated = {0};
    for (size_t i = 0; !fields->unmatched && i < fields->count; i++)
        stated = add_streets(stated, rs_name_book_get(&fields->book, fields->ids[i][row]));
    return stated;
}

void rs_street_fields_free(rs_street_fields *fields) {
    rs_name_book_free(&fields->book);
}

#include "input/osm/highways.h"

#include "input/text/tables.h"
#include "input/text/words.h"

// Values of the `highway` tag and of Geofabrik's `fclass`, as parts of what rs_words gives.
static const char streets[] = " motorway | trunk | primary | secondary | tertiary | unclassified |"
                              " residential | living street | road | minor | mini roundabout ";
static const char minor_ways[] =
    " service | track | footway | path | cycleway | bridleway | steps |"
    " pedestrian | busway | bus guideway | escape |"
    " unknown | services | rest area | crossing ";

rs_way_kind rs_highway_kind(rs_value cell) {
    if (cell.type != RS_TEXT)
        return RS_WAY_OTHER;
    rs_folded words = rs_words(cell.text); // OSMnx writes lists, as "['primary', 'service']".
    if (rs_holds_any(words.text, streets))
        return RS_WAY_STREET;
    return rs_holds_any(words.text, minor_ways) ? RS_WAY_MINOR : RS_WAY_OTHER;
}

/// An agency's own `highway` or `fclass` may share some words, but not nearly all its values, and
/// not their spelling in lower case.
static bool speaks_osm(const rs_value *cells, size_t count, double least_share) {
    double filled = 0, known = 0;
    for (size_t row = 0; row < count; row++) {
        if (cells[row].type != RS_TEXT || !*cells[row].text)
            continue;
        filled++;
        known += !strpbrk(cells[row].text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") &&
                 rs_highway_kind(cells[row]) != RS_WAY_OTHER;
    }
    return known > 0 && known >= least_share * filled;
}

static bool has(const rs_table *table, const char *name) {
    return rs_table_find(table, name) != RS_NONE;
}

uint32_t rs_highway_column(const rs_table *table) {
    bool has_id = has(table, "osm_id") || has(table, "osmid") || has(table, "@id");
    uint32_t column = rs_table_find(table, "highway");
    if (column != RS_NONE && has_id && has(table, "other_tags"))
        return column;
    if (column == RS_NONE)
        column = rs_table_find(table, "fclass");
    if (column == RS_NONE && has_id)
        column = rs_table_find(table, "type");
    if (column == RS_NONE)
        return RS_NONE;
    return speaks_osm(table->cells[column], table->row_count, has_id ? 0.5 : 0.9) ? column
                                                                                  : RS_NONE;
}

#include "input/osm/forms.h"

#include <stdlib.h>

#include "input/osm/tags.h"
#include "input/text/tables.h"
#include "input/text/words.h"
#include "network/roads.h"

// All lists are parts of what rs_words gives.
static const char yes[] = " yes | y | true | t | 1 | si | sim | oui | ja | j | tak | ano ";
static const char one_way[] = " oneway| one way | sens unique | einbahn| unico | unica | eenricht|"
                              " envei| enkelrikt| ensrett| jednokier| jednosm| unidirec| 1 way ";
static const char along[] = " ft | tf | forward | backward | reverse | with | against | direct |"
                            " inverse | in direction | opposite direction | nb | sb | eb | wb ";
static const char directions[] = " direction| dir | trafdir | sentido | sens | senso |richtung|"
                                 "richting| flow | circul";
static const char roundabouts[] = " roundabout| rond point | giratoire | rotonda | rotatoria |"
                                  " rotunda | glorieta | kreisverkehr | kreisel | rotonde | rondo |"
                                  " traffic circle | rotary | rundkjoring | cirkulationsplats ";
static const char links[] = " slip | ramp | ramps | bretelle | enlace | ramal | rampa | rampe |"
                            " svincolo | oprit | afrit ";
static const char kinds[] =
    "form| fow |nature|type| typ| tipo|class| clase| kind | junction | art ";

static bool says(const char *text, const char *parts) {
    return *text && rs_holds_any(rs_words(text).text, parts);
}

static bool any_cell_is(const rs_value *cells, size_t count, const char *text) {
    rs_number spare;
    for (size_t row = 0; row < count; row++)
        if (strcmp(rs_cell_text(cells[row], &spare), text) == 0)
            return true;
    return false;
}

/// What one column can say.
typedef struct {
    uint8_t if_yes;
    bool of_direction, of_kind;
    bool f_is_forward; ///< Beside B for both; otherwise F is false.
} meaning;

static meaning meaning_of(const rs_table *table, uint32_t column) {
    const char *name = table->columns[column].name;
    const rs_value *cells = table->cells[column];
    meaning found = {.of_direction = says(name, one_way) || says(name, directions),
                     .of_kind = table->columns[column].type == RS_TEXT && says(name, kinds)};
    if (says(name, roundabouts))
        found.if_yes = RS_ROAD_ROUNDABOUT;
    else if (says(name, one_way) ||
             (found.of_direction && any_cell_is(cells, table->row_count, "-1") &&
              !any_cell_is(cells, table->row_count, "3")))
        found.if_yes = RS_ROAD_ONE_WAY;
    found.f_is_forward =
        found.if_yes == RS_ROAD_ONE_WAY && any_cell_is(cells, table->row_count, "B");
    return found;
}

static uint8_t form_of(const meaning *column, const char *text) {
    rs_folded words = rs_words(text);
    int form = rs_holds_any(words.text, yes) ? column->if_yes : 0;
    if ((column->of_direction || column->of_kind) && rs_holds_any(words.text, one_way))
        form |= RS_ROAD_ONE_WAY;
    if ((column->of_direction && rs_holds_any(words.text, along)) ||
        (column->f_is_forward && strcmp(text, "F") == 0))
        form |= RS_ROAD_ONE_WAY;
    if (column->of_kind && rs_holds_any(words.text, roundabouts))
        form |= RS_ROAD_ROUNDABOUT;
    if (column->of_kind && rs_holds_any(words.text, links))
        form |= RS_ROAD_LINK;
    return (uint8_t)form;
}

void rs_read_portal_forms(const rs_table *table, uint8_t *forms) {
    for (uint32_t column = 0; column < table->column_count; column++) {
        meaning found = meaning_of(table, column);
        if (!found.if_yes && !found.of_direction && !found.of_kind)
            continue;
        const rs_value *cells = table->cells[column];
        uint8_t form = 0;
        for (size_t row = 0; row < table->row_count; row++) {
            rs_number spare;
            if (row == 0 || cells[row].type != RS_TEXT || cells[row - 1].type != RS_TEXT ||
                cells[row].text != cells[row - 1].text)
                form = form_of(&found, rs_cell_text(cells[row], &spare));
            forms[row] |= form;
        }
    }
}

/// A tag such as `bridge` names a kind, as `viaduct`, as often as it says `yes`.
static bool is_set(const rs_tag *tag, size_t row) {
    rs_tag_value value = rs_tag_read(tag, row);
    return !rs_is_missing(value.text) && !says(value.text, " no | f | false | 0 | passage ");
}

static uint32_t level_of(const rs_tag *layer, const rs_tag *bridge, const rs_tag *tunnel,
                         size_t row) {
    long level = strtol(rs_tag_read(layer, row).text, NULL, 10);
    if (level == 0)
        level = (long)is_set(bridge, row) - (long)is_set(tunnel, row);
    return (uint8_t)level;
}

void rs_read_osm_forms(const rs_table *table, uint32_t highway, uint8_t *forms, uint32_t *levels) {
    rs_tag direction = rs_tag_find(table, "oneway"), junction = rs_tag_find(table, "junction");
    rs_tag layer = rs_tag_find(table, "layer"), bridge = rs_tag_find(table, "bridge");
    rs_tag tunnel = rs_tag_find(table, "tunnel");
    for (size_t row = 0; row < table->row_count; row++) {
        rs_number spare;
        const char *class = rs_cell_text(table->cells[highway][row], &spare);
        rs_tag_value way = rs_tag_read(&direction, row);
        bool round = says(rs_tag_read(&junction, row).text, " roundabout | circular ");
        bool implied = !*way.text && (round || strcmp(class, "motorway") == 0);
        if (implied || says(way.text, yes) || strcmp(way.text, "F") == 0)
            forms[row] |= RS_ROAD_ONE_WAY;
        if (round)
            forms[row] |= RS_ROAD_ROUNDABOUT;
        if (strstr(class, "_link"))
            forms[row] |= RS_ROAD_LINK;
        levels[row] = level_of(&layer, &bridge, &tunnel, row);
    }
}

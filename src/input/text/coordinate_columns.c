#include "input/text/coordinate_columns.h"

#include <stdio.h>

#include "input/text/numerals.h"
#include "input/text/words.h"

enum {
    SAMPLE_CELLS = 200
};

// As parts of what rs_words gives.
static const char longitudes[] =
    "longitud| lon | long | lng |langengrad|laengengrad| lange | laenge |lengtegraad|"
    "dlugosc geo|boylam|bujur|долгота|經度|経度|经度|경도|東経";
static const char latitudes[] =
    "latitud| lat |breitengrad| breite |breedtegraad|szerokosc geo|enlem|lintang|"
    "широта|緯度|纬度|위도|北緯";
static const char eastings[] =
    " x |easting| east | este | leste | est | ost |ostwert|rechtswert|abscis";
static const char northings[] =
    " y |northing| north | norte | nord |nordwert|hochwert|ordonnee| ordenada";

/// Two names are a pair when changing the first of these into the second makes them equal.
static const char *const counterparts[][2] = {
    {"longitud", "latitud"}, {"long", "lat"},        {"lon", "lat"},      {"lng", "lat"},
    {"langen", "breiten"},   {"laengen", "breiten"}, {"lange", "breite"}, {"laenge", "breite"},
    {"east", "north"},       {"leste", "norte"},     {"este", "norte"},   {"est", "nord"},
    {"ost", "nord"},         {"rechts", "hoch"},     {"x", "y"},          {" e ", " n "}};

enum {
    DEGREE_COUNTERPARTS = 8
};

typedef struct {
    rs_folded words;
    bool numeric, paired;
} column_facts;

bool rs_names_degrees(const char *name) {
    rs_folded words = rs_words(name);
    return rs_holds_any(words.text, longitudes) || rs_holds_any(words.text, latitudes);
}

static const rs_schema *schema_at(const rs_table *table, uint32_t x, uint32_t y) {
    for (const rs_schema *schema = NULL; (schema = rs_schema_next(schema, table, x));)
        if (rs_schema_y(schema, table, x) == y)
            return schema;
    return NULL;
}

/// The column just after `previous`, if it is named as the minutes or seconds of this angle.
static uint32_t next_part(const rs_table *table, uint32_t previous, const char *angles,
                          const char *parts) {
    if (previous == RS_NONE || previous + 1 >= table->column_count)
        return RS_NONE;
    rs_folded words = rs_words(table->columns[previous + 1].name);
    return rs_holds_any(words.text, parts) && rs_holds_any(words.text, angles) ? previous + 1
                                                                               : RS_NONE;
}

static void find_split_angles(const rs_table *table, rs_coordinate_columns *columns) {
    for (int axis = 0; axis < 2; axis++) {
        uint32_t degrees = axis ? columns->y : columns->x;
        const char *angles = axis ? latitudes : longitudes;
        bool whole = table->columns[degrees].type != RS_REAL;
        columns->minutes[axis] = whole ? next_part(table, degrees, angles, " min| m |分") : RS_NONE;
        columns->seconds[axis] =
            next_part(table, columns->minutes[axis], angles, " sec| seg| sek| s |秒");
    }
    columns->split = columns->minutes[0] != RS_NONE && columns->minutes[1] != RS_NONE;
}

/// O is east in a column with a German or Dutch name, or beside a W.
static bool is_o_east(const rs_table *table, uint32_t x) {
    bool east = rs_holds_any(rs_words(table->columns[x].name).text, "lange|laenge|lengte| ost");
    for (size_t row = 0; !east && row < table->row_count && row < SAMPLE_CELLS; row++)
        east = table->cells[x][row].type == RS_TEXT && strchr(table->cells[x][row].text, 'W');
    return east;
}

static bool holds_packed(const rs_table *table, const rs_coordinate_columns *columns) {
    size_t packed = 0, plain = 0;
    for (size_t row = 0; row < table->row_count; row += table->row_count / SAMPLE_CELLS + 1) {
        double latitude =
            fabs(rs_cell_coordinate(table->cells[columns->y][row], columns->mark, false));
        packed += latitude > 90 && isfinite(latitude);
        plain += latitude > 0 && latitude <= 90;
    }
    return 10 * packed > plain;
}

rs_coordinate_columns rs_coordinates_at(const rs_table *table, uint32_t x, uint32_t y) {
    rs_coordinate_columns columns = {.x = x, .y = y};
    if (x == y) {
        rs_point_form form = RS_POINT_NONE;
        rs_xy point;
        for (size_t row = 0; row < table->row_count && form == RS_POINT_NONE; row++)
            if (table->cells[x][row].type == RS_TEXT)
                form = rs_point_parse(table->cells[x][row].text, &point);
        columns.unordered = form == RS_POINT_UNORDERED;
        return columns;
    }
    columns.degrees = rs_holds_any(rs_words(table->columns[x].name).text, longitudes) &&
                      rs_holds_any(rs_words(table->columns[y].name).text, latitudes);
    long commas = rs_comma_evidence(table->cells[x], table->row_count) +
                  rs_comma_evidence(table->cells[y], table->row_count);
    // Without evidence, text such as 4,612 has a decimal comma: with a point it would be a number.
    // Beside whole numbers, as 6,169,263 has become, it has thousands.
    bool whole = table->columns[x].type == RS_INTEGER || table->columns[y].type == RS_INTEGER;
    columns.mark = commas > 0 || (commas == 0 && !whole) ? ',' : '.';
    for (size_t row = 0; commas == 0 && row < table->row_count && row < SAMPLE_CELLS; row++)
        if (table->cells[x][row].type == RS_TEXT && strchr(table->cells[x][row].text, '.'))
            columns.mark = '.';
    columns.o_is_east = is_o_east(table, x);
    find_split_angles(table, &columns);
    columns.schema = schema_at(table, x, y);
    if (columns.schema && holds_packed(table, &columns))
        columns.packing = columns.schema->place.packing;
    return columns;
}

static double read_axis(const rs_table *table, const rs_coordinate_columns *columns, int axis,
                        size_t row) {
    rs_value cell = table->cells[axis ? columns->y : columns->x][row];
    double value = rs_cell_coordinate(cell, columns->mark, columns->o_is_east);
    const rs_schema *schema = columns->schema;
    for (size_t i = 0; schema && i < RS_COUNT(schema->place.blanks) && schema->place.blanks[i] != 0;
         i++)
        if (fabs(value - schema->place.blanks[i]) <
            1e-5) // Some copies went through single precision.
            return NAN;
    if (!columns->split || !isfinite(value))
        return value;
    double rest = rs_cell_number(table->cells[columns->minutes[axis]][row], columns->mark) / 60;
    if (columns->seconds[axis] != RS_NONE)
        rest += rs_cell_number(table->cells[columns->seconds[axis]][row], columns->mark) / 3600;
    return value + copysign(rest, value);
}

rs_xy rs_coordinates_read(const rs_table *table, const rs_coordinate_columns *columns, size_t row) {
    if (columns->x != columns->y)
        return rs_unpack_point(
            (rs_xy){read_axis(table, columns, 0, row), read_axis(table, columns, 1, row)},
            &columns->packing);
    rs_value cell = table->cells[columns->x][row];
    if (cell.type == RS_NULL || (cell.type == RS_TEXT && rs_is_missing(cell.text)))
        return (rs_xy){NAN, NAN};
    rs_xy point;
    rs_point_form form = cell.type == RS_TEXT ? rs_point_parse(cell.text, &point) : RS_POINT_NONE;
    if (form == RS_POINT_NONE)
        return (rs_xy){RS_UNREADABLE, RS_UNREADABLE};
    bool latitude_first =
        form == RS_POINT_UNORDERED && fabs(point.x) <= 180 && fabs(point.y) <= 180;
    return rs_unpack_point(latitude_first ? (rs_xy){point.y, point.x} : point, &columns->packing);
}

typedef struct {
    size_t filled, numbers, points;
} content;

static content sample_content(const rs_value *cells, size_t count) {
    content found = {0};
    for (size_t row = 0; row < count && found.filled < SAMPLE_CELLS; row++) {
        double number = rs_cell_coordinate(cells[row], '.', false);
        rs_xy point;
        found.filled += isnan(number) ? 0 : 1;
        found.numbers += isfinite(number) ? 1 : 0;
        found.points += isinf(number) && cells[row].type == RS_TEXT &&
                        rs_point_parse(cells[row].text, &point) != RS_POINT_NONE;
    }
    return found;
}

typedef struct {
    const rs_table *table;
    column_facts *facts;
    rs_coordinate_choices *choices;
} search;

static void add_choice(const search *self, uint32_t x, uint32_t y, bool degrees) {
    rs_coordinate_choices *choices = self->choices;
    for (const rs_coordinate_columns *known = choices->items;
         known < choices->items + choices->count; known++)
        if ((known->x == x && known->y == y) ||
            (known->split && (known->minutes[0] == x || known->seconds[0] == x)))
            return;
    if (choices->count == RS_COUNT(choices->items))
        return;
    choices->items[choices->count] = rs_coordinates_at(self->table, x, y);
    choices->items[choices->count++].degrees |= degrees;
    self->facts[x].paired = self->facts[y].paired = true;
}

static void pair_by_schema(const search *self) {
    for (const rs_schema *schema = rs_schemas; schema < rs_schemas + rs_schema_count; schema++) {
        for (uint32_t x = 0; x < self->table->column_count; x++) {
            uint32_t y = rs_schema_y(schema, self->table, x);
            if (y != RS_NONE)
                add_choice(self, x, y, schema->place.epsg == 4326);
        }
    }
}

static void pair_counterparts(const search *self, uint32_t x, size_t kind) {
    const char *name = self->facts[x].words.text, *part = counterparts[kind][0];
    for (const char *at = strstr(name, part); at; at = strstr(at + 1, part)) {
        char wanted[sizeof(rs_folded) + 16];
        (void)snprintf(wanted, sizeof wanted, "%.*s%s%s", (int)(at - name), name,
                       counterparts[kind][1], at + strlen(part));
        for (uint32_t y = 0; y < self->table->column_count; y++)
            if (self->facts[y].numeric && strcmp(self->facts[y].words.text, wanted) == 0)
                add_choice(self, x, y, kind < DEGREE_COUNTERPARTS);
        if (self->facts[x].paired)
            return;
    }
}

/// Pairs what is left by meaning alone, as `Longitude (WGS84)` with `Lat`.
static void pair_leftovers(const search *self, const char *x_names, const char *y_names) {
    const column_facts *facts = self->facts;
    for (uint32_t x = 0; x < self->table->column_count; x++) {
        if (!facts[x].numeric || facts[x].paired || !rs_holds_any(facts[x].words.text, x_names))
            continue;
        for (uint32_t y = 0; y < self->table->column_count; y++)
            if (y != x && facts[y].numeric && rs_holds_any(facts[y].words.text, y_names))
                add_choice(self, x, y, false);
    }
}

bool rs_coordinates_find(const rs_table *table, rs_coordinate_choices *choices) {
    RS_SCRATCH(scratch);
    search self = {table, RS_NEW(&scratch, column_facts, table->column_count), choices};
    bool *holds_points = RS_NEW(&scratch, bool, table->column_count);
    choices->count = 0;
    if (scratch.failed)
        return false;
    for (uint32_t column = 0; column < table->column_count; column++) {
        content found = sample_content(table->cells[column], table->row_count);
        self.facts[column].words = rs_words(table->columns[column].name);
        self.facts[column].numeric = found.numbers > 0 || found.filled == 0;
        holds_points[column] = 3 * found.points > found.filled;
    }
    pair_by_schema(&self);
    for (size_t kind = 0; kind < RS_COUNT(counterparts); kind++)
        for (uint32_t column = 0; column < table->column_count; column++)
            if (self.facts[column].numeric)
                pair_counterparts(&self, column, kind);
    pair_leftovers(&self, longitudes, latitudes);
    pair_leftovers(&self, eastings, northings);
    for (uint32_t column = 0; column < table->column_count; column++)
        if (holds_points[column])
            add_choice(&self, column, column, false);
    return true;
}

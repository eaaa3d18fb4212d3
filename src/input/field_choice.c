#include "input/field_choice.h"

#include "input/text/words.h"

enum {
    SAMPLE_ROWS = 1000
};

// All lists are parts of what rs_words gives.
static const char names[] = "name| nombre| nome| nom |naam| nazev| nazwa| navn| namn";
static const char codes[] =
    " id | ids |code| cod| key| guid|globalid|type| tip| class| clase| number| num";

static size_t step_of(const rs_table *table) {
    return table->row_count / SAMPLE_ROWS + 1;
}

/// The share of rows that have text with a letter in it.
static double wordy_share(const rs_table *table, uint32_t column) {
    double wordy = 0, seen = 0;
    for (size_t row = 0; row < table->row_count; row += step_of(table)) {
        rs_value cell = table->cells[column][row];
        const char *text = cell.type == RS_TEXT ? cell.text : "";
        while (*text && !rs_is_letter(*text) && (unsigned char)*text < 0x80)
            text++;
        wordy += *text != '\0';
        seen++;
    }
    return seen > 0 ? wordy / seen : 0;
}

typedef double scorer(const rs_table *table, uint32_t column, const char *words);

static uint32_t best_column(const rs_table *table, scorer *score_of, bool *tied) {
    uint32_t best = RS_NONE;
    double highest = 0;
    for (uint32_t column = 0; column < table->column_count; column++) {
        double score = score_of(table, column, rs_words(table->columns[column].name).text);
        if (score >= highest)
            *tied = score == highest;
        if (score > highest)
            best = column, highest = score;
    }
    return best;
}

/// Among equal names, the one that has nothing else in it wins.
static double name_score(const char *words) {
    bool bare = strchr(words + 1, ' ') == words + strlen(words) - 1;
    return rs_holds_any(words, names) ? 4 + bare * 0.5 : 0;
}

static double road_score(const rs_table *table, uint32_t column, const char *words) {
    static const char roads[] = "street| road | via | calle | rua |logradouro| rue | voie |strasse|"
                                " full| label| etiqueta| st name| ref | route ";
    static const char others[] = " from | to | cross| alt | old | left | right |user|editor|county|"
                                 "city|town|state|municip|barrio|zone|district|layer|file|surface";
    if (rs_holds_any(words, codes) || rs_holds_any(words, others))
        return 0;
    double score = name_score(words) + 2 * rs_holds_any(words, roads);
    return score > 0 ? score * sqrt(wordy_share(table, column)) : 0;
}

uint32_t rs_choose_road_name(const rs_table *table) {
    bool tied = false;
    return best_column(table, road_score, &tied);
}

/// The share of the first rows whose text no earlier one has.
static double distinct_share(const rs_table *table, uint32_t column) {
    size_t count = table->row_count < 200 ? table->row_count : 200, distinct = 0;
    const rs_value *cells = table->cells[column];
    for (size_t row = 0; row < count; row++) {
        bool fresh = cells[row].type == RS_TEXT;
        for (size_t earlier = 0; fresh && earlier < row; earlier++)
            fresh =
                cells[earlier].type != RS_TEXT || strcmp(cells[earlier].text, cells[row].text) != 0;
        distinct += fresh;
    }
    return count ? (double)distinct / (double)count : 0;
}

static double zone_score(const rs_table *table, uint32_t column, const char *words) {
    static const char zones[] =
        " zon|distri| barrio| bairro|localidad| comun| commune|bezirk|stadtteil|"
        "quartier|arrondiss| ward |borough|neighbo|hood|municip| label";
    double distinct = distinct_share(table, column);
    double score = name_score(words) + 2 * rs_holds_any(words, zones);
    if (score == 0 && distinct < 1) // Grouping by a field that merely repeats would be a guess.
        return 0;
    if (rs_holds_any(words, codes) || rs_holds_any(words, " wkt |geom"))
        score = 0;
    return (score + 1) * (distinct + 0.01) * (wordy_share(table, column) + 0.1) * (distinct > 0);
}

uint32_t rs_choose_zone_name(const rs_table *table) {
    bool tied = false;
    return best_column(table, zone_score, &tied);
}

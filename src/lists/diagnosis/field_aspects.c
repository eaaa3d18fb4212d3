#include "lists/diagnosis/field_aspects.h"

#include <stdlib.h>

#include "input/dates/date_names.h"
#include "reading/harm/categories.h"
#include "reading/harm/vocabulary.h"

enum {
    MOST_VALUES = 1000, ///< Types that are typed by hand have a long tail.
    COMMON_VALUES = 25  ///< This many cover most accidents in a category, and not in an age.
};

static const double common_share = 0.85;
/// A field that is blank more often describes a rare third vehicle, not the accident.
static const double least_stated = 0.2;
/// Where an accident's rows disagree more often, the field describes a person or a vehicle.
static const double most_disputed = 0.1;

// Parts of what rs_words gives.
static const char conditions[] = "light|licht| lum | luz |ilumin|illumin|night|noite|noche|nuit|"
                                 "nacht|weather|clima|meteo|wetter|surface|cond |condition|zustand";
static const char places[] =
    "street| steet| st name|road name|road class|road num|road type| route |highway|addr|direcc|"
    "endereco|adresse|indirizzo| calle | via | rua | rue |strasse|straat| log |logradouro|locat|"
    "localid|localiz|lugar| lieu|district|distrit|borough| ward |county| city |ciudad|cidade|"
    "municip|commun|comun|gemein|kreis|bezirk|barrio|bairro|neighbo|quartier|region|regiao|provinc|"
    " zone | zona | zip|postal|postcode|precinct| beat |tract |lsoa|authority|junction|intersect|"
    "cruce|diseno|speed limit|urban| lat | lon | lng |latitud|longitud|coord|easting|northing";
static const char persons[] =
    " name |surname|firstname|lastname| nombre |apellido| nome | nom "
    "|prenom|vorname|nachname|plate|"
    " placa |matricul|kennzeichen| vin |licen|passport| dni | cedula | cpf | ssn |phone|telefon|"
    "mail|birth| dob |officer|badge| agente | owner |insur| race |ethnic|national|religio";
static const char paperwork[] =
    " id | key |objectid| fid | uuid | guid |report|source|fuente|fonte|"
    "agency|police force| status |geocod|weekday|week |semana| sem |"
    "wochentag|quarter|season";

bool rs_field_is_ruled_out(rs_column column) {
    rs_folded words = rs_words(column.name), stem;
    if (column.type == RS_DATE || column.type == RS_DATETIME || rs_holds_any(words.text, persons))
        return true;
    if (rs_name_counts(column.name) || rs_name_says_severity(column.name))
        return true;
    if (rs_holds_any(words.text, conditions))
        return false;
    for (rs_time_unit unit = 0; unit < RS_UNIT_COUNT; unit++)
        if (rs_names_unit(column.name, unit, &stem))
            return true;
    return rs_holds_any(words.text, places) || rs_holds_any(words.text, paperwork);
}

static bool is_unstated(const char *value) {
    return strcmp(value, "-1") == 0 || rs_value_severity(value) == RS_MEANS_UNSTATED;
}

static bool is_telling(const char *value) {
    rs_folded words = rs_words(value);
    return rs_value_truth(value) != 0 &&
           !rs_holds_any(words.text, " other | others | otro | otros | otra | outro | outros |"
                                     " autre | autres | sonstig| altro | overig| miscellaneous |"
                                     " none | ninguno | nenhum | aucun| keine ");
}

typedef struct {
    rs_folded folded;
    const char *text;
    uint32_t category, size;
} spelling;

/// The commonest spelling of each value comes first.
static int by_folded_text(const void *one, const void *other) {
    const spelling *a = one, *b = other;
    int order = strcmp(a->folded.text, b->folded.text);
    if (order == 0 && a->size != b->size)
        return a->size > b->size ? -1 : 1;
    return order ? order : strcmp(a->text, b->text);
}

/// A flag says yes, and else no or nothing. Files that were joined may spell both in several ways.
static bool is_flag(const rs_categories *categories) {
    bool any = false;
    for (size_t c = 0; c < categories->count; c++) {
        const char *value = categories->values[c];
        any |= rs_value_truth(value) == 1 || strcmp(value, "1") == 0;
        if (rs_value_truth(value) < 0 && strcmp(value, "1") != 0 && strcmp(value, "0") != 0 &&
            !is_unstated(value))
            return false;
    }
    return any;
}

/// Such a field counts something, as buses, and a lack of them is no pattern.
static bool is_mostly_zero(const rs_categories *categories, size_t rows) {
    for (size_t c = 0; c < categories->count; c++)
        if (strcmp(categories->values[c], "0") == 0)
            return 2 * (size_t)categories->sizes[c] > rows;
    return false;
}

/// Its values are no and yes. Where no row says no, a blank does.
static void number_flag(const rs_categories *categories, uint32_t *value_of, const char **labels) {
    uint32_t most[2] = {0};
    for (size_t c = 0; c < categories->count; c++) {
        const char *text = categories->values[c];
        uint32_t value = value_of[c] =
            is_unstated(text) ? RS_NONE : rs_value_truth(text) == 1 || *text == '1';
        if (value == RS_NONE || categories->sizes[c] < most[value] ||
            (categories->sizes[c] == most[value] && strcmp(text, labels[value]) > 0))
            continue;
        most[value] = categories->sizes[c];
        labels[value] = text;
    }
    for (size_t c = 0; most[0] == 0 && c < categories->count; c++)
        value_of[c] = *categories->values[c] ? value_of[c] : 0;
    labels[0] = "no";
}

/// Returns the number of values.
static uint32_t number_values(const rs_categories *categories, spelling *spellings,
                              uint32_t *value_of, const char **labels) {
    for (uint32_t c = 0; c < categories->count; c++)
        spellings[c] = (spelling){rs_fold(categories->values[c]), categories->values[c], c,
                                  categories->sizes[c]};
    qsort(spellings, categories->count, sizeof *spellings, by_folded_text);
    uint32_t count = 0;
    for (const spelling *s = spellings; s < spellings + categories->count; s++) {
        if (s > spellings && strcmp(s->folded.text, s[-1].folded.text) == 0) {
            value_of[s->category] = value_of[s[-1].category];
        } else if (is_unstated(s->text)) {
            value_of[s->category] = RS_NONE;
        } else {
            labels[count] = s->text;
            value_of[s->category] = count++;
        }
    }
    return count;
}

/// An accident whose rows disagree has no value. Returns how many do.
static size_t settle_rows(const rs_accidents *accidents, const rs_events *events,
                          const uint32_t *of_row, uint32_t *values, rs_pool *scratch) {
    bool *disputed = accidents->lead_rows ? RS_NEW(scratch, bool, accidents->count) : NULL;
    for (size_t row = 0; disputed && row < accidents->count; row++)
        disputed[accidents->lead_rows[row]] |= of_row[row] != of_row[accidents->lead_rows[row]];
    size_t count = 0;
    for (size_t i = 0; i < events->count; i++) {
        bool unsettled = disputed && disputed[events->rows[i]];
        values[i] = unsettled ? RS_NONE : of_row[events->rows[i]];
        count += unsettled;
    }
    return count;
}

static bool has_common_values(const rs_aspect *aspect, size_t event_count, rs_pool *scratch) {
    rs_keyed *sizes = RS_NEW(scratch, rs_keyed, aspect->value_count);
    if (!sizes)
        return false;
    double stated = 0, common = 0;
    for (size_t i = 0; i < event_count; i++)
        if (aspect->values[i] != RS_NONE) {
            sizes[aspect->values[i]].key++;
            stated++;
        }
    scratch->failed |= !rs_sort_keyed(sizes, aspect->value_count);
    for (size_t v = 0; v < aspect->value_count && v < COMMON_VALUES; v++)
        common += (double)sizes[aspect->value_count - 1 - v].key;
    return aspect->value_count > 1 && stated >= least_stated * (double)event_count &&
           common >= common_share * stated;
}

bool rs_field_aspect_read(const rs_accidents *accidents, const rs_events *events, uint32_t column,
                          rs_pool *pool, rs_field_aspect *field) {
    RS_SCRATCH(scratch);
    rs_categories categories;
    *field = (rs_field_aspect){0};
    if (!rs_categorise(accidents->fields.cells[column], NULL, accidents->count, MOST_VALUES,
                       &scratch, &categories))
        return false;
    if (categories.count == 0)
        return true;
    spelling *spellings = RS_NEW(&scratch, spelling, categories.count);
    uint32_t *value_of = RS_NEW(&scratch, uint32_t, categories.count);
    uint32_t *values = RS_NEW(pool, uint32_t, events->count), count = 2;
    const char **labels = RS_NEW(pool, const char *, categories.count + 1);
    bool *telling = RS_NEW(pool, bool, categories.count + 1);
    if (scratch.failed || pool->failed)
        return false;
    if (is_flag(&categories))
        number_flag(&categories, value_of, labels);
    else
        count = number_values(&categories, spellings, value_of, labels);
    bool counts = is_mostly_zero(&categories, accidents->count);
    for (uint32_t value = 0; value < count; value++) {
        telling[value] = is_telling(labels[value]) && !(counts && strcmp(labels[value], "0") == 0);
        labels[value] = rs_text_copy(pool, labels[value]);
    }
    for (size_t row = 0; row < accidents->count; row++)
        categories.of_row[row] = value_of[categories.of_row[row]];
    double disputed = (double)settle_rows(accidents, events, categories.of_row, values, &scratch);
    *field = (rs_field_aspect){.aspect = {values, count, telling}, .labels = labels};
    field->is_category = disputed <= most_disputed * (double)events->count &&
                         has_common_values(&field->aspect, events->count, &scratch);
    return !scratch.failed && !pool->failed;
}

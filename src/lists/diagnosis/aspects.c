#include "lists/diagnosis/aspects.h"

#include "input/text/tables.h"
#include "input/text/words.h"
#include "lists/diagnosis/field_aspects.h"
#include "reading/harm/harm.h"
#include "risk/diagnosis/restating.h"

enum {
    HOURS = 24,
    WEEKDAYS = 7,
    MONTHS = 12,
    MOST_DERIVED = 8,
    /// A field that the hour settles is a condition, such as the light, if it has so few values.
    MOST_TIMES_OF_DAY = 5
};

/// What is known of each accident apart from its fields. RS_NONE is unknown.
typedef enum {
    HOUR,
    WEEKDAY,
    MONTH, ///< Of the year.
    YEAR,  ///< From the first.
    CLOCK_COUNT
} clock_part;

typedef struct {
    const rs_ranking *ranking;
    const rs_site_records *records;
    rs_pool *pool;
    rs_aspects *aspects;
    rs_aspect clocks[CLOCK_COUNT]; ///< Without values where the input does not give one.
    rs_aspect severity;
} chooser;

static bool read_clocks(chooser *self, const uint32_t *months) {
    const rs_accidents *accidents = &self->ranking->data->accidents;
    const rs_events *used = self->ranking->used;
    const bool given[CLOCK_COUNT] = {
        accidents->minutes != NULL, months && accidents->date_precision == RS_BY_DAY,
        months && accidents->date_precision != RS_BY_YEAR, months != NULL};
    const uint32_t sizes[CLOCK_COUNT] = {HOURS, WEEKDAYS, MONTHS, 1}, thursday = 3;
    uint32_t first = RS_NONE;
    for (size_t i = 0; months && i < used->count; i++)
        first = months[i] < first ? months[i] : first;
    for (clock_part part = 0; part < CLOCK_COUNT; part++) {
        uint32_t *values = given[part] ? RS_NEW(self->pool, uint32_t, used->count) : NULL;
        uint32_t count = sizes[part];
        for (size_t i = 0; values && i < used->count; i++) {
            int minute = part == HOUR ? accidents->minutes[used->rows[i]] : 0;
            if (part == HOUR || !months || months[i] == RS_NONE)
                values[i] = part == HOUR && minute >= 0 ? (uint32_t)minute / 60 % HOURS : RS_NONE;
            else if (part == WEEKDAY) // Day 0 was a Thursday.
                values[i] = ((uint32_t)(used->days[i] % WEEKDAYS + WEEKDAYS) + thursday) % WEEKDAYS;
            else
                values[i] =
                    part == MONTH ? months[i] % MONTHS : months[i] / MONTHS - first / MONTHS;
            count = values[i] != RS_NONE && values[i] >= count ? values[i] + 1 : count;
        }
        self->clocks[part] = (rs_aspect){.values = values, .value_count = count};
    }
    return !self->pool->failed;
}

static bool read_severity(chooser *self) {
    const rs_accidents *accidents = &self->ranking->data->accidents;
    const rs_events *used = self->ranking->used;
    uint32_t *values = accidents->harms ? RS_NEW(self->pool, uint32_t, used->count) : NULL;
    for (size_t i = 0; values && i < used->count; i++)
        values[i] = accidents->harms[used->rows[i]].severity;
    self->severity = (rs_aspect){.values = values, .value_count = RS_SEVERITY_COUNT};
    return !self->pool->failed;
}

static void add(rs_aspects *aspects, rs_aspect aspect, rs_aspect_names names) {
    aspects->items[aspects->count] = aspect;
    aspects->names[aspects->count++] = names;
}

/// Room for the values of a derived aspect. Its last value stands for all that is not named.
static uint32_t *add_derived(chooser *self, const char *field, rs_phrase_id first, uint32_t named) {
    uint32_t *values = RS_NEW(self->pool, uint32_t, self->ranking->used->count);
    bool *telling = RS_NEW(self->pool, bool, named + 1);
    if (!values || !telling)
        return NULL;
    memset(telling, true, named);
    add(self->aspects, (rs_aspect){values, named + 1, telling},
        (rs_aspect_names){.field = field, .first_phrase = first});
    return values;
}

/// `bands` has a digit for each hour or weekday.
static void add_bands(chooser *self, clock_part part, rs_phrase_id first, uint32_t named,
                      const char *bands) {
    const uint32_t *clock = self->clocks[part].values;
    uint32_t *values =
        clock ? add_derived(self, part == HOUR ? "hour" : "weekday", first, named) : NULL;
    for (size_t i = 0; values && i < self->ranking->used->count; i++)
        values[i] = clock[i] == RS_NONE ? RS_NONE : (uint32_t)(bands[clock[i]] - '0');
}

static void add_harm(chooser *self, const char *field, rs_phrase_id phrase, unsigned kinds) {
    const rs_accidents *accidents = &self->ranking->data->accidents;
    const rs_events *used = self->ranking->used;
    uint32_t *values = add_derived(self, field, phrase, 1);
    for (size_t i = 0; values && i < used->count; i++) {
        rs_harm harm = rs_harm_of(accidents, used->rows[i]);
        values[i] = (harm.known & kinds) != kinds ? RS_NONE : !(harm.kinds & kinds);
    }
}

/// Adds the derived aspects that `field` names, or all of them for NULL.
static void add_derived_aspects(chooser *self, const char *field) {
    unsigned known = rs_harm_known(&self->ranking->data->accidents, self->ranking->used);
    if (!field || strcmp(field, "hour") == 0) {
        add_bands(self, HOUR, RS_AT_NIGHT, 5, "000000111122222233344400");
        add_bands(self, HOUR, RS_IN_EVENING_OR_NIGHT, 1, "000000111111111111100000");
    }
    if (!field || strcmp(field, "weekday") == 0) {
        add_bands(self, WEEKDAY, RS_ON_MONDAY, WEEKDAYS, "0123456");
        add_bands(self, WEEKDAY, RS_ON_WEEKEND, 1, "1111100");
    }
    if ((!field || strcmp(field, "severity") == 0) && known & RS_HARM_FATAL)
        add_harm(self, "severity", known & RS_HARM_SERIOUS ? RS_WAS_SEVERE : RS_WAS_FATAL,
                 known & RS_HARM_SEVERE);
    unsigned kind = RS_HARM_PEDESTRIAN;
    for (rs_phrase_id user = RS_WITH_PEDESTRIAN; user <= RS_WITH_MOTORCYCLIST; user++, kind *= 2)
        if ((!field || strcmp(field, "road_user") == 0) && known & kind)
            add_harm(self, "road_user", user, kind);
}

static bool restates_time_or_harm(const chooser *self, const rs_aspect *aspect, rs_pool *scratch) {
    if (self->severity.values &&
        rs_settles(&self->severity, aspect, self->records->accident_count, scratch))
        return true;
    for (clock_part part = 0; part < CLOCK_COUNT; part++)
        if (self->clocks[part].values &&
            (part != HOUR || aspect->value_count > MOST_TIMES_OF_DAY) &&
            rs_settles(&self->clocks[part], aspect, self->records->accident_count, scratch))
            return true;
    return false;
}

/// The earlier aspect that sorts the accidents in the same way, as a code does beside its label.
static size_t find_double(const chooser *self, const rs_aspect *aspect, rs_pool *scratch) {
    size_t count = self->records->accident_count, at = 0;
    for (; at < self->aspects->count; at++) {
        const rs_aspect *earlier = &self->aspects->items[at];
        if (earlier->value_count == aspect->value_count && aspect->value_count > 2 &&
            rs_settles(earlier, aspect, count, scratch) &&
            rs_settles(aspect, earlier, count, scratch))
            break;
    }
    return at;
}

static bool consider_field(chooser *self, uint32_t column) {
    RS_SCRATCH(scratch);
    const rs_accidents *accidents = &self->ranking->data->accidents;
    rs_column own = accidents->fields.columns[column];
    const char *weight = self->ranking->work.options->weight_field;
    rs_field_aspect field;
    if (rs_field_is_ruled_out(own) ||
        (weight && rs_table_find(&accidents->fields, weight) == column))
        return true;
    if (!rs_field_aspect_read(accidents, self->ranking->used, column, self->pool, &field))
        return false;
    if (!field.is_category || rs_restates_place(self->records, &field.aspect, &scratch) ||
        restates_time_or_harm(self, &field.aspect, &scratch))
        return !scratch.failed;
    rs_aspect_names names = {own.name, field.labels, RS_OF_INPUT_FIELD};
    size_t at = find_double(self, &field.aspect, &scratch);
    if (at == self->aspects->count) {
        add(self->aspects, field.aspect, names);
    } else if (rs_is_digit(*self->aspects->names[at].values[0])) {
        self->aspects->items[at] = field.aspect;
        self->aspects->names[at] = names;
    }
    return !scratch.failed;
}

static bool has_aspect(const rs_aspects *aspects, const char *field) {
    for (size_t a = 0; a < aspects->count; a++)
        if (strcmp(aspects->names[a].field, field) == 0)
            return true;
    return false;
}

static rs_status add_named(chooser *self, const char *name) {
    const rs_accidents *accidents = &self->ranking->data->accidents;
    rs_context *context = self->ranking->work.context;
    const char *path = self->ranking->work.options->accidents.paths.items[0];
    uint32_t column = rs_table_find(&accidents->fields, name);
    rs_folded folded = rs_fold(name);
    if (column == RS_NONE) {
        if (!has_aspect(self->aspects, folded.text))
            add_derived_aspects(self, folded.text);
        if (self->pool->failed)
            return rs_fail_memory(context);
        if (has_aspect(self->aspects, folded.text) || strcmp(folded.text, "none") == 0)
            return RS_OK;
        return rs_table_require(&accidents->fields, name, "--describe", path, &column, context);
    }
    rs_field_aspect field;
    const char *own = accidents->fields.columns[column].name;
    if (!rs_field_aspect_read(accidents, self->ranking->used, column, self->pool, &field))
        return rs_fail_memory(context);
    if (!field.aspect.values)
        return rs_fail(context, RS_ERROR_DATA,
                       "%s: \"%s\" has too many different values to describe a site by.\n"
                       "  Give --describe a field of categories, such as the type of collision.",
                       path, own);
    if (!has_aspect(self->aspects, own))
        add(self->aspects, field.aspect, (rs_aspect_names){own, field.labels, RS_OF_INPUT_FIELD});
    return RS_OK;
}

rs_status rs_aspects_choose(const rs_ranking *ranking, const rs_site_records *records,
                            const uint32_t *months, rs_pool *pool, rs_aspects *aspects) {
    const rs_list *named = &ranking->work.options->describe;
    size_t columns = ranking->data->accidents.fields.column_count;
    *aspects = (rs_aspects){.items = RS_NEW(pool, rs_aspect, columns + MOST_DERIVED),
                            .names = RS_NEW(pool, rs_aspect_names, columns + MOST_DERIVED)};
    chooser self = {.ranking = ranking, .records = records, .pool = pool, .aspects = aspects};
    if (pool->failed || !read_clocks(&self, months) || !read_severity(&self))
        return rs_fail_memory(ranking->work.context);
    for (size_t i = 0; i < named->count; i++)
        RS_TRY(add_named(&self, named->items[i]));
    if (named->count > 0 || records->hotspot_count == 0)
        return RS_OK;
    for (uint32_t column = 0; column < columns; column++)
        if (!consider_field(&self, column))
            return rs_fail_memory(ranking->work.context);
    add_derived_aspects(&self, NULL);
    return pool->failed ? rs_fail_memory(ranking->work.context) : RS_OK;
}

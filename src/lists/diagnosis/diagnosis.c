#include "lists/diagnosis/diagnosis.h"

#include "base/invariant.h"
#include "lists/diagnosis/aspects.h"
#include "lists/diagnosis/years.h"
#include "output/extension.h"

enum {
    PRINTED_PATTERNS = 3
};

typedef struct {
    rs_pattern pattern;
    const char *field, *value, *sentence;
} pattern_row;

typedef struct {
    pattern_row *rows;
    size_t count;
    const char **strongest; ///< Per hotspot: a sentence, or NULL.
    const uint8_t *directions;
} findings;

static const rs_column pattern_columns[] = {
    {"hotspot", RS_INTEGER},   {"field", RS_TEXT},    {"value", RS_TEXT},
    {"accidents", RS_INTEGER}, {"share", RS_REAL},    {"usual_share", RS_REAL},
    {"probability", RS_REAL},  {"known", RS_INTEGER}, {"sentence", RS_TEXT}};

static void fill_pattern(const void *data, size_t index, rs_row *row) {
    const pattern_row *found = &((const findings *)data)->rows[index];
    rs_value *value = row->values;
    *value++ = rs_ordinal(found->pattern.hotspot);
    *value++ = rs_text(found->field);
    *value++ = rs_text(found->value);
    *value++ = rs_integer(found->pattern.accidents);
    *value++ = rs_real((double)found->pattern.accidents / found->pattern.known);
    *value++ = rs_real(found->pattern.usual_share);
    *value++ = rs_real(found->pattern.probability);
    *value++ = rs_integer(found->pattern.known);
    *value = rs_text(found->sentence);
}

static const rs_column hotspot_columns[] = {{"pattern", RS_TEXT}, {"direction", RS_TEXT}};

static void fill_hotspot(const void *data, size_t index, rs_value *values) {
    static const char *const names[RS_DIRECTION_COUNT] = {NULL, "steady", "rising", "falling"};
    const findings *found = data;
    values[0] = rs_text(found->strongest[index]);
    values[1] = rs_text(names[found->directions[index]]);
}

/// Returns each accident's hotspot, or NULL when out of memory.
static uint32_t *gather_records(const rs_risk_map *map, rs_pool *pool, rs_site_records *records) {
    size_t count = map->cells.accident_count;
    uint32_t *site_of = RS_NEW(pool, uint32_t, count), *hotspot_of = RS_NEW(pool, uint32_t, count);
    uint8_t *kinds = RS_NEW(pool, uint8_t, map->sites.count);
    if (pool->failed)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        site_of[i] = map->sites.of_cell[map->cells.cell_of_accident[i]];
        hotspot_of[i] = map->hotspots.of_cell[map->cells.cell_of_accident[i]];
        RS_ASSERT(site_of[i] != RS_NONE);
        RS_ASSERT(hotspot_of[i] == RS_NONE ||
                  map->hotspots.items[hotspot_of[i]].site == site_of[i]);
    }
    for (size_t site = 0; site < map->sites.count; site++)
        kinds[site] = map->sites.items[site].junction != RS_NONE;
    for (size_t h = 0; h < map->hotspots.count; h++)
        kinds[map->hotspots.items[h].site] = map->hotspots.items[h].is_junction;
    *records = (rs_site_records){.accident_count = count,
                                 .site_count = map->sites.count,
                                 .hotspot_count = map->hotspots.count,
                                 .site_of = site_of,
                                 .site_kinds = kinds};
    bool grouped = rs_group(site_of, count, records->site_count, pool, &records->of_site) &&
                   rs_group(hotspot_of, count, records->hotspot_count, pool, &records->of_hotspot);
    return grouped ? hotspot_of : NULL;
}

/// The accidents that two patterns of one hotspot are both about.
static uint32_t count_common(const rs_site_records *records, const rs_aspects *aspects,
                             const rs_pattern *a, const rs_pattern *b) {
    const rs_groups *hotspots = &records->of_hotspot;
    uint32_t count = 0;
    for (uint32_t m = hotspots->first[a->hotspot]; m < hotspots->first[a->hotspot + 1]; m++)
        count += aspects->items[a->aspect].values[hotspots->members[m]] == a->value &&
                 aspects->items[b->aspect].values[hotspots->members[m]] == b->value;
    return count;
}

/// Whether `other` says it better than a derived pattern: it is the input's own word for the same
/// harm, or an overlapping band of time. The narrower band stands if it holds most of the wider.
static bool replaces(const rs_site_records *records, const rs_aspects *aspects,
                     const rs_pattern *other, const rs_pattern *own) {
    const double most = 0.8;
    const rs_aspect_names *names = &aspects->names[own->aspect];
    const rs_aspect_names *others = &aspects->names[other->aspect];
    if (names->first_phrase >= RS_WAS_SEVERE)
        return others->values && other->accidents == own->accidents &&
               count_common(records, aspects, own, other) == own->accidents;
    if (others->values || other->aspect == own->aspect || strcmp(others->field, names->field) != 0)
        return false;
    bool is_wider = own->aspect > other->aspect;
    uint32_t common = count_common(records, aspects, own, other);
    return common > 0 && is_wider == (common >= most * (is_wider ? own : other)->accidents);
}

/// `first` is the first pattern of its hotspot.
static bool repeats(const rs_site_records *records, const rs_aspects *aspects,
                    const rs_patterns *patterns, size_t first, size_t index) {
    const rs_pattern *own = &patterns->items[index];
    for (size_t i = first; i < patterns->count && patterns->items[i].hotspot == own->hotspot; i++)
        if (!aspects->names[own->aspect].values &&
            replaces(records, aspects, &patterns->items[i], own))
            return true;
    return false;
}

static pattern_row phrase(const rs_language *language, const rs_aspects *aspects,
                          rs_pattern pattern, rs_pool *pool) {
    const rs_aspect_names *names = &aspects->names[pattern.aspect];
    rs_finding finding = {.phrase = names->first_phrase + (names->values ? 0 : pattern.value),
                          .field = names->field,
                          .accidents = pattern.accidents,
                          .known = pattern.known,
                          .usual_share = pattern.usual_share};
    finding.value = names->values ? names->values[pattern.value] : rs_phrase_value(finding.phrase);
    return (pattern_row){pattern, names->field, rs_text_copy(pool, finding.value),
                         rs_phrase_finding(language, &finding, pool)};
}

static void record_fields(rs_summary *summary, const rs_aspects *aspects) {
    RS_SCOPED(rs_buffer_free) rs_buffer list = {0};
    for (size_t a = 0; a < aspects->count; a++)
        if (a == 0 || strcmp(aspects->names[a].field, aspects->names[a - 1].field) != 0)
            rs_buffer_print(&list, "%s%s", a ? ", " : "", aspects->names[a].field);
    summary->pool.failed |= list.pool.failed;
    rs_summary_set(summary, "described_fields", rs_text(list.length ? list.bytes : NULL));
    if (list.length)
        rs_buffer_print(&summary->text, "Patterns: looked in %s.\n", list.bytes);
}

static rs_status find_patterns(const rs_ranking *ranking, const rs_site_records *records,
                               const uint32_t *months, rs_pool *pool, findings *found) {
    RS_SCRATCH(scratch);
    rs_context *context = ranking->work.context;
    rs_aspects aspects;
    rs_patterns patterns;
    RS_TRY(rs_aspects_choose(ranking, records, months, &scratch, &aspects));
    RS_TRY(rs_patterns_find(records, aspects.items, aspects.count, &scratch, &patterns, context));
    record_fields(ranking->work.summary, &aspects);
    found->rows = RS_NEW(pool, pattern_row, patterns.count);
    found->strongest = RS_NEW(pool, const char *, records->hotspot_count);
    for (size_t i = 0, first = 0; !pool->failed && i < patterns.count; i++) {
        uint32_t hotspot = patterns.items[i].hotspot;
        first = patterns.items[first].hotspot == hotspot ? first : i;
        if (repeats(records, &aspects, &patterns, first, i))
            continue;
        pattern_row row = found->rows[found->count++] =
            phrase(context->language, &aspects, patterns.items[i], pool);
        if (!found->strongest[hotspot])
            found->strongest[hotspot] = row.sentence;
    }
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}

static void summarise(rs_summary *summary, const findings *found, size_t hotspots) {
    size_t described = 0, directions[RS_DIRECTION_COUNT] = {0};
    for (size_t h = 0; h < hotspots; h++) {
        directions[found->directions[h]]++;
        if (found->strongest[h] && described++ < PRINTED_PATTERNS)
            rs_buffer_print(&summary->text, "  Hotspot %zu: %s\n", h + 1, found->strongest[h]);
    }
    if (described > PRINTED_PATTERNS)
        rs_buffer_print(&summary->text, "  and patterns at %s more.\n",
                        rs_grouped((double)(described - PRINTED_PATTERNS)).text);
    rs_summary_set(summary, "patterns", rs_count(found->count));
    if (directions[RS_DIRECTION_UNKNOWN] == hotspots)
        return;
    rs_summary_set(summary, "hotspots_rising", rs_count(directions[RS_RISING]));
    rs_summary_set(summary, "hotspots_falling", rs_count(directions[RS_FALLING]));
    rs_buffer_print(&summary->text,
                    "Against the city's own change, hotspots rising: %zu, falling: %zu.\n",
                    directions[RS_RISING], directions[RS_FALLING]);
}

rs_status rs_diagnose(const rs_ranking *ranking, rs_pool *pool, rs_layer *hotspots,
                      rs_layer tables[RS_DIAGNOSIS_TABLES]) {
    RS_SCRATCH(scratch);
    rs_site_records records;
    rs_year_tables years;
    const uint32_t *hotspot_of = gather_records(ranking->map, &scratch, &records);
    const uint32_t *months = rs_event_months(ranking->used, &scratch);
    findings *found = RS_NEW(pool, findings, 1);
    if (!hotspot_of || !found || scratch.failed)
        return rs_fail_memory(ranking->work.context);
    RS_TRY(find_patterns(ranking, &records, months, pool, found));
    RS_TRY(rs_year_tables_make(ranking, months, hotspot_of, pool, &years));
    found->directions = years.directions;
    summarise(ranking->work.summary, found, records.hotspot_count);
    tables[0] = (rs_layer){.name = "hotspot_patterns",
                           .description = "What is over-represented at each hotspot",
                           .columns = pattern_columns,
                           .column_count = RS_COUNT(pattern_columns),
                           .row_count = found->count,
                           .fill = fill_pattern,
                           .data = found};
    tables[1] = years.hotspots;
    tables[2] = years.city;
    rs_extension columns = {hotspot_columns, RS_COUNT(hotspot_columns), fill_hotspot, found};
    return rs_layer_extend(hotspots, columns, pool, ranking->work.context);
}

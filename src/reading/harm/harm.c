#include "reading/harm/harm.h"

#include "input/text/words.h"

const rs_column rs_harm_columns[RS_HARM_KIND_COUNT] = {RS_HARM_COLUMNS};

const char *rs_severity_name(rs_severity severity) {
    static const char *const names[RS_SEVERITY_COUNT] = {NULL,     "damage",  "slight", "slight",
                                                         "injury", "serious", "fatal"};
    return names[severity];
}

unsigned rs_harm_kinds_named(const char *name) {
    rs_folded folded = rs_fold(name);
    for (unsigned kind = 0; kind < RS_HARM_KIND_COUNT; kind++)
        if (strcmp(folded.text, rs_harm_columns[kind].name) == 0)
            return 1U << kind;
    return strcmp(folded.text, "severe") == 0 ? RS_HARM_SEVERE : 0;
}

unsigned rs_harm_known(const rs_accidents *accidents, const rs_events *events) {
    unsigned known = 0;
    for (size_t i = 0; accidents->harms && i < events->count; i++)
        known |= accidents->harms[events->rows[i]].known;
    return known;
}

void rs_harm_add(rs_harm_tally *tally, rs_harm harm) {
    tally->accidents++;
    for (unsigned kind = 0; kind < RS_HARM_KIND_COUNT; kind++)
        tally->of_kind[kind] += harm.kinds >> kind & 1;
    tally->deaths += harm.deaths;
    tally->known |= harm.known;
    tally->counts_deaths |= harm.counts_deaths;
    tally->misses_deaths |= harm.severity == RS_SEVERITY_FATAL && !harm.counts_deaths;
}

rs_harm_tally *rs_harm_tally_groups(const rs_accidents *accidents, const rs_events *events,
                                    const uint32_t *groups, size_t group_count, rs_pool *pool) {
    rs_harm_tally *tallies = RS_NEW(pool, rs_harm_tally, group_count);
    if (!tallies)
        return NULL;
    for (size_t i = 0; i < events->count; i++) {
        uint32_t group = groups ? groups[i] : 0;
        if (group != RS_NONE)
            rs_harm_add(&tallies[group], rs_harm_of(accidents, events->rows[i]));
    }
    // A group without accidents has none of any kind that the files record.
    unsigned known = rs_harm_known(accidents, events);
    for (size_t group = 0; group < group_count; group++)
        if (tallies[group].accidents == 0)
            tallies[group].known = (uint8_t)known;
    return tallies;
}

rs_value *rs_harm_fill(const rs_harm_tally *tally, rs_value *values) {
    for (unsigned kind = 0; kind < RS_HARM_KIND_COUNT; kind++)
        *values++ = tally->known >> kind & 1 ? rs_integer(tally->of_kind[kind]) : rs_null();
    return values;
}

rs_value rs_harm_deaths(const rs_harm_tally *tally) {
    return tally->counts_deaths && !tally->misses_deaths ? rs_integer(tally->deaths) : rs_null();
}

#include "reading/harm/columns.h"

#include "output/extension.h"

static const char *recorded(const rs_summary *summary, const char *key) {
    for (size_t i = 0; i < summary->fact_count; i++)
        if (strcmp(summary->facts[i].key, key) == 0 && summary->facts[i].value.type == RS_TEXT)
            return summary->facts[i].value.text;
    return NULL;
}

static void print_sources(rs_summary *summary) {
    static const char *const topics[][2] = {{"severity_from", "Severity"},
                                            {"pedestrian_from", "Pedestrians"},
                                            {"cyclist_from", "Cyclists"},
                                            {"motorcyclist_from", "Motorcyclists"}};
    for (size_t i = 0; i < RS_COUNT(topics); i++)
        if (recorded(summary, topics[i][0]))
            rs_buffer_print(&summary->text, "  %s from %s\n", topics[i][1],
                            recorded(summary, topics[i][0]));
    const char *unexplained = recorded(summary, "severity_unexplained");
    if (unexplained && !recorded(summary, "severity_from"))
        rs_buffer_print(&summary->text,
                        "Severity: not read from %s, whose values are not understood.\n"
                        "  Give --severity-field, with --severity-values such as "
                        "\"1=fatal,2=serious,3=slight\".\n",
                        unexplained);
}

void rs_harm_describe(const rs_work *work, const rs_accidents *accidents, const rs_events *events) {
    static const char *const keys[RS_HARM_KIND_COUNT] = {
        "fatal_accidents", "serious_accidents", "pedestrian_accidents", "cyclist_accidents",
        "motorcyclist_accidents"};
    rs_summary *summary = work->summary;
    rs_harm_tally all = {0};
    for (size_t i = 0; accidents->harms && i < events->count; i++)
        rs_harm_add(&all, accidents->harms[events->rows[i]]);
    rs_value counts[RS_HARM_KIND_COUNT], deaths = rs_harm_deaths(&all);
    rs_harm_fill(&all, counts);
    rs_summary_set(summary, "deaths", deaths);
    size_t printed = 0;
    for (size_t kind = 0; kind < RS_HARM_KIND_COUNT; kind++) {
        rs_summary_set(summary, keys[kind], counts[kind]);
        if (counts[kind].type == RS_NULL)
            continue;
        rs_buffer_print(&summary->text, "%s%s %s",
                        printed++ ? ", " : "Who was hurt: ", rs_grouped(all.of_kind[kind]).text,
                        rs_harm_columns[kind].name);
        if (1U << kind == RS_HARM_FATAL && deaths.type != RS_NULL)
            rs_buffer_print(&summary->text, " (%s killed)", rs_grouped(all.deaths).text);
    }
    if (printed)
        rs_buffer_print(&summary->text, " accidents.\n");
    print_sources(summary);
}

static const rs_column accident_columns[] = {
    {"harm_severity", RS_TEXT},        {"harm_deaths", RS_INTEGER},
    {"harm_pedestrian", RS_INTEGER},   {"harm_cyclist", RS_INTEGER},
    {"harm_motorcyclist", RS_INTEGER}, {"when_date", RS_DATE},
    {"when_hour", RS_INTEGER}};

typedef struct {
    char text[sizeof "2023-05-26"];
} iso_date;

typedef struct {
    const rs_accidents *accidents;
    iso_date *dates; ///< Per row.
} accident_rows;

static void fill_accident(const void *data, size_t index, rs_value *values) {
    const accident_rows *self = data;
    const rs_accidents *accidents = self->accidents;
    rs_harm harm = rs_harm_of(accidents, index);
    // An accident's deaths stand on one row, so that the column can be summed.
    bool leads = !accidents->lead_rows || accidents->lead_rows[index] == index;
    *values++ = rs_text(rs_severity_name(harm.severity));
    *values++ = harm.counts_deaths && leads ? rs_integer(harm.deaths) : rs_null();
    for (unsigned user = RS_HARM_PEDESTRIAN; user <= RS_HARM_MOTORCYCLIST; user *= 2)
        *values++ = harm.known & user ? rs_integer((harm.kinds & user) != 0) : rs_null();
    if (self->dates && *self->dates[index].text)
        values[0] = (rs_value){.type = RS_DATE, .text = self->dates[index].text};
    if (accidents->minutes && accidents->minutes[index] >= 0)
        values[1] = rs_integer(accidents->minutes[index] / 60);
}

rs_status rs_add_harm_columns(rs_layer *layer, const rs_accidents *accidents, rs_pool *pool,
                              rs_context *context) {
    accident_rows *rows = RS_NEW(pool, accident_rows, 1);
    iso_date *dates = accidents->days ? RS_NEW(pool, iso_date, accidents->count) : NULL;
    if (pool->failed)
        return rs_fail_memory(context);
    for (size_t row = 0; dates && row < accidents->count; row++)
        if (accidents->days[row] != RS_NO_DAY)
            memcpy(dates[row].text, rs_day_text(accidents->days[row]).text, sizeof *dates - 1);
    *rows = (accident_rows){accidents, dates};
    rs_extension extension = {accident_columns, RS_COUNT(accident_columns), fill_accident, rows};
    return rs_layer_extend(layer, extension, pool, context);
}

static void fill_counts(const void *data, size_t index, rs_value *values) {
    rs_harm_fill((const rs_harm_tally *)data + index, values);
}

rs_status rs_add_harm_counts(rs_layer *layer, const rs_harm_tally *tallies, rs_pool *pool,
                             rs_context *context) {
    if (!tallies)
        return rs_fail_memory(context);
    rs_extension extension = {rs_harm_columns, RS_HARM_KIND_COUNT, fill_counts, tallies};
    return rs_layer_extend(layer, extension, pool, context);
}

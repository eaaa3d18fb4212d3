#include "lists/diagnosis/years.h"

#include "reading/harm/harm.h"

enum {
    MONTHS = 12,
    YEAR_LIMIT = 10000
};

static int32_t first_day_of(uint32_t month) {
    return rs_day_of((int)(month / MONTHS), (int)(month % MONTHS) + 1, 1);
}

static uint32_t month_of(int32_t day) {
    const double days_in_month = 365.2425 / MONTHS, epoch = 1970 * MONTHS;
    // The guess is never early.
    uint32_t month = (uint32_t)rs_min(epoch + day / days_in_month + 1, YEAR_LIMIT * MONTHS - 1);
    while (first_day_of(month) > day)
        month--;
    return month;
}

uint32_t *rs_event_months(const rs_events *events, rs_pool *pool) {
    uint32_t *months = events->days ? RS_NEW(pool, uint32_t, events->count) : NULL;
    for (size_t i = 0; months && i < events->count; i++)
        months[i] = events->days[i] == RS_NO_DAY ? RS_NONE : month_of(events->days[i]);
    return months;
}

/// The years in which the city has any accident.
typedef struct {
    size_t count;
    int *numbers;
    rs_harm_tally *tallies;
    uint32_t *of_hotspots; ///< Per hotspot, and within that per year.
    int32_t first_day, last_day;
} year_rows;

static const rs_column city_columns[] = {{"year", RS_INTEGER},
                                         {"accidents", RS_INTEGER},
                                         RS_HARM_COLUMNS,
                                         {"deaths", RS_INTEGER},
                                         {"coverage", RS_REAL}};

static void fill_city(const void *data, size_t index, rs_row *row) {
    const year_rows *years = data;
    int year = years->numbers[index];
    double first = rs_day_of(year, 1, 1), last = rs_day_of(year, 12, 31);
    rs_value *value = row->values;
    *value++ = rs_integer(year);
    *value++ = rs_integer(years->tallies[index].accidents);
    value = rs_harm_fill(&years->tallies[index], value);
    *value++ = rs_harm_deaths(&years->tallies[index]);
    *value = rs_real((rs_min(last, years->last_day) - rs_max(first, years->first_day) + 1) /
                     (last - first + 1));
}

static const rs_column hotspot_columns[] = {
    {"hotspot", RS_INTEGER}, {"year", RS_INTEGER}, {"accidents", RS_INTEGER}};

static void fill_hotspot(const void *data, size_t index, rs_row *row) {
    const year_rows *years = data;
    row->values[0] = rs_count(index / years->count + 1);
    row->values[1] = rs_integer(years->numbers[index % years->count]);
    row->values[2] = rs_integer(years->of_hotspots[index]);
}

/// Lists the years, and returns each event's place among them. NULL when out of memory.
static uint32_t *list_years(const rs_ranking *ranking, const uint32_t *months, year_rows *years,
                            rs_pool *pool, rs_pool *scratch) {
    const rs_events *used = ranking->used;
    uint32_t *places = RS_NEW(scratch, uint32_t, YEAR_LIMIT);
    uint32_t *of_event = RS_NEW(scratch, uint32_t, used->count);
    years->numbers = RS_NEW(pool, int, YEAR_LIMIT);
    if (!places || !of_event || !years->numbers)
        return NULL;
    years->first_day = INT32_MAX;
    years->last_day = RS_NO_DAY;
    for (size_t i = 0; months && i < used->count; i++) {
        if (months[i] == RS_NONE)
            continue;
        places[months[i] / MONTHS] = true;
        years->first_day = used->days[i] < years->first_day ? used->days[i] : years->first_day;
        years->last_day = used->days[i] > years->last_day ? used->days[i] : years->last_day;
    }
    for (int year = 0; year < YEAR_LIMIT; year++)
        if (places[year]) {
            places[year] = (uint32_t)years->count;
            years->numbers[years->count++] = year;
        }
    if (years->count > 0)
        years->last_day = rs_last_day_of(years->last_day, ranking->data->accidents.date_precision);
    for (size_t i = 0; i < used->count; i++)
        of_event[i] = months && months[i] != RS_NONE ? places[months[i] / MONTHS] : RS_NONE;
    return of_event;
}

rs_status rs_year_tables_make(const rs_ranking *ranking, const uint32_t *months,
                              const uint32_t *hotspot_of, rs_pool *pool, rs_year_tables *tables) {
    RS_SCRATCH(scratch);
    size_t hotspots = ranking->map->hotspots.count;
    year_rows *years = RS_NEW(pool, year_rows, 1);
    uint32_t *year_of = years ? list_years(ranking, months, years, pool, &scratch) : NULL;
    if (!year_of)
        return rs_fail_memory(ranking->work.context);
    years->tallies =
        rs_harm_tally_groups(&ranking->data->accidents, ranking->used, year_of, years->count, pool);
    years->of_hotspots = RS_NEW(pool, uint32_t, hotspots * years->count);
    tables->directions = RS_NEW(pool, uint8_t, hotspots);
    uint32_t *city = RS_NEW(&scratch, uint32_t, years->count);
    if (pool->failed || !city)
        return rs_fail_memory(ranking->work.context);
    for (size_t i = 0; i < ranking->used->count; i++) {
        if (year_of[i] == RS_NONE)
            continue;
        city[year_of[i]]++;
        if (hotspot_of[i] != RS_NONE)
            years->of_hotspots[hotspot_of[i] * years->count + year_of[i]]++;
    }
    rs_directions_find(&(rs_year_counts){hotspots, years->count, city, years->of_hotspots},
                       tables->directions);
    tables->city = (rs_layer){.name = "years",
                              .description = "All accidents in each calendar year",
                              .columns = city_columns,
                              .column_count = RS_COUNT(city_columns),
                              .row_count = years->count,
                              .fill = fill_city,
                              .data = years};
    tables->hotspots = (rs_layer){.name = "hotspot_years",
                                  .description = "Each hotspot's accidents in each calendar year",
                                  .columns = hotspot_columns,
                                  .column_count = RS_COUNT(hotspot_columns),
                                  .row_count = hotspots * years->count,
                                  .fill = fill_hotspot,
                                  .data = years};
    return RS_OK;
}

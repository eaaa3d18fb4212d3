// Whether the user asks for what they asked last time. The `run` table holds each option as it was
// in force, so a value there may be one that was detected. Detection that changes is the feed's
// doing, and must not switch the guards off.
#include <stdio.h>

#include "compare/guards/nights.h"
#include "options/option_values.h"

/// A window that moves by less than this share of the period is rolling, whatever the clock says.
static const double rolling_share = 0.1;

static const char *const never_detected[] = {"roads",           "zones",         "roads-where",
                                             "accidents-where", "zones-where",   "id-field",
                                             "exclude-at",      "snap-distance", "metric"};
static const char *const not_of_the_result[] = {
    "overwrite", "accept-change", "skip-digest", "max-rejected", "threads", "json",
    "quiet",     "progress",      "timings",     "dry-run",      "title",   "language"};

typedef struct {
    rs_nights *nights;
    rs_facts given, defaults;
} comparison;

static bool is_among(const char *name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool ends_path(const char *whole, const char *end) {
    while (*end == '.' && strchr(end, '/') == end + strspn(end, "."))
        end = strchr(end, '/') + 1;
    size_t length = strlen(whole), size = strlen(end);
    return size <= length && strcmp(whole + length - size, end) == 0 &&
           (size == length || strchr("/\\", whole[length - size - 1]));
}

static const char *past_stars(const char *text) {
    return text + strspn(text, "*");
}

/// Also when it is named from another folder, or has a new token.
static bool same_source(const char *a, const char *b) {
    if (!a || !b)
        return a == b;
    if (ends_path(a, b) || ends_path(b, a))
        return true;
    for (; *a && *(a = past_stars(a)) == *(b = past_stars(b)) && *a; a++)
        b++;
    return !*a && !*b;
}

static bool date_changed(const rs_nights *nights, const rs_facts *given, const char *key) {
    int32_t then = rs_fact_day(&nights->then, key), now = rs_fact_day(given, key);
    if (then == RS_NO_DAY || now == RS_NO_DAY)
        return then != now;
    const double longer_month = 3; // "1m" ago moves by up to this many days more than the clock.
    double period = (double)rs_fact_day(&nights->then, "last_date") -
                    (double)rs_fact_day(&nights->then, "first_date");
    double elapsed = nights->today - nights->written + longer_month;
    return now < then || now - then > rs_max(elapsed, rolling_share * period);
}

static bool value_changed(const comparison *both, const rs_option *option, const char *key) {
    if (option->kind == RS_OPTION_DATE)
        return date_changed(both->nights, &both->given, key);
    const char *given = rs_fact_text(&both->given, key);
    const char *then = rs_fact_text(&both->nights->then, key);
    if (option->kind == RS_OPTION_PATHS)
        return !same_source(given, then);
    if (same_text(given, then) || same_text(rs_fact_text(&both->nights->now, key), then))
        return false;
    return !same_text(given, rs_fact_text(&both->defaults, key)) ||
           is_among(option->name, never_detected, RS_COUNT(never_detected));
}

static bool option_changed(const comparison *both, const rs_option *option) {
    char key[64];
    size_t length = (size_t)snprintf(key, sizeof key, "%s", option->name);
    for (char *at = key; (at = strchr(at, '-')) != NULL;)
        *at = '_';
    for (size_t next = 2; !value_changed(both, option, key); next++) {
        if (!rs_option_repeats(option) || !rs_fact_text(&both->given, key))
            return false;
        (void)snprintf(key + length, sizeof key - length, "_%zu", next);
    }
    return true;
}

static rs_status facts_of(const rs_options *options, rs_summary *summary, rs_facts *facts,
                          rs_nights *nights) {
    rs_options_record(options, RS_RUN, summary);
    return rs_facts_of_summary(summary, &nights->pool, facts, nights->work->context);
}

rs_status rs_find_changed_option(rs_nights *nights, const char **changed) {
    RS_SCOPED(rs_summary_free) rs_summary given = {0};
    RS_SCOPED(rs_summary_free) rs_summary unset = {0};
    comparison both = {.nights = nights};
    rs_options defaults;
    RS_TRY(rs_options_set_defaults(&defaults, &nights->pool, nights->work->context));
    RS_TRY(facts_of(nights->work->options, &given, &both.given, nights));
    RS_TRY(facts_of(&defaults, &unset, &both.defaults, nights));
    *changed = NULL;
    for (const rs_option *o = rs_option_table; o < rs_option_table + rs_option_count; o++)
        // A single path is the config, the previous output, or a file to write.
        if (!*changed && o->commands & RS_RUN && o->kind != RS_OPTION_PATH &&
            !is_among(o->name, not_of_the_result, RS_COUNT(not_of_the_result)) &&
            option_changed(&both, o))
            *changed = o->name;
    return RS_OK;
}

#include "options/option_values.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "base/system/files.h"

enum {
    LONGEST_NAME = 32
};

static size_t edit_distance(const char *typed, const char *name) {
    size_t costs[LONGEST_NAME + 1], length = strlen(name);
    for (size_t j = 0; j <= length; j++)
        costs[j] = j;
    for (; *typed; typed++) {
        size_t diagonal = costs[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (*typed != name[j - 1]);
            size_t shifted = 1 + (costs[j] < costs[j - 1] ? costs[j] : costs[j - 1]);
            diagonal = costs[j];
            costs[j] = replaced < shifted ? replaced : shifted;
        }
    }
    return costs[length];
}

rs_status rs_option_find(rs_command command, const char *name, const rs_option **option,
                         rs_context *context) {
    const char *likeliest = NULL;
    size_t least = 3;
    for (const rs_option *o = rs_option_table; o < rs_option_table + rs_option_count; o++) {
        if (!(o->commands & command))
            continue;
        size_t distance = edit_distance(name, o->name);
        if (distance == 0) {
            *option = o;
            return RS_OK;
        }
        if (distance < least && distance < strlen(o->name)) {
            least = distance;
            likeliest = o->name;
        }
    }
    if (likeliest)
        return rs_fail(context, RS_ERROR_USAGE, "unknown option --%s. Did you mean --%s?", name,
                       likeliest);
    return rs_fail(context, RS_ERROR_USAGE, "unknown option --%s. --help lists them all.", name);
}

// The word at `index` in "one|two|three"; NULL past the end.
static const char *word_at(const char *words, int index, size_t *length) {
    for (; words && index > 0; index--) {
        words = strchr(words, '|');
        words = words ? words + 1 : NULL;
    }
    *length = words ? strcspn(words, "|") : 0;
    return words;
}

static int word_index(const char *words, const char *text) {
    size_t length = 0;
    const char *word;
    for (int index = 0; (word = word_at(words, index, &length)) != NULL; index++)
        if (strlen(text) == length && strncasecmp(text, word, length) == 0)
            return index;
    return -1;
}

// The word that leaves a number to us, as "auto" does; or NULL.
static const char *chosen_word(const rs_option *option) {
    return option->fallback && isalpha((unsigned char)option->fallback[0]) ? option->fallback
                                                                           : NULL;
}

static rs_status parse_number(const rs_option *option, const char *text, double *number,
                              rs_context *context) {
    const char *word = chosen_word(option);
    *number = NAN;
    if (word && strcasecmp(text, word) == 0)
        return RS_OK;
    char *end = NULL;
    *number = strtod(text, &end);
    // 10.000 is ten thousand in much of the world, so a whole number takes no point.
    bool whole = option->kind == RS_OPTION_WHOLE;
    if (end != text && *end == '\0' && *number >= option->low && *number <= option->high &&
        !(whole && (*number != floor(*number) || strchr(text, '.'))))
        return RS_OK;
    return rs_fail(context, RS_ERROR_USAGE, "--%s takes %s from %s to %s%s%s, not \"%s\".%s",
                   option->name, whole ? "a whole number" : "a number",
                   rs_shortest(option->low).text, rs_shortest(option->high).text,
                   word ? " or " : "", word ? word : "", text,
                   strchr(text, ',') ? " Use a decimal point and no thousands separator." : "");
}

static rs_status parse_word(const rs_option *option, const char *words, const char *text,
                            int *index, rs_context *context) {
    *index = word_index(words, text);
    if (*index >= 0)
        return RS_OK;
    return rs_fail(context, RS_ERROR_USAGE, "--%s takes one of %s, not \"%s\".", option->name,
                   words, text);
}

static rs_status apply_parsed(const rs_option *option, const char *text, void *field,
                              rs_context *context) {
    double number = 0;
    int index = 0;
    switch (option->kind) {
    case RS_OPTION_SWITCH:
        RS_TRY(parse_word(option, "true|false|yes|no|on|off|1|0", text, &index, context));
        *(bool *)field = index % 2 == 0;
        return RS_OK;
    case RS_OPTION_CHOICE:
        return parse_word(option, option->argument, text, field, context);
    case RS_OPTION_WHOLE:
        RS_TRY(parse_number(option, text, &number, context));
        *(int64_t *)field = isnan(number) ? 0 : (int64_t)number;
        return RS_OK;
    case RS_OPTION_REAL:
        return parse_number(option, text, field, context);
    default:
        *(int32_t *)field = rs_day_parse(text, rs_today());
        if (*(int32_t *)field != RS_NO_DAY)
            return RS_OK;
        return rs_fail(context, RS_ERROR_USAGE,
                       "--%s takes a date such as 2023-01-31, or a time ago such as 3y, 6m, 2w or "
                       "90d, not \"%s\".",
                       option->name, text);
    }
}

rs_status rs_option_apply(const rs_option *option, const char *text, rs_options *options,
                          rs_pool *pool, rs_context *context) {
    void *field = (char *)options + option->offset;
    if (!text && option->kind == RS_OPTION_SWITCH)
        text = "true";
    if (!text || !*text)
        return rs_fail(context, RS_ERROR_USAGE, "--%s needs a value: %s.", option->name,
                       option->argument ? option->argument : "true or false");
    bool is_path = option->kind == RS_OPTION_PATH || option->kind == RS_OPTION_PATHS ||
                   option->kind == RS_OPTION_PATHS_OR_FIELDS;
    text = is_path ? rs_path_normal(text, pool) : text;
    if (!text)
        return rs_fail_memory(context);
    if (rs_option_repeats(option)) {
        rs_list *list = field;
        if (!RS_RESERVE(pool, list->items, list->capacity, list->count + 1))
            return rs_fail_memory(context);
        list->items[list->count++] = text;
    } else if (option->kind == RS_OPTION_TEXT || option->kind == RS_OPTION_PATH) {
        *(const char **)field = text;
    } else {
        return apply_parsed(option, text, field, context);
    }
    return RS_OK;
}

rs_status rs_options_set_defaults(rs_options *options, rs_pool *pool, rs_context *context) {
    *options = (rs_options){0};
    for (const rs_option *o = rs_option_table; o < rs_option_table + rs_option_count; o++) {
        void *field = (char *)options + o->offset;
        if (o->fallback)
            RS_TRY(rs_option_apply(o, o->fallback, options, pool, context));
        else if (o->kind == RS_OPTION_REAL)
            *(double *)field = NAN;
        else if (o->kind == RS_OPTION_DATE)
            *(int32_t *)field = RS_NO_DAY;
    }
    return RS_OK;
}

// `room` holds text that is made here.
static rs_value value_of(const rs_option *option, const void *field, rs_number *room) {
    size_t length = 0;
    const char *word;
    switch (option->kind) {
    case RS_OPTION_SWITCH:
        return (rs_value){.type = RS_BOOLEAN, .integer = *(const bool *)field};
    case RS_OPTION_WHOLE:
        return *(const int64_t *)field == 0 && chosen_word(option)
                   ? rs_text(chosen_word(option))
                   : rs_integer(*(const int64_t *)field);
    case RS_OPTION_REAL:
        return isnan(*(const double *)field) ? rs_text(chosen_word(option))
                                             : rs_real(*(const double *)field);
    case RS_OPTION_CHOICE:
        word = word_at(option->argument, *(const int *)field, &length);
        (void)snprintf(room->text, sizeof room->text, "%.*s", (int)length, word ? word : "");
        return rs_text(room->text);
    case RS_OPTION_DATE:
        if (*(const int32_t *)field == RS_NO_DAY)
            return rs_null();
        *room = rs_day_text(*(const int32_t *)field);
        return rs_text(room->text);
    default:
        return rs_text(*(const char *const *)field);
    }
}

void rs_options_record(const rs_options *options, rs_command command, rs_summary *summary) {
    for (const rs_option *o = rs_option_table; o < rs_option_table + rs_option_count; o++) {
        if (!(o->commands & command))
            continue;
        char key[LONGEST_NAME + 1] = {0};
        for (size_t i = 0; o->name[i]; i++)
            key[i] = (char)(o->name[i] == '-' ? '_' : o->name[i]);
        const void *field = (const char *)options + o->offset;
        rs_number room;
        const rs_list *list = field;
        if (o->kind == RS_OPTION_TEXT_OR_TEXTS && list->count < 2)
            rs_summary_set(summary, key, rs_text(list->count ? list->items[0] : NULL));
        else if (rs_option_repeats(o))
            rs_summary_set_list(summary, key, list->items, list->count);
        else
            rs_summary_set(summary, key, value_of(o, field, &room));
    }
}

static bool is_no_length(const char *text) {
    return text &&
           (strchr(text, '-') || rs_day_parse(text, 0) == RS_NO_DAY || rs_day_parse(text, 0) == 0);
}

typedef struct {
    unsigned commands;
    bool broken;
    const char *message;
} rule;

rs_status rs_options_check(const rs_options *o, rs_command command, rs_context *context) {
    bool roadless = o->roads.paths.count == 0, testing = o->test != RS_TEST_OFF;
    bool backtesting = o->backtest.count > 0 || o->backtest_from != RS_NO_DAY;
    const rule rules[] = {
        {RS_RUN, roadless && o->metric != RS_METRIC_PLANAR,
         "--roads is missing. Only --metric planar works without roads."},
        {RS_RUN | RS_EVALUATE, o->accidents.paths.count == 0, "--accidents is missing."},
        {RS_SIMULATE | RS_EVALUATE, roadless, "--roads is missing."},
        {RS_EVALUATE, o->treatments.paths.count == 0, "--treatments is missing."},
        {RS_EVALUATE, !o->treatments_x_field != !o->treatments_y_field,
         "--treatments-x-field and --treatments-y-field go together. Give both."},
        {RS_EVALUATE, is_no_length(o->before) || is_no_length(o->after),
         "--before and --after take a length of time, such as 3y, 18m, 6w or 90d."},
        {RS_SIMULATE, o->add.count == 0, "--add is missing. Give at least one, as in --add 500."},
        {RS_MERGE, o->inputs.count == 0, "there is nothing to merge. Name the outputs of runs."},
        {RS_RUN | RS_SIMULATE | RS_MERGE | RS_EVALUATE,
         !o->output && !o->dry_run && !(command & RS_CHECK),
         "the output is missing. Give it with -o, as in -o city.gpkg."},
        {RS_RUN | RS_EVALUATE, !o->x_field != !o->y_field,
         "--x-field and --y-field go together. Give both."},
        {RS_RUN, o->zone_field && o->zones.paths.count == 0, "--zone-field needs --zones."},
        {RS_RUN, o->weights && !o->weight_field, "--weights needs --weight-field."},
        {RS_RUN, o->weight && o->weight_field,
         "--weight and --weight-field do not go together. Give one."},
        {RS_RUN, roadless && (o->focus || o->risk_fields.count > 0),
         "--focus and --risk-field need --roads."},
        {RS_RUN | RS_EVALUATE,
         o->since != RS_NO_DAY && o->until != RS_NO_DAY && o->since > o->until,
         "--since is later than --until, which leaves no day."},
        {RS_RUN, o->backtest.count > 0 && o->backtest_from != RS_NO_DAY,
         "--backtest and --backtest-from do not go together. Give one."},
        {RS_RUN, roadless && (testing || backtesting || o->previous),
         "--test, --backtest and --previous need --roads."},
        {RS_RUN, o->covariates.count > 0 && !testing,
         "--covariate needs --test poisson or --test matern."},
        {RS_RUN, !(isnan(o->cluster_size) && isnan(o->cluster_radius)) && o->test != RS_TEST_MATERN,
         "--cluster-size and --cluster-radius need --test matern."},
    };
    for (size_t i = 0; i < RS_COUNT(rules); i++)
        if (rules[i].commands & command && rules[i].broken)
            return rs_fail(context, RS_ERROR_USAGE, "%s", rules[i].message);
    return RS_OK;
}

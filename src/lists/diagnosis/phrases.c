#include "lists/diagnosis/phrases.h"

#include <math.h>

/// Each format takes the accidents with the value, those with any, and the usual percentage.
static const struct {
    const char *value, *format;
} phrases[RS_PHRASE_COUNT] = {
    {"night", "%u of %u at night, against %s%% elsewhere"},
    {"morning", "%u of %u from 06:00 to 10:00, against %s%% elsewhere"},
    {"midday", "%u of %u from 10:00 to 16:00, against %s%% elsewhere"},
    {"afternoon", "%u of %u from 16:00 to 19:00, against %s%% elsewhere"},
    {"evening", "%u of %u from 19:00 to 22:00, against %s%% elsewhere"},
    {"evening or night", "%u of %u in the evening or at night, against %s%% elsewhere"},
    {"Monday", "%u of %u on a Monday, against %s%% elsewhere"},
    {"Tuesday", "%u of %u on a Tuesday, against %s%% elsewhere"},
    {"Wednesday", "%u of %u on a Wednesday, against %s%% elsewhere"},
    {"Thursday", "%u of %u on a Thursday, against %s%% elsewhere"},
    {"Friday", "%u of %u on a Friday, against %s%% elsewhere"},
    {"Saturday", "%u of %u on a Saturday, against %s%% elsewhere"},
    {"Sunday", "%u of %u on a Sunday, against %s%% elsewhere"},
    {"weekend", "%u of %u on a Saturday or Sunday, against %s%% elsewhere"},
    {"severe", "%u of %u fatal or serious, against %s%% elsewhere"},
    {"fatal", "%u of %u fatal, against %s%% elsewhere"},
    {"pedestrian", "%u of %u with a pedestrian, against %s%% elsewhere"},
    {"cyclist", "%u of %u with a cyclist, against %s%% elsewhere"},
    {"motorcyclist", "%u of %u with a motorcyclist, against %s%% elsewhere"}};

const char *rs_phrase_value(rs_phrase_id phrase) {
    return phrases[phrase].value;
}

#pragma GCC diagnostic ignored "-Wformat-nonliteral"

const char *rs_phrase_finding(const rs_finding *finding, rs_pool *pool) {
    double percent = 100 * finding->usual_share;
    rs_number usual = rs_shortest(percent < 1 ? round(10 * percent) / 10 : round(percent));
    if (finding->phrase == RS_OF_INPUT_FIELD)
        return rs_text_format(pool, "%u of %u with %s “%s”, against %s%% elsewhere",
                              finding->accidents, finding->known, finding->field, finding->value,
                              usual.text);
    return rs_text_format(pool, phrases[finding->phrase].format, finding->accidents, finding->known,
                          usual.text);
}

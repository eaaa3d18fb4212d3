#include "lists/diagnosis/phrases.h"

#include <math.h>

static const struct {
    const char *value, *words;
} phrases[RS_PHRASE_COUNT] = {{"night", N_("at night")},
                              {"morning", N_("from 06:00 to 10:00")},
                              {"midday", N_("from 10:00 to 16:00")},
                              {"afternoon", N_("from 16:00 to 19:00")},
                              {"evening", N_("from 19:00 to 22:00")},
                              {"evening or night", N_("in the evening or at night")},
                              {"Monday", N_("on a Monday")},
                              {"Tuesday", N_("on a Tuesday")},
                              {"Wednesday", N_("on a Wednesday")},
                              {"Thursday", N_("on a Thursday")},
                              {"Friday", N_("on a Friday")},
                              {"Saturday", N_("on a Saturday")},
                              {"Sunday", N_("on a Sunday")},
                              {"weekend", N_("on a Saturday or Sunday")},
                              {"severe", N_("fatal or serious")},
                              {"fatal", N_("fatal")},
                              {"pedestrian", N_("with a pedestrian")},
                              {"cyclist", N_("with a cyclist")},
                              {"motorcyclist", N_("with a motorcyclist")}};

const char *rs_phrase_value(rs_phrase_id phrase) {
    return phrases[phrase].value;
}

const char *rs_phrase_finding(const rs_language *language, const rs_finding *finding,
                              rs_pool *pool) {
    double percent = 100 * finding->usual_share;
    rs_number usual = rs_shortest(percent < 1 ? round(10 * percent) / 10 : round(percent));
    const char *words =
        finding->phrase == RS_OF_INPUT_FIELD
            ? rs_say(language, pool, N_("with {field} “{value}”"), finding->field, finding->value)
            : rs_translate(language, phrases[finding->phrase].words);
    return rs_say(language, pool, N_("{some} of {all} {such}, against {usual}% elsewhere"),
                  rs_local_number(language, rs_grouped(finding->accidents)).text,
                  rs_local_number(language, rs_grouped(finding->known)).text, words,
                  rs_local_number(language, usual).text);
}

#include "output/view/formats.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

rs_number rs_rounded(double value, int digits) {
    if (fabs(value) >= pow(10, digits) - 0.5 || fabs(value) >= 1000)
        return rs_grouped(value);
    rs_number number;
    (void)snprintf(number.text, sizeof number.text, "%.*g", digits, value);
    return number;
}

static const char *spell(const rs_language *language, const char *phrase, rs_number number,
                         rs_pool *pool) {
    return rs_say(language, pool, phrase, rs_local_number(language, number).text);
}

/// Rounding never turns a part into none or all.
static const char *spell_percent(const rs_language *language, double share, rs_pool *pool) {
    if (share > 0.995 && share < 1)
        return spell(language, N_("over {number}%"), rs_rounded(99, 2), pool);
    if (share > 0 && share < 0.0001)
        return spell(language, N_("under {number}%"), rs_rounded(0.01, 2), pool);
    return spell(language, N_("{number}%"), rs_rounded(100 * share, 2), pool);
}

static const char *spell_tenths(const rs_language *language, double value, rs_pool *pool) {
    if (value > 0 && value < 0.05)
        return spell(language, N_("under {number}"), rs_rounded(0.1, 1), pool);
    rs_number number = rs_grouped(value);
    if (fabs(value) < 999.95)
        (void)snprintf(number.text, sizeof number.text, "%.1f", value);
    return spell(language, "{number}", number, pool);
}

static const char *spell_hundredths(const rs_language *language, double value, rs_pool *pool) {
    rs_number number = rs_grouped(value);
    if (fabs(value) < 99.995)
        (void)snprintf(number.text, sizeof number.text, "%.2f", value);
    return spell(language, "{number}", number, pool);
}

const char *rs_format_number(const rs_language *language, double number, const char *format,
                             rs_pool *pool) {
    if (strcmp(format, "whole") == 0)
        return spell(language, "{number}", rs_grouped(number), pool);
    if (strcmp(format, "short") == 0)
        return spell(language, "{number}", rs_rounded(number, 3), pool);
    if (strcmp(format, "km") == 0)
        return spell(language, "{number}", rs_rounded(number / 1000, 3), pool);
    if (strcmp(format, "tenth") == 0)
        return spell_tenths(language, number, pool);
    if (strcmp(format, "hundredth") == 0)
        return spell_hundredths(language, number, pool);
    return strcmp(format, "percent") == 0 ? spell_percent(language, number, pool) : NULL;
}

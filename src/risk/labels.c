// Rows are often numbered district by district or class by class, so a row number can "explain"
// accidents. It would then change the ranks whenever the file is exported again.
#include "risk/labels.h"

#include <ctype.h>

/// Measurements that often fall on neighbouring numbers also tie, at least half as often. Numbers
/// that step evenly this many times as often as they tie were dealt out.
static const double steps_per_tie = 5, fewest_steps = 10;
/// Numbers that fill this share of their range, with at most `most_repeats` rows each, are keys
/// that rows share, such as the numbers of their end nodes.
static const double dense_range = 0.5, most_repeats = 5;
/// A quantity that matters differs by more than this factor between its 5th and 95th percentiles.
/// Coordinates, postcodes, years and keys with a prefix do not.
static const double least_spread = 1.5;
/// A length in degrees correlates with the length in metres at least so well, as logarithms.
static const double like_length = 0.95;

bool rs_is_label_name(const char *name) {
    static const char *const endings[] = {"id",   "key", "code", "codigo",
                                          "node", "_no", "_nr",  "_num"};
    static const char *const beginnings[] = {"id_",    "fid",    "objectid",  "cod_",    "codigo",
                                             "shape_", "shape.", "st_length", "stlength"};
    char lower[64] = {0};
    size_t length = 0;
    for (; name[length] && length + 1 < sizeof lower; length++)
        lower[length] = (char)tolower((unsigned char)name[length]);
    while (length > 0 && (isdigit((unsigned char)lower[length - 1]) || lower[length - 1] == '_'))
        lower[--length] = '\0';
    for (size_t i = 0; i < RS_COUNT(endings); i++)
        if (length >= strlen(endings[i]) &&
            strcmp(lower + length - strlen(endings[i]), endings[i]) == 0)
            return true;
    for (size_t i = 0; i < RS_COUNT(beginnings); i++)
        if (strncmp(lower, beginnings[i], strlen(beginnings[i])) == 0)
            return true;
    return false;
}

static bool are_dealt_out(const rs_value *values, const rs_keyed *order, size_t count) {
    double least = INFINITY, steps = 0, ties = 0;
    for (size_t i = 1; i < count; i++) {
        double gap =
            rs_number_of(values[order[i].index]) - rs_number_of(values[order[i - 1].index]);
        if (gap != floor(gap))
            return false;
        ties += gap == 0;
        if (gap > 0 && gap < least) {
            least = gap;
            steps = 0;
        }
        steps += gap == least;
    }
    double distinct = (double)count - ties;
    double range =
        rs_number_of(values[order[count - 1].index]) - rs_number_of(values[order[0].index]);
    return (steps >= fewest_steps && steps >= steps_per_tie * (ties + 1)) ||
           (least == 1 && distinct >= dense_range * range &&
            distinct * most_repeats >= (double)count);
}

static bool are_lengths(const rs_value *values, const rs_keyed *order, size_t count,
                        const double *lengths) {
    double n = 0, x = 0, y = 0, xx = 0, yy = 0, xy = 0;
    for (size_t i = 0; i < count; i++) {
        double value = rs_number_of(values[order[i].index]);
        if (!(value > 0))
            continue;
        double a = log(value), b = log(lengths[order[i].index]);
        n++;
        x += a;
        y += b;
        xx += a * a;
        yy += b * b;
        xy += a * b;
    }
    return 2 * n > (double)count &&
           n * xy - x * y > like_length * sqrt((n * xx - x * x) * (n * yy - y * y));
}

bool rs_are_labels(const rs_value *values, const rs_keyed *order, size_t count,
                   const double *lengths) {
    double low = rs_number_of(values[order[count / 20].index]);
    double high = rs_number_of(values[order[count - 1 - count / 20].index]);
    bool narrow = low * high > 0 && rs_max(high / low, low / high) < least_spread;
    return narrow || are_dealt_out(values, order, count) ||
           are_lengths(values, order, count, lengths);
}

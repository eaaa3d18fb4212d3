#include "input/text/numerals.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "input/text/angles.h"
#include "input/text/words.h"

enum {
    MAX_DIGITS = 64,
    EVIDENCE_CELLS = 10000
};

typedef struct {
    char text[MAX_DIGITS + 16];
    int count;
    uint64_t value; ///< Of the first 18.
} digit_list;

static int take_digits(const char **text, digit_list *digits) {
    int before = digits->count;
    for (; rs_is_digit(**text) && digits->count < MAX_DIGITS; ++*text) {
        if (digits->count < 18)
            digits->value = digits->value * 10 + (uint64_t)(**text - '0');
        digits->text[digits->count++] = **text;
    }
    return digits->count - before;
}

static bool take(const char **text, const char *prefix) {
    size_t length = strlen(prefix);
    bool found = **text == *prefix && strncmp(*text, prefix, length) == 0;
    *text += found ? length : 0;
    return found;
}

static bool take_minus(const char **text) {
    return take(text, "-") || take(text, "\u2212") || take(text, "\u2013");
}

static bool take_group_mark(const char **text, char mark) {
    return take(text, mark == '.' ? "," : ".") || take(text, " ") || take(text, "'") ||
           take(text, "\u00A0") || take(text, "\u202F") || take(text, "\u2019");
}

static double scaled(digit_list *digits, int exponent) {
    static const double powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    if (digits->count <= 15 && exponent <= 0 && exponent >= -15)
        return (double)digits->value / powers[-exponent]; // Both are exact, so it rounds once.
    (void)snprintf(digits->text + digits->count, 16, "e%d", exponent);
    return strtod(digits->text, NULL);
}

static bool take_exponent(const char **text, int *exponent, bool *has_sign) {
    const char *at = *text;
    if (*at != 'e' && *at != 'E')
        return false;
    at++;
    bool negative = take(&at, "-");
    *has_sign = negative || take(&at, "+");
    int value = 0, length = 0;
    for (; length < 3 && rs_is_digit(*at); length++)
        value = value * 10 + (*at++ - '0');
    if (length == 0)
        return false;
    *exponent = negative ? -value : value;
    *text = at;
    return true;
}

bool rs_numeral_parse(const char *text, char mark, rs_numeral *numeral) {
    const char *start = text;
    bool plus = take(&text, "+"), negative = !plus && take_minus(&text), zero_first = *text == '0';
    digit_list digits;
    digits.count = 0, digits.value = 0;
    int lead = take_digits(&text, &digits), decimals = 0, exponent = 0;
    bool could_group = lead >= 1 && lead <= 3 && !zero_first;
    while (could_group && *text && *text != mark && take_group_mark(&text, mark))
        if (take_digits(&text, &digits) != 3)
            return false;
    bool grouped = digits.count > lead, has_mark = *text == mark, has_sign = false;
    if (has_mark) {
        text++;
        decimals = take_digits(&text, &digits);
    }
    bool has_exponent = take_exponent(&text, &exponent, &has_sign);
    if (*text || digits.count == 0)
        return false;
    bool whole = !has_mark && !has_exponent;
    numeral->grouped = grouped;
    numeral->millions =
        digits.count - decimals - lead > 3 && strchr(start, mark == '.' ? ',' : '.');
    numeral->plain = !(zero_first && lead > 1) && (has_mark ? decimals > 0 : !plus) &&
                     (whole ? digits.count <= 18 : has_mark || has_sign);
    numeral->doubtful = could_group && !grouped && decimals == 3 && !has_exponent;
    if (whole && digits.count <= 18)
        numeral->value = rs_integer(negative ? -(int64_t)digits.value : (int64_t)digits.value);
    else
        numeral->value = rs_real((negative ? -1 : 1) * scaled(&digits, exponent - decimals));
    return numeral->value.type != RS_NULL;
}

long rs_comma_evidence(const rs_value *cells, size_t count) {
    long evidence = 0;
    rs_numeral numeral;
    for (size_t i = 0; i < count && i < EVIDENCE_CELLS; i++)
        if (cells[i].type == RS_TEXT)
            evidence += (long)rs_numeral_parse(cells[i].text, ',', &numeral) -
                        (long)rs_numeral_parse(cells[i].text, '.', &numeral);
    return evidence;
}

double rs_cell_number(rs_value cell, char mark) {
    if (cell.type == RS_TEXT) {
        rs_numeral numeral;
        if (!rs_numeral_parse(cell.text, mark, &numeral) &&
            !rs_numeral_parse(cell.text, mark == '.' ? ',' : '.', &numeral))
            return rs_is_missing(cell.text) ? NAN : RS_UNREADABLE;
        cell = numeral.value;
    }
    if (cell.type == RS_INTEGER || cell.type == RS_BOOLEAN)
        return (double)cell.integer;
    if (cell.type == RS_REAL)
        return cell.real;
    return cell.type == RS_NULL ? NAN : RS_UNREADABLE;
}

/// Takes the run of `allowed` characters as a number whose mark, of either kind, is decimal.
static bool take_number(const char **text, const char *allowed, double *number) {
    char token[MAX_DIGITS];
    size_t length = strspn(*text, allowed);
    if (length > 0 && (*text)[length - 1] == ',')
        length--;
    if (length == 0 || length >= sizeof token)
        return false;
    memcpy(token, *text, length);
    token[length] = '\0';
    *text += length;
    *number = rs_cell_number(rs_text(token), strchr(token, ',') ? ',' : '.');
    return isfinite(*number);
}

double rs_cell_coordinate(rs_value cell, char mark, bool o_is_east) {
    double number = rs_cell_number(cell, mark);
    if (!isinf(number) || cell.type != RS_TEXT)
        return number;
    rs_folded narrow = rs_fold(cell.text); // East Asian tables may have full-width digits.
    number = rs_cell_number(rs_text(narrow.text), mark);
    rs_angle angle;
    if (!isinf(number) || !rs_angle_parse(narrow.text, &angle))
        return number;
    return angle.side == 'O' && o_is_east ? -angle.degrees : angle.degrees;
}

static rs_point_form parse_angles(const char *text, rs_xy *point) {
    rs_angle pair[2];
    if (!strpbrk(text, "0123456789") || !rs_angles_parse(rs_fold(text + (*text == '(')).text, pair))
        return RS_POINT_NONE;
    bool latitude_first = pair[0].side == 'N' || pair[0].side == 'S';
    *point = (rs_xy){pair[latitude_first].degrees, pair[!latitude_first].degrees};
    return pair[0].side ? RS_POINT_XY : RS_POINT_UNORDERED;
}

/// Reads two numbers, and any height or measure, up to a closing bracket or the end.
static bool take_pair(const char *text, size_t most, rs_xy *point) {
    size_t length = strcspn(text, ")]");
    // A comma is decimal only where no point is, and something else parts the numbers.
    bool commas = !memchr(text, '.', length) && strcspn(text + strspn(text, " "), " ;") < length;
    double numbers[4];
    size_t count = 0;
    for (text += strspn(text, " "); *text && *text != ')' && *text != ']'; count++) {
        if (count == most ||
            !take_number(&text, commas ? "0123456789+-eE," : "0123456789+-eE.", &numbers[count]))
            return false;
        text += strspn(text, " ,;\t");
    }
    if (count >= 2)
        *point = (rs_xy){numbers[0], numbers[1]};
    return count >= 2;
}

bool rs_pair_parse(const char *text, rs_xy *point) {
    return take_pair(text, 2, point);
}

static rs_point_form parse_numbers(const char *text, rs_xy *point) {
    if (strncasecmp(text, "SRID=", 5) == 0 && strchr(text, ';'))
        text = strchr(text, ';') + 1;
    bool wkt = strncasecmp(text, "POINT", 5) == 0 || strncasecmp(text, "MULTIPOINT", 10) == 0;
    const char *round = strrchr(text, '('), *square = strrchr(text, '[');
    if (wkt && !round && strcasestr(text, "EMPTY")) {
        *point = (rs_xy){NAN, NAN};
        return RS_POINT_XY;
    }
    if (wkt && round) {
        const char *first = strchr(text, '(');
        return take_pair(first + strspn(first, "( "), 4, point) ? RS_POINT_XY : RS_POINT_NONE;
    }
    if (square && strchr(text, '[') == square && strchr(square, ']'))
        return take_pair(square + 1, 3, point) ? RS_POINT_XY : RS_POINT_NONE;
    if (round) // An address may come first.
        return strchr(round, ')') && !strcasestr(text, "LINESTRING") &&
                       take_pair(round + 1, 2, point)
                   ? RS_POINT_UNORDERED
                   : RS_POINT_NONE;
    rs_numeral numeral;
    bool bare = strpbrk(text, ".,") && !rs_numeral_parse(text, ',', &numeral) &&
                !rs_numeral_parse(text, '.', &numeral) && take_pair(text, 2, point);
    return bare ? RS_POINT_UNORDERED : RS_POINT_NONE;
}

rs_point_form rs_point_parse(const char *text, rs_xy *point) {
    rs_point_form form = parse_numbers(text, point);
    return form != RS_POINT_NONE ? form : parse_angles(text, point);
}

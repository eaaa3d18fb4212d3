#include "input/text/angles.h"

#include "input/text/cursor.h"
#include "input/text/numerals.h"

enum {
    LONGEST_PAIR = 80
};

static char take_side(const char **text) {
    // Longer words first. The last letter of `sud` or `ost` would otherwise be left over.
    static const struct {
        char side;
        const char *words;
    } sides[] = {{'N', "north|norte|noord|nord|n|北緯|北纬|북위|с.ш."},
                 {'S', "south|sud|sur|sul|s|南緯|南纬"},
                 {'W', "west|oeste|ouest|ovest|w|西経|西經|西经"},
                 {'E', "east|este|est|leste|oost|ost|e|l|東経|東經|东经|동경|в.д."},
                 {'O', "o"}};
    rs_skip_spaces(text);
    for (size_t i = 0; !rs_is_digit(**text) && i < RS_COUNT(sides); i++) {
        if (rs_take_any(text, sides[i].words)) {
            rs_skip_spaces(text);
            return sides[i].side;
        }
    }
    return '\0';
}

/// A number whose mark, of either kind, is decimal.
static bool take_part(const char **text, double *part) {
    char token[32] = "";
    size_t length = strspn(*text, "0123456789.,");
    length -= (*text)[length - 1] == ',';
    if (length >= sizeof token)
        return false;
    memcpy(token, *text, length);
    *text += length;
    *part = rs_cell_number(rs_text(token), strchr(token, ',') ? ',' : '.');
    return isfinite(*part);
}

/// The `s` of seconds only follows an `m`, or it would take the place of south.
static bool take_unit(const char **text, int part, bool *lettered) {
    if (rs_take_any(text, "°|º|˚|''|'|\"|′|″|’’|’|”|´´|´|`|度|分|秒|도|분|초|deg|*"))
        return true;
    *lettered = rs_take_any(text, part == 0 ? "d" : part == 1 ? "m" : *lettered ? "s" : "");
    return *lettered;
}

bool rs_angle_parse(const char *text, rs_angle *angle) {
    *angle = (rs_angle){.side = take_side(&text)};
    bool negative = rs_take_any(&text, "-|−|–"), colons = false, lettered = false;
    text += !negative && *text == '+';
    rs_skip_spaces(&text);
    double part = 0;
    int parts = 0;
    for (; parts < 3 && rs_is_digit(*text); parts++) {
        if (part != floor(part) || !take_part(&text, &part) || (parts > 0 && part > 60))
            return false;
        angle->degrees += part / pow(60, parts);
        rs_skip_spaces(&text);
        angle->plain |= take_unit(&text, parts, &lettered) || part != floor(part);
        colons |= *text == ':';
        text += *text == '-' && rs_is_digit(text[1]) && text[-1] != ' ';
        text += strspn(text, " :");
    }
    if (!angle->side)
        angle->side = take_side(&text);
    if (negative || (angle->side && strchr("SWO", angle->side)))
        angle->degrees = -angle->degrees;
    return !*text && parts > 0 && (angle->side || angle->plain || colons || parts == 3);
}

static bool is_latitude(char side) {
    return side == 'N' || side == 'S';
}

static bool split_at(const char *text, size_t place, rs_angle pair[2]) {
    char first[LONGEST_PAIR] = "", second[LONGEST_PAIR] = "";
    memcpy(first, text, place);
    const char *rest = text + place + strspn(text + place, " ,;/");
    memcpy(second, rest, strcspn(rest, ")"));
    if (!rs_angle_parse(first, &pair[0]) || !rs_angle_parse(second, &pair[1]))
        return false;
    if (pair[0].side || pair[1].side)
        return pair[0].plain && pair[1].plain && pair[0].side && pair[1].side &&
               is_latitude(pair[0].side) != is_latitude(pair[1].side);
    return (strstr(first, "°") && strstr(second, "°")) ||
           (strstr(first, "º") && strstr(second, "º")) ||
           (strchr(first, ':') && strchr(second, ':') && pair[0].plain && pair[1].plain);
}

bool rs_angles_parse(const char *text, rs_angle pair[2]) {
    size_t length = strlen(text);
    if (length >= LONGEST_PAIR)
        return false;
    for (size_t place = 1; place < length; place++) {
        bool decimal_comma = rs_is_digit(text[place - 1]) && rs_is_digit(text[place + 1]);
        bool gap = strchr(" ;/", text[place]) || (text[place] == ',' && !decimal_comma) ||
                   (strchr("ns", text[place - 1]) && rs_is_digit(text[place]));
        if (gap && split_at(text, place, pair))
            return true;
    }
    return false;
}

static double unpack(double number, const rs_packing *packing, double near) {
    if (number == 0 || !isfinite(number) || packing->form == RS_PACKED_NOT)
        return number;
    if (packing->form == RS_PACKED_POINTLESS)
        return number / pow(10, rs_clamp(round(log10(fabs(number / near))), 0, 20));
    double scale = pow(10, packing->digits);
    if (packing->form == RS_PACKED_SCALED)
        return number / scale;
    double degrees = floor(fabs(number) / scale), rest = fabs(number) - degrees * scale;
    double minutes = rest * 100 / scale, seconds = 0;
    if (packing->form == RS_PACKED_SECONDS) {
        minutes = floor(minutes + 1e-9);
        seconds = rest * 1e4 / scale - 100 * minutes;
    }
    return minutes >= 60 || seconds > 60
               ? RS_UNREADABLE
               : copysign(degrees + minutes / 60 + seconds / 3600, number);
}

rs_xy rs_unpack_point(rs_xy point, const rs_packing *packing) {
    // A file may change its form between years, and keep plain degrees among the packed ones.
    bool plain = packing->digits > 0 && fabs(point.x) <= 180 && fabs(point.y) <= 90;
    if (!plain)
        point = (rs_xy){unpack(point.x, packing, packing->near.x),
                        unpack(point.y, packing, packing->near.y)};
    return (rs_xy){packing->west ? -point.x : point.x, packing->south ? -point.y : point.y};
}

const char *rs_packing_name(const rs_packing *packing) {
    static const char *const names[] = {
        NULL, "degrees times a power of ten", "packed degrees and minutes",
        "packed degrees, minutes and seconds", "degrees without their decimal point"};
    if (packing->form == RS_PACKED_NOT && (packing->west || packing->south))
        return "degrees with the wrong sign";
    return packing->digits < 0 ? "thousands" : names[packing->form];
}

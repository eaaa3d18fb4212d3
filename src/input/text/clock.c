#include "input/text/clock.h"

#include "input/text/cursor.h"

typedef enum {
    WHOLE_DAY,
    MORNING,
    AFTERNOON
} half_day;

typedef struct {
    int hour, minute, second, fraction;
    half_day half;
} clock_face;

static void take_zone(const char **text, rs_moment *moment) {
    rs_skip_spaces(text);
    moment->zoned = rs_take_any(text, "Z|UTC|GMT");
    if (**text != '+' && **text != '-')
        return;
    const char *at = *text + 1;
    int hours = 0, minutes = 0;
    if (rs_take_integer(&at, 2, &hours) == 0 || hours > 14)
        return;
    at += *at == ':';
    if (rs_take_integer(&at, 2, &minutes) == 1 || minutes > 59)
        return;
    moment->zoned = true;
    moment->offset = (**text == '-' ? -1 : 1) * (hours * 60 + minutes);
    *text = at;
}

/// East Asian languages put it first.
static half_day take_leading_half(const char **text) {
    half_day half = rs_is_digit(**text)                   ? WHOLE_DAY
                    : rs_take_any(text, "上午|午前|오전") ? MORNING
                    : rs_take_any(text, "下午|午後|오후") ? AFTERNOON
                                                          : WHOLE_DAY;
    rs_skip_spaces(text);
    return half;
}

/// AM, pm or "p. m.".
static void take_trailing_half(const char **text, clock_face *face) {
    const char *at = *text;
    rs_skip_spaces(&at);
    char half = (char)(*at | 0x20);
    if (half != 'a' && half != 'p')
        return;
    at += 1 + strspn(at + 1, ". ");
    if ((*at | 0x20) != 'm')
        return;
    *text = at + 1 + (at[1] == '.');
    face->half = half == 'p' ? AFTERNOON : MORNING;
}

static bool take_seconds(const char **text, clock_face *face) {
    if (**text == ':') {
        ++*text;
        if (rs_take_integer(text, 2, &face->second) != 2)
            return false;
    }
    if ((**text == '.' || **text == ',') && rs_is_digit((*text)[1])) {
        ++*text;
        for (int length = rs_take_integer(text, 3, &face->fraction); length < 3; length++)
            face->fraction *= 10;
        *text += strspn(*text, "0");
    }
    return true;
}

static rs_clock_form take_face(const char **text, clock_face *face) {
    int digits = 0, length = rs_take_integer(text, 6, &digits);
    if (length == 0 || rs_is_digit(**text))
        return RS_CLOCK_NONE;
    if (length > 2) {
        int hours_and_minutes = length > 4 ? digits / 100 : digits;
        face->hour = hours_and_minutes / 100, face->minute = hours_and_minutes % 100;
        face->second = length > 4 ? digits % 100 : 0;
        return RS_CLOCK_LOOSE;
    }
    face->hour = digits;
    if (**text == ':') {
        ++*text;
        length = rs_take_integer(text, 2, &face->minute);
        return length == 0 || !take_seconds(text, face) ? RS_CLOCK_NONE
               : length == 2                            ? RS_CLOCK_PLAIN
                                                        : RS_CLOCK_LOOSE;
    }
    rs_skip_spaces(text);
    if (rs_take_any(text, ".|h|u|時|时|點|点|시")) {
        rs_skip_spaces(text);
        (void)rs_take_integer(text, 2, &face->minute);
        if (**text == '.' && rs_is_digit((*text)[1]))
            ++*text, (void)rs_take_integer(text, 2, &face->second);
    }
    return RS_CLOCK_LOOSE;
}

rs_clock_form rs_clock_take(const char **text, rs_moment *moment) {
    const char *at = *text;
    clock_face face = {.half = take_leading_half(&at)};
    bool led = face.half != WHOLE_DAY;
    rs_clock_form form = take_face(&at, &face);
    take_trailing_half(&at, &face);
    bool odd = led || face.hour == 24 || (face.half != WHOLE_DAY && face.hour > 12);
    if (form == RS_CLOCK_NONE || face.hour > 24 || face.minute > 59 || face.second > 59)
        return RS_CLOCK_NONE;
    if (face.half != WHOLE_DAY && face.hour <= 12)
        face.hour = face.hour % 12 + (face.half == AFTERNOON ? 12 : 0);
    moment->millisecond =
        ((face.hour % 24 * 60 + face.minute) * 60 + face.second) * 1000 + face.fraction;
    take_zone(&at, moment);
    *text = at;
    return odd ? RS_CLOCK_LOOSE : form;
}

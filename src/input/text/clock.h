/// Times of day as tables spell them.
#ifndef RS_INPUT_TEXT_CLOCK_H
#define RS_INPUT_TEXT_CLOCK_H

#include <stdbool.h>

typedef struct {
    int year, month, day;
    int millisecond; ///< Of the day.
    bool zoned;
    int offset; ///< Minutes ahead of UTC.
} rs_moment;

typedef enum {
    RS_CLOCK_NONE,
    RS_CLOCK_LOOSE, ///< As 8h05, 0805, 8 PM or 下午8時05分.
    RS_CLOCK_PLAIN  ///< As 08:05, 8:05:00 PM or 08:05:00.000+01:00.
} rs_clock_form;

/// Takes a time and its zone into `moment`. Text beyond ASCII is folded already.
rs_clock_form rs_clock_take(const char **text, rs_moment *moment);

#endif

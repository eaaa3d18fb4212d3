/// Numbers and dates as a reader of the run's language expects them.
#ifndef RS_OUTPUT_VIEW_FORMATS_H
#define RS_OUTPUT_VIEW_FORMATS_H

#include "base/language/language.h"

/// `digits` significant digits, or all of the whole part, with thousands separators.
rs_number rs_rounded(double value, int digits);

/// `format` is whole, tenth, hundredth, short (3 digits), percent or km (of metres). NULL for any
/// other, and when the pool fails.
const char *rs_format_number(const rs_language *language, double number, const char *format,
                             rs_pool *pool);

#endif

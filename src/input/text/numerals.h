/// Numbers and coordinates as tables spell them.
#ifndef RS_INPUT_TEXT_NUMERALS_H
#define RS_INPUT_TEXT_NUMERALS_H

#include "base/table.h"

/// A cell without a coordinate gives NaN, and one that cannot be read gives this.
#define RS_UNREADABLE ((double)INFINITY)

typedef struct {
    rs_value value; ///< An integer or a real.
    bool plain;     ///< False where a number would lose something, as of 007 or +57.
    bool grouped;   ///< It has thousands separators.
    bool millions;  ///< It has two of the other mark, which can then not be the decimal one.
    bool doubtful;  ///< Its decimal mark could also separate thousands, as in 1,234.
} rs_numeral;

/// Reads all of `text` as a number with the decimal `mark`, '.' or ','.
bool rs_numeral_parse(const char *text, char mark, rs_numeral *numeral);

/// How many more of the first cells need a decimal comma than a decimal point.
long rs_comma_evidence(const rs_value *cells, size_t count);

/// A cell's number. Text may have either decimal mark, and `mark` settles a doubt.
double rs_cell_number(rs_value cell, char mark);

/// Also reads angles such as `74.08 W` and `4°36'35"N`. O is for oeste or ouest, or else for Ost.
double rs_cell_coordinate(rs_value cell, char mark, bool o_is_east);

/// Reads `X,Y` as an option gives it.
bool rs_pair_parse(const char *text, rs_xy *point);

typedef enum {
    RS_POINT_NONE,
    RS_POINT_XY,       ///< WKT, GeoJSON or `[lon, lat]`.
    RS_POINT_UNORDERED ///< `(a, b)` or `a, b`, which in degrees is mostly latitude first.
} rs_point_form;

/// Reads a point from one cell, in the order written. An empty point is NaN.
rs_point_form rs_point_parse(const char *text, rs_xy *point);

#endif

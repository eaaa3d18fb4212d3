/// Angles in degrees, minutes and seconds, as text or packed into one number.
#ifndef RS_INPUT_TEXT_ANGLES_H
#define RS_INPUT_TEXT_ANGLES_H

#include "base/numeric.h"

typedef struct {
    double degrees;
    char side;  ///< 'N', 'S', 'E' or 'W'; 'O', which is west here and east in German; or NUL.
    bool plain; ///< It has a unit's sign or a fraction, so it is no house number or time.
} rs_angle;

/// Reads all of folded `text`: 74.08 W, 4°36'35"N, -3:36:54.26, 40 24.228, 北緯35度41分.
bool rs_angle_parse(const char *text, rs_angle *angle);

/// Reads two angles from folded `text`, in the order written.
bool rs_angles_parse(const char *text, rs_angle pair[2]);

typedef enum {
    RS_PACKED_NOT,
    RS_PACKED_SCALED,   ///< 4040656 is 40.40656.
    RS_PACKED_MINUTES,  ///< 4024.394 is 40°24.394'.
    RS_PACKED_SECONDS,  ///< 402423.6 is 40°24'23.6".
    RS_PACKED_POINTLESS ///< Each number lost its decimal point, wherever that was.
} rs_packed_form;

/// How the two numbers of a row stand for its point. A zeroed one leaves them as they are.
typedef struct {
    rs_packed_form form;
    int digits;       ///< After those of the whole degrees.
    bool west, south; ///< The numbers lack that sign.
    rs_xy near;       ///< For RS_PACKED_POINTLESS, the degrees of the area.
} rs_packing;

/// Infinite for digits that are no angle, as 75 minutes are.
rs_xy rs_unpack_point(rs_xy point, const rs_packing *packing);

/// For the summary; NULL for plain numbers.
const char *rs_packing_name(const rs_packing *packing);

#endif

/// Looks through the registry for the CRS of coordinates that fit the roads in no usual one.
#ifndef RS_INPUT_CRS_HINT_H
#define RS_INPUT_CRS_HINT_H

#include "input/crs/trial.h"

/// A table in a national grid seldom names it. The message does, but the user must confirm it:
/// systems that differ only in datum may fit about as well.
rs_status rs_fail_with_hint(const rs_crs_trial *self);

#endif

/// Lists of codes and their meanings, as a schema or --severity-values gives them.
#ifndef RS_READING_HARM_CODES_H
#define RS_READING_HARM_CODES_H

#include "reading/harm/categories.h"

/// The meaning that `codes`, such as "1=fatal,2=serious", gives to `value`; or 0.
unsigned rs_codes_meaning(const char *codes, const char *value);

/// All the meanings that `codes` gives. 0 when any part of it is not understood.
unsigned rs_codes_meanings(const char *codes);

#endif

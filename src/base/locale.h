/// Numbers are read and written with a decimal point, whatever locale the calling program set.
#ifndef RS_BASE_LOCALE_H
#define RS_BASE_LOCALE_H

#include <locale.h>

typedef struct {
#ifndef _WIN32
    locale_t plain, callers;
#endif
    int threads;
} rs_locale;

/// Switches the calling thread and its team of `threads` to the C locale.
rs_locale rs_locale_use_c(int threads);
void rs_locale_restore(rs_locale *locale);

#endif

// Only our own program is built for Windows, and it never leaves the C locale.
#include "base/locale.h"

rs_locale rs_locale_use_c(int threads) {
    return (rs_locale){.threads = threads};
}

void rs_locale_restore(rs_locale *locale) {
    (void)locale;
}

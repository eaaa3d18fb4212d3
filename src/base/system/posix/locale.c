#include "base/locale.h"

rs_locale rs_locale_use_c(int threads) {
    // The C locale is built in, so this cannot run out of memory; and given NULL, uselocale only
    // reports.
    rs_locale locale = {newlocale(LC_ALL_MASK, "C", NULL), uselocale(NULL), threads};
#pragma omp parallel num_threads(threads)
    uselocale(locale.plain);
    return locale;
}

void rs_locale_restore(rs_locale *locale) {
#pragma omp parallel num_threads(locale->threads)
    uselocale(LC_GLOBAL_LOCALE);
    uselocale(locale->callers);
    if (locale->plain)
        freelocale(locale->plain);
}

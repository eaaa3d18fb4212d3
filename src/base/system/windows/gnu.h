/// What we use of the GNU C library and MinGW lacks. The build puts it before every source file.
#ifndef RS_BASE_SYSTEM_WINDOWS_GNU_H
#define RS_BASE_SYSTEM_WINDOWS_GNU_H

// These come first, so that the macros below leave their declarations alone.
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// MinGW's counts UTF-16 units, and Windows can be set to allow more.
#undef PATH_MAX
#define PATH_MAX 4096

// MinGW's are slow, and raise -Wconversion wherever they are used.
#undef isnan
#undef isinf
#undef isfinite
#undef signbit
#define isnan(x) __builtin_isnan(x)
#define isinf(x) __builtin_isinf(x)
#define isfinite(x) __builtin_isfinite(x)
#define signbit(x) __builtin_signbit(x)

#define EDQUOT ENOSPC
#define O_CLOEXEC (_O_NOINHERIT | _O_BINARY)

/// Knows the mode letter "e".
#define fopen rs_gnu_fopen
FILE *rs_gnu_fopen(const char *path, const char *mode);

/// Knows the years before 1970 and after 3000.
#define gmtime_r rs_gnu_gmtime_r
struct tm *rs_gnu_gmtime_r(const time_t *moment, struct tm *date);

#define localtime_r rs_gnu_localtime_r
struct tm *rs_gnu_localtime_r(const time_t *moment, struct tm *date);

/// Keeps ties in their order, so that they fall as on Linux.
#define qsort rs_gnu_qsort
void rs_gnu_qsort(void *items, size_t count, size_t size,
                  int (*compare)(const void *, const void *));

void *memmem(const void *text, size_t text_size, const void *wanted, size_t wanted_size);
char *strcasestr(const char *text, const char *wanted);
char *strerror_r(int cause, char *text, size_t size);
double lgamma_r(double x, int *sign);
void qsort_r(void *items, size_t count, size_t size,
             int (*compare)(const void *, const void *, void *), void *data);

#endif

/// Between our paths and errors and those of Windows.
#ifndef RS_BASE_SYSTEM_WINDOWS_NATIVE_H
#define RS_BASE_SYSTEM_WINDOWS_NATIVE_H

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "base/system/files.h"

typedef struct {
    wchar_t text[PATH_MAX];
} rs_wide_path;

/// Empty, which names no file, when `path` is too long or is not UTF-8.
rs_wide_path rs_widen(const char *path);

/// NULL, with errno set, when the pool fails.
char *rs_narrow(const wchar_t *path, rs_pool *pool);

/// Sets errno from the last error of Windows, and gives false.
bool rs_native_failure(void);

/// Opens a file or a folder, and lets others do anything with it meanwhile. Sets errno.
HANDLE rs_native_open(const char *path, DWORD access, DWORD creation, DWORD flags);

/// Accepts INVALID_HANDLE_VALUE. For RS_SCOPED.
void rs_native_close(HANDLE *file);

bool rs_native_look(HANDLE file, rs_file_facts *facts);

/// Whether another holds a lock on those bytes. If not, we now do.
bool rs_native_lock_refused(HANDLE file, uint64_t start, uint64_t length);

#endif

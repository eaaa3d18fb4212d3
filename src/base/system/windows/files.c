#include "base/system/files.h"

#include <ctype.h>
#include <errno.h>
#include <wchar.h>

#include "base/system/windows/native.h"
#include "base/text.h"

bool rs_file_look(const char *path, rs_file_facts *facts) {
    if (!path)
        return false;
    RS_SCOPED(rs_native_close) HANDLE file = rs_native_open(path, 0, OPEN_EXISTING, 0);
    return rs_native_look(file, facts);
}

// Windows cannot ask about a lock without taking it. Closing the file gives it back.
bool rs_file_is_locked(const char *path, int64_t start, int64_t length) {
    RS_SCOPED(rs_native_close) HANDLE file = rs_native_open(path, GENERIC_READ, OPEN_EXISTING, 0);
    return file != INVALID_HANDLE_VALUE &&
           rs_native_lock_refused(file, (uint64_t)start, length ? (uint64_t)length : INT32_MAX);
}

static bool has_drive(const char *path) {
    return isalpha((unsigned char)path[0]) && path[1] == ':';
}

const char *rs_path_normal(const char *path, rs_pool *pool) {
    // In "PG:password=a\b" and in an address, a backslash separates no folders.
    if (path[strcspn(path, ":/\\")] == ':' && !has_drive(path))
        return path;
    char *normal = rs_text_copy(pool, path);
    for (char *at = normal; at && (at = strchr(at, '\\')) != NULL;)
        *at = '/';
    return normal;
}

bool rs_path_is_absolute(const char *path) {
    return path[0] == '/' || path[0] == '\\' || has_drive(path);
}

/// Only for links, since it also turns a mapped drive into the name of its server.
static bool follow_link(const char *path, rs_wide_path *full) {
    DWORD attributes = GetFileAttributesW(full->text);
    if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_REPARSE_POINT))
        return true;
    RS_SCOPED(rs_native_close) HANDLE file = rs_native_open(path, 0, OPEN_EXISTING, 0);
    if (file == INVALID_HANDLE_VALUE)
        return false;
    rs_wide_path final;
    DWORD length = GetFinalPathNameByHandleW(file, final.text, PATH_MAX, 0);
    if (length == 0 || length >= PATH_MAX)
        return true; // The drives of some cloud services have no such names.
    // It is \\?\C:\folder or \\?\UNC\server\share.
    bool remote = wcsncmp(final.text, L"\\\\?\\UNC\\", 8) == 0;
    wcscpy(full->text, final.text + (remote ? 6 : 4));
    if (remote)
        full->text[0] = L'\\';
    return true;
}

static const char *fail_with(int cause) {
    errno = cause;
    return NULL;
}

const char *rs_path_resolve(const char *path, rs_pool *pool) {
    rs_wide_path full;
    DWORD length = GetFullPathNameW(rs_widen(path).text, PATH_MAX, full.text, NULL);
    if (length == 0 || length >= PATH_MAX)
        return fail_with(length ? ENAMETOOLONG : EINVAL);
    char *resolved = follow_link(path, &full) ? rs_narrow(full.text, pool) : NULL;
    if (!resolved)
        return NULL;
    // A colon would name a hidden stream of another file, and NUL or CON a device.
    const char *name = strrchr(resolved, '/');
    if (!name || strpbrk(name, "<>:\"|?*") || strncmp(resolved, "//./", 4) == 0)
        return fail_with(EINVAL);
    const char *folder = rs_text_format(pool, "%.*s/", (int)(name - resolved), resolved);
    rs_file_facts facts;
    if (!rs_file_look(folder, &facts))
        return fail_with(folder ? errno : ENOMEM);
    return resolved;
}

const char *rs_temporary_folder(rs_pool *pool) {
    rs_wide_path folder;
    DWORD length = GetTempPathW(PATH_MAX, folder.text);
    if (length == 0 || length >= PATH_MAX)
        return rs_text_copy(pool, ".");
    folder.text[length - 1] = L'\0';
    return rs_narrow(folder.text, pool);
}

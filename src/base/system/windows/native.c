#include "base/system/windows/native.h"

#include <errno.h>

static const struct {
    int code, cause;
} causes[] = {
    {ERROR_SUCCESS, 0},
    {ERROR_FILE_NOT_FOUND, ENOENT},
    {ERROR_PATH_NOT_FOUND, ENOENT},
    {ERROR_INVALID_DRIVE, ENOENT},
    {ERROR_BAD_NETPATH, ENOENT},
    {ERROR_BAD_NET_NAME, ENOENT},
    {ERROR_ACCESS_DENIED, EACCES},
    {ERROR_NETWORK_ACCESS_DENIED, EACCES},
    {ERROR_WRITE_PROTECT, EROFS},
    {ERROR_SHARING_VIOLATION, EBUSY},
    {ERROR_LOCK_VIOLATION, EBUSY},
    {ERROR_USER_MAPPED_FILE, EBUSY},
    {ERROR_FILE_EXISTS, EEXIST},
    {ERROR_ALREADY_EXISTS, EEXIST},
    {ERROR_DISK_FULL, ENOSPC},
    {ERROR_HANDLE_DISK_FULL, ENOSPC},
    {ERROR_FILE_TOO_LARGE, EFBIG},
    {ERROR_NOT_ENOUGH_MEMORY, ENOMEM},
    {ERROR_OUTOFMEMORY, ENOMEM},
    {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
    {ERROR_INVALID_NAME, EINVAL},
    {ERROR_DIRECTORY, ENOTDIR},
    {ERROR_TOO_MANY_OPEN_FILES, EMFILE},
};

int rs_errno_of(int system_code) {
    for (size_t i = 0; i < RS_COUNT(causes); i++)
        if (causes[i].code == system_code)
            return causes[i].cause;
    return EIO;
}

bool rs_native_failure(void) {
    errno = rs_errno_of((int)GetLastError());
    return false;
}

rs_wide_path rs_widen(const char *path) {
    rs_wide_path wide;
    if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide.text, PATH_MAX))
        wide.text[0] = L'\0';
    return wide;
}

char *rs_narrow(const wchar_t *path, rs_pool *pool) {
    int size = WideCharToMultiByte(CP_UTF8, 0, path, -1, NULL, 0, NULL, NULL);
    char *text = RS_NEW(pool, char, (size_t)size + 1);
    if (!text) {
        errno = ENOMEM;
        return NULL;
    }
    WideCharToMultiByte(CP_UTF8, 0, path, -1, text, size, NULL, NULL);
    for (char *at = text; (at = strchr(at, '\\')) != NULL;)
        *at = '/';
    return text;
}

HANDLE rs_native_open(const char *path, DWORD access, DWORD creation, DWORD flags) {
    HANDLE file = CreateFileW(rs_widen(path).text, access,
                              FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              creation, flags | FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (file == INVALID_HANDLE_VALUE)
        rs_native_failure();
    return file;
}

void rs_native_close(HANDLE *file) {
    if (*file != INVALID_HANDLE_VALUE)
        CloseHandle(*file);
    *file = INVALID_HANDLE_VALUE;
}

bool rs_native_look(HANDLE file, rs_file_facts *facts) {
    if (file == INVALID_HANDLE_VALUE)
        return false;
    BY_HANDLE_FILE_INFORMATION found = {0};
    bool on_disk = GetFileType(file) == FILE_TYPE_DISK;
    if (on_disk && !GetFileInformationByHandle(file, &found))
        return rs_native_failure();
    bool is_folder = found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    *facts = (rs_file_facts){.device = found.dwVolumeSerialNumber,
                             .number = (uint64_t)found.nFileIndexHigh << 32 | found.nFileIndexLow,
                             .is_plain = on_disk && !is_folder,
                             .is_folder = is_folder,
                             .is_read_only = found.dwFileAttributes & FILE_ATTRIBUTE_READONLY};
    return true;
}

bool rs_native_lock_refused(HANDLE file, uint64_t start, uint64_t length) {
    OVERLAPPED place = {0};
    place.Offset = (DWORD)start;
    place.OffsetHigh = (DWORD)(start >> 32);
    return !LockFileEx(file, LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, (DWORD)length,
                       (DWORD)(length >> 32), &place) &&
           GetLastError() == ERROR_LOCK_VIOLATION;
}

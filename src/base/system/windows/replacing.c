#include "base/system/replacing.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>

#include "base/system/windows/native.h"

#include <aclapi.h>

// Virus scanners, indexers and sync clients hold a file for a moment after it changes.
enum {
    MOST_TRIES = 20,
    MILLISECONDS_BETWEEN_TRIES = 100
};

// A lock stops others from writing its bytes, and SQLite is another. So ours is far past the end.
static const uint64_t locked_byte = UINT64_C(1) << 62;

static HANDLE handle_of(int descriptor) {
    intptr_t handle = _get_osfhandle(descriptor);
    return (HANDLE)handle;
}

static int descriptor_of(HANDLE file) {
    if (file == INVALID_HANDLE_VALUE)
        return -1;
    int descriptor = _open_osfhandle((intptr_t)file, _O_BINARY | _O_NOINHERIT);
    if (descriptor < 0)
        CloseHandle(file);
    return descriptor;
}

int rs_file_create(const char *path) {
    return descriptor_of(rs_native_open(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, 0));
}

int rs_file_open_to_lock(const char *path) {
    return descriptor_of(
        rs_native_open(path, GENERIC_READ, OPEN_EXISTING, FILE_FLAG_OPEN_REPARSE_POINT));
}

bool rs_file_lock(int descriptor) {
    return !rs_native_lock_refused(handle_of(descriptor), locked_byte, 1);
}

bool rs_file_is_at(int descriptor, const char *path) {
    rs_file_facts held;
    return rs_native_look(handle_of(descriptor), &held) && rs_names_file(path, &held);
}

// A new file takes its folder's access list. Only a list that was cut off from that is copied.
void rs_file_inherit(int descriptor, const char *model, bool finished) {
    ACL *list = NULL;
    PSECURITY_DESCRIPTOR security = NULL;
    if (!finished ||
        GetNamedSecurityInfoW(rs_widen(model).text, SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, NULL,
                              NULL, &list, NULL, &security) != ERROR_SUCCESS)
        return;
    SECURITY_DESCRIPTOR_CONTROL control = 0;
    DWORD revision = 0;
    if (GetSecurityDescriptorControl(security, &control, &revision) &&
        (control & SE_DACL_PROTECTED)) {
        RS_SCOPED(rs_native_close)
        HANDLE file = ReOpenFile(handle_of(descriptor), READ_CONTROL | WRITE_DAC,
                                 FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, 0);
        SetSecurityInfo(file, SE_FILE_OBJECT,
                        DACL_SECURITY_INFORMATION | PROTECTED_DACL_SECURITY_INFORMATION, NULL, NULL,
                        list, NULL);
    }
    LocalFree(security);
}

void rs_file_start_sync(int descriptor) {
    (void)descriptor;
}

bool rs_file_sync(int descriptor) {
    return FlushFileBuffers(handle_of(descriptor)) || GetLastError() == ERROR_INVALID_FUNCTION ||
           rs_native_failure();
}

static bool is_held_now(const wchar_t *path) {
    // A file that is open in any way cannot be replaced, so ask to share nothing.
    RS_SCOPED(rs_native_close)
    HANDLE file = CreateFileW(path, DELETE, 0, NULL, OPEN_EXISTING, 0, NULL);
    return file == INVALID_HANDLE_VALUE && GetLastError() == ERROR_SHARING_VIOLATION;
}

bool rs_file_is_held(const char *path) {
    rs_wide_path wide = rs_widen(path);
    for (int tries = 1; is_held_now(wide.text); tries++) {
        if (tries == MOST_TRIES)
            return true;
        Sleep(MILLISECONDS_BETWEEN_TRIES);
    }
    return false;
}

static bool move_patiently(const wchar_t *from, const wchar_t *to) {
    for (int tries = 1; !MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
         tries++) {
        rs_native_failure();
        if (errno == EACCES && is_held_now(to))
            errno = EBUSY;
        if (tries == MOST_TRIES || (errno != EBUSY && errno != EACCES))
            return false;
        Sleep(MILLISECONDS_BETWEEN_TRIES);
    }
    return true;
}

bool rs_file_replace(const char *from, const char *to) {
    rs_wide_path target = rs_widen(to);
    // Windows replaces no read-only file. Whichever file ends up there is read-only again.
    DWORD attributes = GetFileAttributesW(target.text);
    bool read_only =
        attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_READONLY);
    if (read_only)
        SetFileAttributesW(target.text, FILE_ATTRIBUTE_NORMAL);
    bool moved = move_patiently(rs_widen(from).text, target.text);
    if (read_only)
        SetFileAttributesW(target.text, attributes);
    return moved;
}

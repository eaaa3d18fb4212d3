/// What we ask of the file system that differs between POSIX and Windows.
///
/// Paths are UTF-8 with '/' between folders on both. A call that fails sets errno.
#ifndef RS_BASE_SYSTEM_FILES_H
#define RS_BASE_SYSTEM_FILES_H

#include <stdint.h>

#include "base/memory.h"

typedef struct {
    uint64_t device, number; ///< The same under every name of one file.
    bool is_plain, is_folder, is_read_only;
} rs_file_facts;

/// Follows links. False when there is no such file, or `path` is NULL.
bool rs_file_look(const char *path, rs_file_facts *facts);

/// Whether `path` is a name of that file. Windows leaves `st_ino` at 0, so never compare it.
static inline bool rs_names_file(const char *path, const rs_file_facts *file) {
    rs_file_facts found;
    return rs_file_look(path, &found) && found.device == file->device &&
           found.number == file->number;
}

/// Whether anyone holds a lock on `length` bytes from `start`; 0 bytes stands for all.
bool rs_file_is_locked(const char *path, int64_t start, int64_t length);

/// The errno for a code of the system's own, such as SQLite passes on.
int rs_errno_of(int system_code);

/// A path as the user wrote it, in our form. It may be `path` itself; NULL when the pool fails.
const char *rs_path_normal(const char *path, rs_pool *pool);

bool rs_path_is_absolute(const char *path);

/// The absolute path with links followed, or NULL. Only the folder has to exist.
const char *rs_path_resolve(const char *path, rs_pool *pool);

/// Where the user's temporary files belong, without a final slash. NULL when the pool fails.
const char *rs_temporary_folder(rs_pool *pool);

#endif

#include "base/system/files.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

enum {
    MOST_LINKS = 40
};

bool rs_file_look(const char *path, rs_file_facts *facts) {
    struct stat found;
    if (!path || stat(path, &found) != 0)
        return false;
    *facts = (rs_file_facts){.device = found.st_dev,
                             .number = found.st_ino,
                             .is_plain = S_ISREG(found.st_mode),
                             .is_folder = S_ISDIR(found.st_mode),
                             .is_read_only = !(found.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH))};
    return true;
}

bool rs_file_is_locked(const char *path, int64_t start, int64_t length) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return false;
    struct flock lock = {
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = start, .l_len = length};
    bool locked = fcntl(descriptor, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(descriptor);
    return locked;
}

int rs_errno_of(int system_code) {
    return system_code;
}

const char *rs_path_normal(const char *path, rs_pool *pool) {
    (void)pool;
    return path;
}

bool rs_path_is_absolute(const char *path) {
    return path[0] == '/';
}

/// The length of `path` up to and with its last slash.
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

static const char *or_no_memory(const char *text) {
    if (!text)
        errno = ENOMEM;
    return text;
}

/// Unlike realpath, it also follows a link to a file that does not exist yet.
static const char *follow_links(const char *path, rs_pool *pool) {
    for (int links = 0; path && links < MOST_LINKS; links++) {
        char next[PATH_MAX];
        ssize_t length = readlink(path, next, sizeof next);
        if (length <= 0)
            return path;
        path = rs_text_format(pool, "%.*s%.*s", next[0] == '/' ? 0 : folder_length(path), path,
                              (int)length, next);
    }
    errno = path ? ELOOP : ENOMEM;
    return NULL;
}

const char *rs_path_resolve(const char *path, rs_pool *pool) {
    const char *followed = follow_links(path, pool);
    if (!followed)
        return NULL;
    int length = folder_length(followed);
    const char *given_folder = or_no_memory(rs_text_format(pool, "%.*s.", length, followed));
    char folder[PATH_MAX];
    if (!given_folder || !realpath(given_folder, folder))
        return NULL;
    if (strlen(followed + length) > NAME_MAX) {
        errno = ENAMETOOLONG;
        return NULL;
    }
    return or_no_memory(rs_text_format(pool, "%s/%s", folder, followed + length));
}

const char *rs_temporary_folder(rs_pool *pool) {
    const char *chosen = getenv("TMPDIR");
    return rs_text_copy(pool, chosen && *chosen ? chosen : "/tmp");
}

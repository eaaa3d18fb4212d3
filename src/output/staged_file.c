#include "output/staged_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

enum {
    MOST_LINKS = 40,
    MOST_ATTEMPTS = 8,
    LONGEST_NAME = 200 ///< Leaves room for what the hidden name and SQLite add.
};

static rs_status fail_write(const rs_staged_file *file, int cause, rs_context *context) {
    if (cause == ENOMEM)
        return rs_fail_memory(context);
    const char *way_out = "Choose another place.";
    if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG)
        way_out = "Free some space, or write to another disk.";
    else if (cause == ENOENT)
        way_out = "Make its folder first.";
    else if (cause == EACCES || cause == EROFS)
        way_out = "Choose a folder in which you may make files.";
    return rs_fail(context, RS_ERROR_IO, "%s: cannot write it: %s.\n  %s", file->path,
                   strerror(cause), way_out);
}

/// The length of `path` up to and with its last slash.
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/// Unlike realpath, it also follows a link to a file that does not exist yet. Sets errno.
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

rs_status rs_staged_file_locate(rs_staged_file *file, const char *path, rs_context *context) {
    rs_pool *pool = &file->pool;
    file->path = rs_text_copy(pool, path);
    if (!file->path)
        return rs_fail_memory(context);
    const char *followed = follow_links(path, pool);
    if (!followed)
        return fail_write(file, errno, context);
    const char *name = followed + folder_length(followed);
    const char *given_folder = rs_text_format(pool, "%.*s.", folder_length(followed), followed);
    char folder[PATH_MAX];
    if (!given_folder || !realpath(given_folder, folder))
        return fail_write(file, given_folder ? errno : ENOMEM, context);

    size_t length = strlen(name);
    if (length > NAME_MAX)
        return fail_write(file, ENAMETOOLONG, context);
    file->folder = rs_text_copy(pool, folder);
    file->target = rs_text_format(pool, "%s/%s", folder, name);
    file->temporary = rs_text_format(pool, "%s/.%s.roadspot-part", folder,
                                     name + (length > LONGEST_NAME ? length - LONGEST_NAME : 0));
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}

static bool is_still_at(int descriptor, const char *path) {
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && lstat(path, &named) == 0 &&
           held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

/// False when another run holds the lock. A file system without locks refuses nobody.
static bool lock(int descriptor) {
    return flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

/// Gives 0, EWOULDBLOCK when the file's run is alive, or another errno.
static int remove_if_abandoned(const char *path) {
    const int flags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
    int descriptor = open(path, O_RDWR | flags); // NFS locks only what is open for writing.
    if (descriptor < 0)
        descriptor = open(path, O_RDONLY | flags);
    if (descriptor < 0)
        return errno == ENOENT ? 0 : errno;
    int cause = lock(descriptor) ? 0 : EWOULDBLOCK;
    if (!cause && is_still_at(descriptor, path) && unlink(path) != 0)
        cause = errno;
    close(descriptor);
    return cause;
}

/// Some file systems have no owners or modes, and only root may give a file away.
static void inherit_permissions(const rs_staged_file *file, mode_t added) {
    struct stat old;
    if (stat(file->target, &old) != 0)
        return;
    mode_t mode = (old.st_mode & ACCESSPERMS) | added;
    if (fchown(file->descriptor, old.st_uid, old.st_gid) != 0 &&
        fchown(file->descriptor, (uid_t)-1, old.st_gid) != 0)
        mode = (mode & ~(mode_t)S_IRWXG) | (mode & S_IRWXO) << 3; // Our group gains nothing.
    (void)fchmod(file->descriptor, mode);
}

rs_status rs_staged_file_claim(rs_staged_file *file, rs_context *context) {
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        int descriptor = open(file->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
        if (descriptor < 0 && errno != EEXIST)
            return fail_write(file, errno, context);
        if (descriptor < 0) {
            int cause = remove_if_abandoned(file->temporary);
            if (cause == EWOULDBLOCK)
                break;
            if (cause)
                return rs_fail(context, RS_ERROR_IO,
                               "%s: cannot remove %s, which an earlier run left: %s.\n"
                               "  Remove it, or choose another place.",
                               file->path, file->temporary, strerror(cause));
        } else if (lock(descriptor) && is_still_at(descriptor, file->temporary)) {
            file->descriptor = descriptor;
            file->claimed = true;
            inherit_permissions(file, S_IRUSR | S_IWUSR);
            return RS_OK;
        } else {
            close(descriptor); // Another run took it for abandoned before we had the lock.
        }
    }
    return rs_fail(context, RS_ERROR_IO,
                   "%s: another run of roadspot is writing it.\n"
                   "  Wait for that run, or choose another name.",
                   file->path);
}

rs_status rs_staged_file_write(const rs_staged_file *file, const char *bytes, size_t size,
                               rs_context *context) {
    for (size_t done = 0; done < size;) {
        ssize_t written = write(file->descriptor, bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return fail_write(file, errno, context);
        done += written > 0 ? (size_t)written : 0;
    }
    return RS_OK;
}

void rs_staged_file_start_sync(const rs_staged_file *file) {
    (void)sync_file_range(file->descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
}

rs_status rs_staged_file_sync(const rs_staged_file *file, rs_context *context) {
    inherit_permissions(file, 0);
    if (fsync(file->descriptor) != 0 && errno != EINVAL)
        return fail_write(file, errno, context);
    // Where there are no locks, the name may by now be another run's unfinished file.
    if (!is_still_at(file->descriptor, file->temporary))
        return rs_fail(context, RS_ERROR_IO,
                       "%s: its unfinished copy was removed while it was being written.\n"
                       "  Run again, with one run to an output.",
                       file->path);
    return RS_OK;
}

rs_status rs_staged_file_publish(rs_staged_file *file, rs_context *context) {
    if (rename(file->temporary, file->target) != 0)
        return fail_write(file, errno, context);
    close(file->descriptor);
    file->claimed = false;
    // The file is in place now. Should this fail, a power cut could only bring the old one back.
    int folder = open(file->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
    return RS_OK;
}

void rs_staged_file_free(rs_staged_file *file) {
    if (file->claimed) {
        if (is_still_at(file->descriptor, file->temporary))
            (void)unlink(file->temporary);
        close(file->descriptor);
    }
    rs_pool_free(&file->pool);
    *file = (rs_staged_file){0};
}

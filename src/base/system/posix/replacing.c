#include "base/system/replacing.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

int rs_file_create(const char *path) {
    return open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
}

int rs_file_open_to_lock(const char *path) {
    const int flags = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
    int descriptor = open(path, O_RDWR | flags); // NFS locks only what is open for writing.
    return descriptor >= 0 ? descriptor : open(path, O_RDONLY | flags);
}

bool rs_file_lock(int descriptor) {
    return flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

bool rs_file_is_at(int descriptor, const char *path) {
    struct stat held, named;
    return fstat(descriptor, &held) == 0 && lstat(path, &named) == 0 &&
           held.st_dev == named.st_dev && held.st_ino == named.st_ino;
}

// Some file systems have no owners or modes, and only root may give a file away.
void rs_file_inherit(int descriptor, const char *model, bool finished) {
    struct stat old;
    if (stat(model, &old) != 0)
        return;
    mode_t mode = (old.st_mode & ACCESSPERMS) | (finished ? 0 : S_IRUSR | S_IWUSR);
    if (fchown(descriptor, old.st_uid, old.st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old.st_gid) != 0)
        mode = (mode & ~(mode_t)S_IRWXG) | (mode & S_IRWXO) << 3; // Our group gains nothing.
    (void)fchmod(descriptor, mode);
}

void rs_file_start_sync(int descriptor) {
    (void)sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
}

bool rs_file_sync(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL;
}

bool rs_file_is_held(const char *path) {
    (void)path;
    return false;
}

bool rs_file_replace(const char *from, const char *to) {
    if (rename(from, to) != 0)
        return false;
    // The file is in place now. Should this fail, a power cut could only bring the old one back.
    char name[PATH_MAX];
    (void)snprintf(name, sizeof name, "%.*s/", (int)(strrchr(to, '/') - to), to);
    int folder = open(name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
    return true;
}

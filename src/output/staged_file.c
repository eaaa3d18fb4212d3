#include "output/staged_file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/system/files.h"
#include "base/system/replacing.h"
#include "base/text.h"

enum {
    LARGEST_WRITE = 1 << 30,
    MOST_ATTEMPTS = 8,
    LONGEST_NAME = 200 ///< Leaves room for what the hidden name and SQLite add.
};

static rs_status fail_write(const rs_staged_file *file, int cause, rs_context *context) {
    if (cause == ENOMEM)
        return rs_fail_memory(context);
    if (cause == EBUSY)
        return rs_fail(context, RS_ERROR_IO,
                       "%s: another program, such as QGIS or Excel, has it open.\n"
                       "  Close it there, or choose another name.",
                       file->path);
    const char *way_out = "Choose another place.";
    if (cause == ENOSPC || cause == EFBIG || cause == EDQUOT)
        way_out = "Free some space, or write to another disk.";
    else if (cause == ENOENT)
        way_out = "Make its folder first.";
    else if (cause == EACCES || cause == EROFS)
        way_out = "Choose a folder in which you may make files.";
    return rs_fail(context, RS_ERROR_IO, "%s: cannot write it: %s.\n  %s", file->path,
                   strerror(cause), way_out);
}

rs_status rs_staged_file_locate(rs_staged_file *file, const char *path, rs_context *context) {
    rs_pool *pool = &file->pool;
    file->path = rs_text_copy(pool, path);
    if (!file->path)
        return rs_fail_memory(context);
    file->target = rs_path_resolve(path, pool);
    if (!file->target)
        return fail_write(file, errno, context);
    const char *name = strrchr(file->target, '/') + 1;
    int folder_length = (int)(name - file->target);
    // Windows takes no name that starts within a character.
    while (strlen(name) > LONGEST_NAME || rs_utf8_continues(*name))
        name++;
    file->temporary =
        rs_text_format(pool, "%.*s.%s.roadspot-part", folder_length, file->target, name);
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}

/// Gives 0, EWOULDBLOCK when the file's run is alive, or another errno.
static int remove_if_abandoned(const char *path) {
    int descriptor = rs_file_open_to_lock(path);
    if (descriptor < 0)
        return errno == ENOENT ? 0 : errno;
    int cause = rs_file_lock(descriptor) ? 0 : EWOULDBLOCK;
    if (!cause && rs_file_is_at(descriptor, path) && unlink(path) != 0)
        cause = errno;
    close(descriptor);
    return cause;
}

rs_status rs_staged_file_claim(rs_staged_file *file, rs_context *context) {
    if (rs_file_is_held(file->target))
        return fail_write(file, EBUSY, context);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        int descriptor = rs_file_create(file->temporary);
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
        } else if (rs_file_lock(descriptor) && rs_file_is_at(descriptor, file->temporary)) {
            file->descriptor = descriptor;
            file->claimed = true;
            rs_file_inherit(descriptor, file->target, false);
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
        unsigned part = size - done < LARGEST_WRITE ? (unsigned)(size - done) : LARGEST_WRITE;
        ssize_t written = write(file->descriptor, bytes + done, part);
        if (written < 0 && errno != EINTR)
            return fail_write(file, errno, context);
        done += written > 0 ? (size_t)written : 0;
    }
    return RS_OK;
}

void rs_staged_file_start_sync(const rs_staged_file *file) {
    rs_file_start_sync(file->descriptor);
}

rs_status rs_staged_file_sync(const rs_staged_file *file, rs_context *context) {
    rs_file_inherit(file->descriptor, file->target, true);
    if (!rs_file_sync(file->descriptor))
        return fail_write(file, errno, context);
    // Where there are no locks, the name may by now be another run's unfinished file.
    if (!rs_file_is_at(file->descriptor, file->temporary))
        return rs_fail(context, RS_ERROR_IO,
                       "%s: its unfinished copy was removed while it was being written.\n"
                       "  Run again, with one run to an output.",
                       file->path);
    // Now, before any of a run's files is published, so that they are replaced all or none.
    return rs_file_is_held(file->target) ? fail_write(file, EBUSY, context) : RS_OK;
}

rs_status rs_staged_file_publish(rs_staged_file *file, rs_context *context) {
    if (!rs_file_replace(file->temporary, file->target))
        return fail_write(file, errno, context);
    close(file->descriptor);
    file->claimed = false;
    return RS_OK;
}

void rs_staged_file_free(rs_staged_file *file) {
    if (file->claimed) {
        if (rs_file_is_at(file->descriptor, file->temporary))
            (void)unlink(file->temporary);
        close(file->descriptor);
    }
    rs_pool_free(&file->pool);
    *file = (rs_staged_file){0};
}

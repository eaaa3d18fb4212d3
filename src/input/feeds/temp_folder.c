#include "input/feeds/temp_folder.h"

#include <errno.h>
#include <omp.h>

#include "base/numeric.h"
#include "base/system/files.h"

enum {
    MOST_NAMES_TRIED = 100,
    OWNER_ONLY = 0700
};

static rs_status fail_to_write(const rs_temp_folder *folder, rs_context *context) {
    return rs_fail(context, RS_ERROR_IO,
                   "the download cannot be kept in %s: %s. Set TMPDIR, or TMP on Windows, to a "
                   "folder with room.",
                   folder->parent, VSIStrerror(errno));
}

/// Making a folder fails where anything of that name is, so nobody can have prepared ours.
static rs_status make_folder(rs_temp_folder *folder, rs_context *context) {
    folder->parent = rs_temporary_folder(&folder->pool);
    if (!folder->parent)
        return rs_fail_memory(context);
    for (int i = 0; i < MOST_NAMES_TRIED; i++) {
        uint64_t nanoseconds = (uint64_t)(omp_get_wtime() * 1e9);
        const char *path = rs_text_format(&folder->pool, "%s/roadspot-%llx-%d", folder->parent,
                                          (unsigned long long)nanoseconds, i);
        if (!path)
            return rs_fail_memory(context);
        if (VSIMkdir(path, OWNER_ONLY) == 0) {
            folder->path = path;
            return RS_OK;
        }
    }
    return fail_to_write(folder, context);
}

rs_status rs_temp_begin(rs_temp_folder *folder, const char *name, rs_context *context) {
    RS_TRY(folder->path ? rs_temp_end(folder, context) : make_folder(folder, context));
    folder->file = rs_text_format(&folder->pool, "%s/%s", folder->path, name);
    if (!folder->file)
        return rs_fail_memory(context);
    folder->stream = VSIFOpenL(folder->file, "wb");
    return folder->stream ? RS_OK : fail_to_write(folder, context);
}

rs_status rs_temp_write(rs_temp_folder *folder, const char *bytes, size_t size,
                        rs_context *context) {
    return size == 0 || VSIFWriteL(bytes, 1, size, folder->stream) == size
               ? RS_OK
               : fail_to_write(folder, context);
}

rs_status rs_temp_print(rs_temp_folder *folder, const char *text, rs_context *context) {
    return text ? rs_temp_write(folder, text, strlen(text), context) : rs_fail_memory(context);
}

rs_status rs_temp_end(rs_temp_folder *folder, rs_context *context) {
    bool closed = !folder->stream || VSIFCloseL(folder->stream) == 0;
    folder->stream = NULL;
    return closed ? RS_OK : fail_to_write(folder, context);
}

rs_status rs_temp_rename(rs_temp_folder *folder, const char *name, rs_context *context) {
    const char *old = folder->file;
    folder->file = rs_text_format(&folder->pool, "%s/%s", folder->path, name);
    if (!folder->file)
        return rs_fail_memory(context);
    return strcmp(old, folder->file) == 0 || VSIRename(old, folder->file) == 0
               ? RS_OK
               : fail_to_write(folder, context);
}

void rs_temp_folder_free(rs_temp_folder *folder) {
    if (folder->stream)
        (void)VSIFCloseL(folder->stream);
    if (folder->path)
        (void)VSIRmdirRecursive(folder->path);
    rs_pool_free(&folder->pool);
    *folder = (rs_temp_folder){0};
}

/// A file that is written under a hidden name beside its place, then renamed into it.
///
/// The hidden file has a fixed name and is locked while it is written. So a second run finds the
/// output claimed, and the next run removes what a killed one left.
#ifndef RS_OUTPUT_STAGED_FILE_H
#define RS_OUTPUT_STAGED_FILE_H

#include "base/context.h"

/// Starts zeroed.
typedef struct {
    rs_pool pool;
    const char *path;   ///< As the user gave it.
    const char *target; ///< Absolute, with links followed.
    const char *temporary;
    int descriptor;
    bool claimed;
} rs_staged_file;

/// Finds where `path` leads, and touches nothing. Free the file after a failure too.
rs_status rs_staged_file_locate(rs_staged_file *file, const char *path, rs_context *context);

/// Makes the empty hidden file, with the permissions of the file that it will replace.
rs_status rs_staged_file_claim(rs_staged_file *file, rs_context *context);

rs_status rs_staged_file_write(const rs_staged_file *file, const char *bytes, size_t size,
                               rs_context *context);

/// Has the system start writing the hidden file to the disk, so that the sync has less to wait for.
void rs_staged_file_start_sync(const rs_staged_file *file);

/// Waits until the hidden file is on the disk.
rs_status rs_staged_file_sync(const rs_staged_file *file, rs_context *context);

rs_status rs_staged_file_publish(rs_staged_file *file, rs_context *context);

/// Removes the hidden file unless it was published.
void rs_staged_file_free(rs_staged_file *file);

#endif

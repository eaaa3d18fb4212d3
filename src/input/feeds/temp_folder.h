/// A folder that only this user can read, for what is downloaded.
#ifndef RS_INPUT_FEEDS_TEMP_FOLDER_H
#define RS_INPUT_FEEDS_TEMP_FOLDER_H

#include <cpl_vsi.h>

#include "base/text.h"

/// Starts zeroed. One of its files is written at a time.
typedef struct {
    rs_pool pool;
    const char *parent, *path;
    const char *file; ///< The last one that was begun.
    VSILFILE *stream;
} rs_temp_folder;

/// Starts the file `name` afresh, making the folder if need be.
rs_status rs_temp_begin(rs_temp_folder *folder, const char *name, rs_context *context);
rs_status rs_temp_write(rs_temp_folder *folder, const char *bytes, size_t size,
                        rs_context *context);
rs_status rs_temp_print(rs_temp_folder *folder, const char *text, rs_context *context);
rs_status rs_temp_end(rs_temp_folder *folder, rs_context *context);
rs_status rs_temp_rename(rs_temp_folder *folder, const char *name, rs_context *context);

/// Removes the folder with all that is in it.
void rs_temp_folder_free(rs_temp_folder *folder);

#endif

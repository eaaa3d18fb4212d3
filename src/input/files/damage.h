/// Damage that GDAL reads past in silence.
#ifndef RS_INPUT_FILES_DAMAGE_H
#define RS_INPUT_FILES_DAMAGE_H

#include "base/context.h"

/// Refuses a shapefile whose parts disagree or are zeroed, and warns of one without its .dbf.
/// `file` is as GDAL's file functions take it, and `path` is for messages.
rs_status rs_check_shapefile(const char *file, size_t shape_count, const char *path,
                             rs_context *context);

/// Refuses a MapInfo .mif that ended before the rows of its .mid did.
rs_status rs_check_mif(const char *file, size_t shape_count, const char *path, rs_context *context);

#endif

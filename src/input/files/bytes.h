/// Whole files in memory.
#ifndef RS_INPUT_FILES_BYTES_H
#define RS_INPUT_FILES_BYTES_H

#include <cpl_vsi.h>

#include "base/text.h"

/// Reads `file`, as GDAL's file functions take it, with a NUL after it. `path` is for messages.
rs_status rs_load_file(const char *file, const char *path, rs_buffer *bytes, rs_context *context);

/// Fills `start` with the file's first bytes, and with zeros beyond its end.
void rs_peek_file(const char *file, char *start, size_t size);

/// For RS_SCOPED.
void rs_file_close(VSILFILE **file);

#endif

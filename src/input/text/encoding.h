/// Turns text of any encoding into UTF-8.
#ifndef RS_INPUT_TEXT_ENCODING_H
#define RS_INPUT_TEXT_ENCODING_H

#include "base/table.h"
#include "base/text.h"

/// What is known of one file's encoding, and what was made of it.
typedef struct {
    const char *path;
    const char *option;   ///< The option that sets the encoding, for messages.
    const char *given;    ///< By that option, or NULL.
    const char *declared; ///< By the file, or NULL.
    const char *used;     ///< The result: `given`, `declared` or a constant.
} rs_encoding;

/// Replaces a whole file's bytes with UTF-8 that has no byte-order mark and no NUL.
rs_status rs_decode_file(rs_buffer *file, rs_encoding *encoding, rs_context *context);

/// Does the same for a table's names and text, with any new text from `pool`.
rs_status rs_decode_table(rs_table *table, rs_pool *pool, rs_encoding *encoding,
                          rs_context *context);

#endif

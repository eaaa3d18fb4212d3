/// Signs that a file is one page of a service's answer.
#ifndef RS_INPUT_FEEDS_PARTIAL_H
#define RS_INPUT_FEEDS_PARTIAL_H

#include "base/context.h"

/// What a saved answer says of itself. Starts zeroed.
typedef struct {
    bool exceeded;   ///< ArcGIS's exceededTransferLimit.
    int64_t matched; ///< The OGC services' numberMatched.
} rs_page_marks;

/// Adds the marks in a part of a file, which ends in NUL.
void rs_page_marks_find(const char *text, rs_page_marks *marks);

/// Refuses a file that ArcGIS marked as partial, and fills `marks`. Messages call it `shown`.
rs_status rs_refuse_partial(const char *file, const char *shown, rs_page_marks *marks,
                            rs_context *context);

/// Warns when the marks, or just the number of rows, suggest that there are more.
rs_status rs_warn_of_one_page(const char *shown, size_t rows, const rs_page_marks *marks,
                              rs_context *context);

#endif

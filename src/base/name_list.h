/// One warning for many zones, so that a city of hundreds does not get hundreds.
#ifndef RS_BASE_NAME_LIST_H
#define RS_BASE_NAME_LIST_H

#include "base/text.h"

/// A zeroed list is empty.
typedef struct {
    rs_buffer names;
    size_t count;
} rs_name_list;

void rs_name_list_add(rs_name_list *list, const char *name);

/// Unless the list is empty, warns "`finding` zones A, B and 3 more." and then `advice`, which is
/// NULL if it could not be allocated.
rs_status rs_name_list_warn(rs_name_list *list, rs_context *context, const char *finding,
                            const char *advice);

void rs_name_list_free(rs_name_list *list);

#endif

#include "base/name_list.h"

enum {
    MOST_NAMED = 12
};

void rs_name_list_add(rs_name_list *list, const char *name) {
    if (list->count++ < MOST_NAMED)
        rs_buffer_print(&list->names, "%s%.100s", list->count > 1 ? ", " : "", name);
}

rs_status rs_name_list_warn(rs_name_list *list, rs_context *context, const char *finding,
                            const char *advice) {
    if (list->count > MOST_NAMED)
        rs_buffer_print(&list->names, " and %zu more", list->count - MOST_NAMED);
    if (list->names.pool.failed || !advice)
        return rs_fail_memory(context);
    if (list->count == 0)
        return RS_OK;
    return rs_warn(context, "%s zone%s %s.\n  %s", finding, rs_plural(list->count),
                   rs_buffer_text(&list->names), advice);
}

void rs_name_list_free(rs_name_list *list) {
    rs_buffer_free(&list->names);
}

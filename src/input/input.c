#include "input/input.h"

#include "input/feeds/feed.h"
#include "input/text/tables.h"

static rs_status join_fields(rs_input *input, rs_context *context) {
    input->fields = input->sources[0].fields;
    if (input->count == 1)
        return RS_OK;
    rs_table *parts = RS_NEW(&input->pool, rs_table, input->count);
    if (!parts)
        return rs_fail_memory(context);
    for (size_t i = 0; i < input->count; i++)
        parts[i] = input->sources[i].fields;
    return rs_table_join(parts, input->count, input->label, input->field_pool, &input->fields,
                         context);
}

static rs_status apply_filter(rs_input *input, rs_context *context) {
    const char *where = input->request.where;
    const char *option =
        rs_text_format(&input->pool, "--%s-where", rs_role_name(input->request.role));
    input->kept = RS_NEW(&input->pool, bool, input->fields.row_count);
    if (input->pool.failed)
        return rs_fail_memory(context);
    rs_status status = rs_input_match(input, where, option, input->kept, context);
    if (status == RS_OK && !memchr(input->kept, true, input->fields.row_count))
        status =
            rs_fail(context, RS_ERROR_DATA, "%s: no row passes %s \"%s\". Check the condition.",
                    input->label, option, where);
    if ((status != RS_ERROR_DATA && status != RS_ERROR_USAGE) || !input->request.borrowed)
        return status;
    input->kept = NULL;
    return rs_warn(context, "%s: %s does not suit it, so all its rows are used.", input->label,
                   option);
}

/// As many layers as sources go in pairs. Any other number are names that every source may have.
static rs_request request_for(rs_request request, size_t index, size_t count) {
    if (request.layer_count == count || (count == 1 && request.layer_count > 0)) {
        request.layers += count == 1 ? request.layer_count - 1 : index;
        request.layer_count = 1;
    } else {
        request.among_others = count > 1;
    }
    request.layer = request.layer_count ? request.layers[request.layer_count - 1] : NULL;
    return request;
}

rs_status rs_input_read(rs_input *input, const char *const *paths, size_t count,
                        rs_context *context) {
    rs_listing listing = {0};
    for (size_t i = 0; i < count; i++)
        rs_listing_add(&listing, paths[i]);
    input->label = rs_text_copy(&input->pool, count == 1 ? paths[0] : listing.text);
    input->sources = RS_NEW(&input->pool, rs_source, count);
    if (input->pool.failed)
        return rs_fail_memory(context);
    size_t rows = 0;
    while (input->count < count) {
        rs_source *source = &input->sources[input->count];
        rs_request request = request_for(input->request, input->count, count);
        *source = (rs_source){.path = paths[input->count++], .first_row = rows};
        RS_TRY(rs_feed_read(source, &request, input->field_pool, context));
        rows += source->fields.row_count;
    }
    if (rows == 0)
        return rs_fail(context, RS_ERROR_DATA, "%s: has no rows. Download or export it again.",
                       input->label);
    RS_TRY(join_fields(input, context));
    return input->request.where ? apply_filter(input, context) : RS_OK;
}

void rs_input_free(rs_input *input) {
    RS_GDAL_SCOPE(scope);
    for (size_t i = 0; i < input->count; i++) {
        const rs_table *own = &input->sources[i].fields;
        for (size_t column = 0; input->count > 1 && own->cells && column < own->column_count;
             column++)
            rs_pool_release(input->field_pool, own->cells[column]);
        rs_source_free(&input->sources[i]);
    }
    rs_pool_free(&input->pool);
    *input = (rs_input){0};
}

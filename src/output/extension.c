#include "output/extension.h"

#include "base/text.h"
#include "output/columns.h"

typedef struct {
    rs_layer base;
    rs_extension extension;
} extended;

static void fill_both(const void *data, size_t index, rs_row *row) {
    const extended *self = data;
    self->base.fill(self->base.data, index, row);
    self->extension.fill(self->extension.data, index, row->values + self->base.column_count);
}

static bool has_field(const rs_table *fields, const char *name) {
    return fields &&
           rs_columns_find(fields->columns, fields->column_count, name) < fields->column_count;
}

rs_status rs_layer_extend(rs_layer *layer, rs_extension extension, rs_pool *pool,
                          rs_context *context) {
    extended *self = RS_NEW(pool, extended, 1);
    rs_column *columns = RS_NEW(pool, rs_column, layer->column_count + extension.column_count);
    if (!self || !columns)
        return rs_fail_memory(context);
    *self = (extended){*layer, extension};
    memcpy(columns, layer->columns, layer->column_count * sizeof *columns);
    for (size_t i = 0; i < extension.column_count; i++) {
        rs_column column = extension.columns[i];
        while (column.name && has_field(layer->source_fields, column.name))
            column.name = rs_text_format(pool, "roadspot_%s", column.name);
        if (!column.name)
            return rs_fail_memory(context);
        columns[layer->column_count + i] = column;
    }
    layer->columns = columns;
    layer->column_count += extension.column_count;
    layer->fill = fill_both;
    layer->data = self;
    return RS_OK;
}

#include "reading/treatments/treatments.h"

rs_status rs_reading_take_treatments(rs_reading *reading) {
    const rs_options *options = reading->work.options;
    const rs_source_options *source = &options->treatments;
    rs_context *context = reading->work.context;
    rs_treatments *treatments = &reading->data->treatments;
    RS_SCOPED(rs_input_free)
    rs_input input = {.request = {.role = RS_TREATMENTS,
                                  .layers = source->layers.items,
                                  .layer_count = source->layers.count,
                                  .crs = source->crs,
                                  .encoding = source->encoding,
                                  .where = source->where,
                                  .x_field = options->treatments_x_field,
                                  .y_field = options->treatments_y_field},
                      .field_pool = &treatments->pool};
    RS_TRY(rs_input_read(&input, source->paths.items, source->paths.count, context));
    treatments->fields = input.fields;
    treatments->items = RS_NEW(&treatments->pool, rs_treatment, input.fields.row_count);
    if (!treatments->items)
        return rs_fail_memory(context);
    for (uint32_t row = 0; row < input.fields.row_count; row++)
        if (rs_input_keeps(&input, row))
            treatments->items[treatments->count++] = (rs_treatment){.row = row, .type = RS_NONE};
    RS_TRY(rs_take_treatment_figures(&input, &reading->frame, treatments, context));
    return rs_take_treatment_fields(&reading->work, &input, treatments);
}

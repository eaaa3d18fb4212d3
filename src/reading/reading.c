#include "reading/reading.h"

#include "input/crs/anchor.h"
#include "input/crs/fit.h"
#include "input/crs/source_crs.h"
#include "input/crs/working_crs.h"
#include "input/field_choice.h"
#include "input/placing.h"
#include "input/text/tables.h"
#include "reading/emphasis/focus.h"
#include "reading/harm/finding.h"
#include "reading/rows/grouping.h"
#include "reading/state.h"
#include "reading/treatments/treatments.h"

static void reading_free(rs_reading *reading) {
    rs_frame_free(&reading->frame);
    for (int i = 0; i < RS_INPUT_COUNT; i++)
        rs_input_free(&reading->inputs[i]);
    rs_pool_free(&reading->pool);
}

rs_status rs_reading_find_field(const rs_reading *reading, const rs_input *input, const char *name,
                                const char *option, uint32_t *column) {
    rs_context *context = reading->work.context;
    *column = name ? rs_table_find(&input->fields, name) : RS_NONE;
    if (!name || *column != RS_NONE)
        return RS_OK;
    if (input->request.borrowed)
        return rs_warn(context, "%s: has no field \"%s\", so %s does not apply to it.",
                       input->label, name, option);
    return rs_table_require(&input->fields, name, option, input->label, column, context);
}

rs_status rs_reading_find_columns(rs_reading *reading, const rs_input *input, const char *name,
                                  const char *option, uint32_t (*choose)(const rs_table *),
                                  uint32_t **columns) {
    uint32_t joined = RS_NONE;
    RS_TRY(rs_reading_find_field(reading, input, name, option, &joined));
    *columns = RS_NEW(&reading->pool, uint32_t, input->count);
    if (!*columns)
        return rs_fail_memory(reading->work.context);
    for (size_t i = 0; i < input->count; i++) {
        const rs_table *fields = &input->sources[i].fields;
        uint32_t column = name ? rs_table_find(fields, name) : RS_NONE;
        (*columns)[i] = column != RS_NONE ? column : choose(fields);
    }
    return RS_OK;
}

static rs_status take_roads(rs_reading *self) {
    rs_dataset *data = self->data;
    rs_input *input = &self->inputs[RS_ROADS];
    uint32_t level = RS_NONE;
    RS_TRY(rs_reading_find_columns(self, input, self->work.options->road_name_field,
                                   "--road-name-field", rs_choose_road_name,
                                   &self->name_columns[RS_ROADS]));
    RS_TRY(rs_reading_find_field(self, input, self->work.options->level_field, "--level-field",
                                 &level));
    RS_TRY(rs_reading_sort_roads(self));
    RS_TRY(
        rs_frame_anchor(&self->frame, input, &self->inputs[RS_ACCIDENTS], 2, self->work.context));
    RS_TRY(rs_place_roads(input, &self->frame, &data->roads, self->work.context));
    RS_TRY(rs_name_roads(input, self->name_columns[RS_ROADS], &data->roads, self->work.context));
    return level == RS_NONE ? RS_OK : rs_level_roads(&data->roads, level, self->work.context);
}

static rs_status fit_source(rs_reading *self, rs_input *input, rs_source *source) {
    rs_frame *frame = &self->frame;
    rs_context *context = self->work.context;
    if (frame->roads)
        return rs_fit_to_roads(input, source, frame, context);
    RS_TRY(rs_fit_alone(input, source, context));
    if (input->request.borrowed && !source->reference && frame->native)
        return rs_source_assume(source, frame->native, "as the accidents are", context);
    return RS_OK;
}

static rs_status list_files(const rs_input *input, rs_accidents *accidents, rs_context *context) {
    accidents->files = RS_NEW(&accidents->pool, rs_accident_file, input->count);
    for (size_t i = 0; accidents->files && i < input->count; i++) {
        const rs_source *source = &input->sources[i];
        accidents->files[accidents->file_count++] = (rs_accident_file){
            rs_text_copy(&accidents->pool, source->path), source->fields.row_count};
    }
    return accidents->pool.failed ? rs_fail_memory(context) : RS_OK;
}

static rs_status take_accidents(rs_reading *self, rs_input *input, rs_accidents *accidents) {
    rs_context *context = self->work.context;
    bool main = !input->request.borrowed;
    for (size_t i = 0; i < input->count; i++)
        RS_TRY(fit_source(self, input, &input->sources[i]));
    if (main && !self->frame.roads)
        RS_TRY(rs_frame_anchor(&self->frame, input, &self->inputs[RS_ZONES], 1, context));
    RS_TRY(rs_place_accidents(input, &self->frame, accidents, context));
    RS_TRY(list_files(input, accidents, context));
    if (main) {
        RS_TRY(rs_reading_take_days(self));
        RS_TRY(rs_reading_find_rounding(self));
    }
    RS_TRY(rs_reading_select(self, input, accidents));
    if (!main)
        RS_TRY(rs_check_backtest(self));
    RS_TRY(rs_harm_find(&self->work, input, accidents));
    return rs_mark_focus(&self->work, input, accidents);
}

static rs_status take_zones(rs_reading *self) {
    rs_dataset *data = self->data;
    rs_input *input = &self->inputs[RS_ZONES];
    RS_TRY(rs_reading_find_columns(self, input, self->work.options->zone_field, "--zone-field",
                                   rs_choose_zone_name, &self->name_columns[RS_ZONES]));
    return rs_place_zones(input, self->name_columns[RS_ZONES], &self->frame, &data->zones,
                          self->work.context);
}

static rs_status read_all(rs_reading *self) {
    const double least_reach = 50;
    rs_dataset *data = self->data;
    rs_input *inputs = self->inputs;
    self->frame.reach = rs_max(self->work.options->snap_distance, least_reach);
    RS_TRY(rs_frame_take_given(&self->frame, self->work.options->crs, self->work.context));
    RS_TRY(rs_reading_load(self));
    size_t start = self->work.summary->text.length;
    if (inputs[RS_ROADS].count > 0)
        RS_TRY(take_roads(self));
    if (inputs[RS_ACCIDENTS].count > 0)
        RS_TRY(take_accidents(self, &inputs[RS_ACCIDENTS], &data->accidents));
    if (inputs[RS_BACKTEST].count > 0)
        RS_TRY(take_accidents(self, &inputs[RS_BACKTEST], &data->later));
    if (inputs[RS_ZONES].count > 0)
        RS_TRY(take_zones(self));
    if (self->work.options->treatments.paths.count > 0)
        RS_TRY(rs_reading_take_treatments(self));
    RS_TRY(rs_reading_hold_back(self));
    RS_TRY(rs_frame_describe(&self->frame, &data->pool, &data->crs, self->work.context));
    rs_reading_describe(self, start);
    return RS_OK;
}

rs_status rs_read_dataset(const rs_work *work, rs_dataset *data) {
    return rs_read_matching(work, NULL, 0, NULL, data);
}

rs_status rs_read_matching(const rs_work *work, const char *const *filters, size_t filter_count,
                           bool **matches, rs_dataset *data) {
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(reading_free) rs_reading self = {.work = *work, .data = data};
    RS_TRY(read_all(&self));
    size_t rows = data->roads.fields.row_count;
    for (size_t i = 0; i < filter_count; i++) {
        matches[i] = RS_NEW(&data->pool, bool, rows);
        if (!matches[i])
            return rs_fail_memory(work->context);
        if (filters[i])
            RS_TRY(rs_input_match(&self.inputs[RS_ROADS], filters[i], "--add", matches[i],
                                  work->context));
        for (size_t row = 0; !filters[i] && row < rows; row++)
            matches[i][row] = !data->roads.forms || !(data->roads.forms[row] & RS_ROAD_MINOR);
    }
    return RS_OK;
}

void rs_dataset_free(rs_dataset *data) {
    rs_lines_free(&data->roads.lines);
    rs_pool_free(&data->roads.pool);
    rs_pool_free(&data->zones.pool);
    rs_pool_free(&data->accidents.pool);
    rs_pool_free(&data->later.pool);
    rs_pool_free(&data->treatments.pool);
    rs_pool_free(&data->pool);
}

#include "reading/state.h"

#include "base/dictionary.h"

/// What differs between the files of one input is joined, as in "EPSG:4326 | EPSG:4686".
typedef enum {
    LAYER,
    CRS,
    ENCODING,
    X_FIELD,
    Y_FIELD,
    NAME_FIELD,
    SCHEMA,
    PACKING,
    DATE_FIELD,
    DATE_ORDER,
    TIME_FIELD
} detail;

static const char *name_at(const rs_source *source, uint32_t column) {
    return column == RS_NONE ? NULL : source->fields.columns[column].name;
}

/// NULL where the source has nothing to say.
static const char *detail_of(const rs_reading *reading, const rs_input *input, size_t index,
                             detail wanted, rs_phrase *spare) {
    const rs_source *source = &input->sources[index];
    switch (wanted) {
    case LAYER:
        return source->layer;
    case CRS:
        *spare = rs_reference_label(source->reference);
        return source->reference ? spare->text : NULL;
    case ENCODING:
        return source->encoding;
    case X_FIELD:
    case Y_FIELD:
        if (source->choices.count == 0)
            return NULL;
        return name_at(source, (wanted == X_FIELD) != source->swapped ? source->chosen.x
                                                                      : source->chosen.y);
    case NAME_FIELD:
        if (source->role == RS_ACCIDENTS)
            return NULL;
        return name_at(source, reading->name_columns[source->role][index]);
    case SCHEMA:
        return source->schema;
    case PACKING:
        return source->packing;
    case DATE_FIELD:
        return source->date_fields;
    case DATE_ORDER:
        return source->date_order;
    default:
        return source->time_fields;
    }
}

static void describe_detail(const rs_reading *reading, const rs_input *input, detail wanted,
                            const char *key, const char *lead_in) {
    rs_summary *summary = reading->work.summary;
    RS_SCOPED(rs_dictionary_free) rs_dictionary seen = {0};
    RS_SCOPED(rs_buffer_free) rs_buffer joined = {0};
    for (size_t i = 0; i < input->count; i++) {
        rs_phrase spare;
        const char *text = detail_of(reading, input, i, wanted, &spare);
        size_t known = seen.count;
        if (text && rs_dictionary_add(&seen, text) == known)
            rs_buffer_print(&joined, "%s%s", known ? " | " : "", text);
    }
    summary->pool.failed |= seen.pool.failed || joined.pool.failed;
    if (joined.length == 0)
        return;
    rs_utf8_mend(joined.bytes);
    rs_buffer_print(&summary->text, ", %s%s", lead_in, joined.bytes);
    if (!input->request.borrowed)
        rs_summary_set(summary, key, rs_text(joined.bytes));
}

static void describe_input(const rs_reading *reading, const rs_input *input) {
    static const char *const own_keys[][3] = {
        {"roads_layer", "roads_crs", "roads_encoding"},
        {"accidents_layer", "accidents_crs", "accidents_encoding"},
        {"zones_layer", "zones_crs", "zones_encoding"}};
    rs_role role = input->request.role;
    rs_buffer *text = &reading->work.summary->text;
    rs_buffer_print(text, "Read %s: %s rows",
                    input->request.borrowed ? "backtest" : rs_role_name(role),
                    rs_grouped((double)input->fields.row_count).text);
    if (input->count > 1)
        rs_buffer_print(text, " of %zu files", input->count);
    describe_detail(reading, input, LAYER, own_keys[role][LAYER], "layer ");
    describe_detail(reading, input, SCHEMA, "accidents_schema", "schema of ");
    describe_detail(reading, input, CRS, own_keys[role][CRS], "");
    describe_detail(reading, input, ENCODING, own_keys[role][ENCODING], "");
    describe_detail(reading, input, X_FIELD, "x_field", "x from ");
    describe_detail(reading, input, Y_FIELD, "y_field", "y from ");
    describe_detail(reading, input, PACKING, "coordinate_packing", "written as ");
    describe_detail(reading, input, NAME_FIELD, role == RS_ROADS ? "road_name_field" : "zone_field",
                    "names from ");
    describe_detail(reading, input, DATE_FIELD, "date_field", "dates from ");
    describe_detail(reading, input, DATE_ORDER, "date_format", "in the order ");
    if (input == &reading->inputs[RS_ACCIDENTS] && reading->data->accidents.days) {
        rs_date_precision precision = reading->data->accidents.date_precision;
        rs_summary_set(reading->work.summary, "date_precision",
                       rs_text(rs_precision_name(precision)));
        if (precision != RS_BY_DAY)
            rs_buffer_print(text, ", by %s only", rs_precision_name(precision));
    }
    describe_detail(reading, input, TIME_FIELD, "time_field", "times from ");
    rs_buffer_print(text, "\n");
}

static void describe_all(const rs_reading *reading) {
    const rs_dataset *data = reading->data;
    for (int i = 0; i < RS_INPUT_COUNT; i++)
        if (reading->inputs[i].count > 0)
            describe_input(reading, &reading->inputs[i]);
    if (!data->crs.wkt) {
        rs_buffer_print(&reading->work.summary->text,
                        "Working CRS: none, coordinates taken as metres\n");
        return;
    }
    rs_phrase label = rs_reference_label(reading->frame.working);
    rs_summary_set(reading->work.summary, "crs", rs_text(label.text));
    rs_summary_set(reading->work.summary, "crs_name", rs_text(data->crs.name));
    rs_summary_set(reading->work.summary, "scale_error",
                   rs_real(round(reading->frame.scale_error * 1e5) / 1e5));
    rs_buffer_print(&reading->work.summary->text, "Working CRS: %s", label.text);
    if (strcmp(label.text, data->crs.name) != 0)
        rs_buffer_print(&reading->work.summary->text, " (%s)", data->crs.name);
    rs_buffer_print(&reading->work.summary->text, "\n");
}

void rs_reading_describe(const rs_reading *reading, size_t start) {
    rs_buffer *text = &reading->work.summary->text;
    RS_SCOPED(rs_buffer_free) rs_buffer findings = {0};
    rs_buffer_print(&findings, "%s", rs_buffer_text(text) + start);
    text->length = start;
    describe_all(reading);
    rs_buffer_print(text, "%s", rs_buffer_text(&findings));
    text->pool.failed |= findings.pool.failed;
}

// A text table's whole way: encoding, separators, header, types, coordinates, dates and joining.
#include "fuzz/fuzz.h"
#include "input/dates/date_parts.h"
#include "input/dates/times.h"
#include "input/field_choice.h"
#include "input/text/coordinate_columns.h"
#include "input/text/csv.h"
#include "input/text/dates.h"
#include "input/text/encoding.h"
#include "input/text/tables.h"

static bool is_utf8(const char *text) {
    while (*text && rs_utf8_length(text))
        text += rs_utf8_length(text);
    return !*text;
}

static void check_table(const rs_table *table) {
    for (uint32_t column = 0; column < table->column_count; column++) {
        rs_column field = table->columns[column];
        REQUIRE(*field.name && is_utf8(field.name));
        REQUIRE(rs_table_find(table, field.name) == column);
        for (size_t row = 0; row < table->row_count; row++) {
            rs_value cell = table->cells[column][row];
            REQUIRE(cell.type == RS_NULL || cell.type == field.type);
            REQUIRE(cell.type < RS_TEXT || is_utf8(cell.text));
            REQUIRE(cell.type < RS_DATE || rs_cell_day(cell, RS_ORDER_YMD) != RS_NO_DAY);
        }
    }
}

static void read_dates(const rs_table *table, const rs_date_fields *fields) {
    RS_SCRATCH(pool);
    int32_t *days = RS_NEW(&pool, int32_t, table->row_count);
    int16_t *minutes = RS_NEW(&pool, int16_t, table->row_count);
    REQUIRE(!pool.failed);
    uint32_t column = fields->columns[RS_UNIT_DATE];
    if (column != RS_NONE) {
        rs_date_survey survey = rs_dates_survey(table->cells[column], table->row_count, false);
        REQUIRE(survey.style.order != RS_ORDER_UNKNOWN || survey.example);
        for (size_t row = 0; row < table->row_count; row++)
            days[row] = rs_date_read(table->cells[column][row], &survey.style, NULL);
    } else if (fields->columns[RS_UNIT_YEAR] != RS_NONE) {
        rs_days_of_parts(table, fields, days);
    }
    if (fields->columns[RS_UNIT_TIME] != RS_NONE)
        rs_minutes_of_fields(table, fields, minutes);
    for (size_t row = 0; row < table->row_count; row++) {
        REQUIRE(days[row] == RS_NO_DAY ||
                (days[row] >= rs_day_of(1900, 1, 1) && days[row] <= rs_day_of(2200, 12, 31)));
        REQUIRE(minutes[row] >= -1 && minutes[row] < 24 * 60);
    }
}

static void look_for_fields(const rs_table *table) {
    rs_coordinate_choices choices;
    REQUIRE(rs_coordinates_find(table, &choices));
    for (size_t choice = 0; choice < choices.count; choice++)
        for (size_t row = 0; row < table->row_count; row++)
            (void)rs_coordinates_read(table, &choices.items[choice], row);
    (void)rs_choose_road_name(table);
    (void)rs_choose_zone_name(table);
    rs_date_fields fields = rs_date_fields_find(table);
    read_dates(table, &fields);
    if (rs_date_fields_named(table, "a,b,c", &fields))
        read_dates(table, &fields);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    RS_SCOPED(rs_context_free) rs_context context;
    RS_SCOPED(rs_buffer_free) rs_buffer file = {0};
    RS_SCRATCH(pool);
    rs_context_init(&context);
    rs_buffer_append(&file, data, size);
    rs_encoding encoding = {.path = "table", .option = "--encoding"};
    if (rs_decode_file(&file, &encoding, &context) != RS_OK)
        return 0;
    REQUIRE(is_utf8(rs_buffer_text(&file)));
    rs_table parts[2], joined;
    char *text = rs_text_copy(&pool, rs_buffer_text(&file));
    if (rs_csv_parse(text, "table", &pool, &parts[0], &context) != RS_OK)
        return 0;
    check_table(&parts[0]);
    look_for_fields(&parts[0]);

    // Its first lines alone make a table with other types.
    char *cut = strchr(file.bytes + file.length / 2, '\n');
    if (!cut)
        return 0;
    cut[1] = '\0';
    if (rs_csv_parse(file.bytes, "table", &pool, &parts[1], &context) == RS_OK &&
        rs_table_join(parts, 2, "table", &pool, &joined, &context) == RS_OK) {
        REQUIRE(joined.row_count == parts[0].row_count + parts[1].row_count);
        check_table(&joined);
    }
    return 0;
}

// One cell or option value, as a number, an angle, a point, a date, a date format, weights,
// a filter and GeoJSON.
#include "fuzz/fuzz.h"
#include "input/crs/packings.h"
#include "input/files/quoted_json.h"
#include "input/text/condition.h"
#include "input/text/dates.h"
#include "input/text/numerals.h"
#include "input/text/weights.h"
#include "input/text/words.h"

static void read_as_number(const char *text) {
    rs_numeral numeral;
    if (rs_numeral_parse(text, '.', &numeral) && numeral.value.type == RS_REAL) {
        char *end = NULL;
        double expected = strtod(text, &end);
        REQUIRE(*end || numeral.value.real == expected);
    }
    rs_xy point;
    (void)rs_cell_coordinate(rs_text(text), ',', false);
    rs_packing packings[RS_MOST_PACKINGS];
    if (rs_point_parse(text, &point) != RS_POINT_NONE)
        (void)rs_list_packings(&point, 1, (rs_box){{-4, 40}, {-3, 41}}, true, packings);
    REQUIRE(!rs_pair_parse(text, &point) || (isfinite(point.x) && isfinite(point.y)));
}

static void read_as_date(const char *text) {
    (void)rs_date_order_of(text);
    for (rs_date_order order = RS_ORDER_UNKNOWN; order <= RS_ORDER_MDY; order++) {
        rs_moment moment, again;
        int32_t day = rs_date_read(rs_text(text), &(rs_date_style){.order = order}, &moment);
        if (day == RS_NO_DAY)
            continue;
        rs_number iso = rs_moment_text(&moment, true);
        REQUIRE(day == rs_day_of(moment.year, moment.month, moment.day));
        REQUIRE(rs_date_read(rs_text(iso.text), &(rs_date_style){0}, &again) == day);
        REQUIRE(strcmp(rs_moment_text(&again, true).text, iso.text) == 0);
    }
}

static void read_as_weights(const char *text) {
    RS_SCOPED(rs_context_free) rs_context context;
    RS_SCOPED(rs_weights_free) rs_weights weights = {0};
    rs_context_init(&context);
    if (rs_weights_parse(text, &weights, &context) != RS_OK)
        return;
    for (size_t id = 0; id < weights.names.count; id++)
        REQUIRE(weights.numbers[id] >= 0);
    REQUIRE(!(rs_weights_of(&weights, rs_text(text)) < 0));
}

static void read_as_condition(const char *text) {
    rs_column columns[] = {{"a", RS_TEXT}, {"b \"c", RS_INTEGER}};
    RS_SCOPED(rs_condition_free) rs_condition condition = {0};
    REQUIRE(rs_condition_split(text, &(rs_table){0, 2, columns, NULL}, &condition));
    int waiting = 0;
    for (size_t i = 0; i < condition.count; i++) {
        rs_step_kind kind = condition.steps[i].kind;
        waiting += (kind == RS_STEP_COMPARE) - (kind == RS_STEP_AND || kind == RS_STEP_OR);
        REQUIRE(waiting > 0);
    }
    REQUIRE(waiting == 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    RS_SCRATCH(pool);
    char *text = RS_NEW(&pool, char, size + 1); // No spare room, so that ASan sees any overrun.
    REQUIRE(text != NULL);
    memcpy(text, data, size);
    (void)rs_words(text);
    read_as_number(text);
    read_as_date(text);
    read_as_weights(text);
    read_as_condition(text);
    (void)rs_unquote_coordinates(text);
    return 0;
}

#include "unit/unit.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/random.h"
#include "input/dates/date_fields.h"
#include "input/field_choice.h"
#include "input/text/csv.h"
#include "input/text/dates.h"
#include "input/text/numerals.h"
#include "input/text/tables.h"
#include "input/text/weights.h"
#include "input/text/words.h"

TEST(numbers_equal_strtod) {
    rs_random random = rs_random_start(1, RS_STREAM_SIMULATE, 0);
    for (int i = 0; i < 20000; i++) {
        char text[64];
        double size = pow(10, (double)(rs_random_bits(&random) % 9));
        (void)snprintf(text, sizeof text, "%.*f", 1 + i % 17,
                       (rs_random_uniform(&random) - 0.5) * size);
        double expected = strtod(text, NULL);
        assert_near(rs_cell_number(rs_text(text), '.'), expected, 0);
        *strchr(text, '.') = ',';
        assert_near(rs_cell_number(rs_text(text), ','), expected, 0);
    }
}

TEST(coordinates_in_many_spellings) {
    static const struct {
        const char *text;
        double value;
    } cases[] = {{"1.234.567,5", 1234567.5},  {"1 234 567.5", 1234567.5},  {"2'600'000", 2600000},
                 {"\u221274.5", -74.5},       {"74.5 W", -74.5},           {"S 4\u00B030'", -4.5},
                 {"4\u00BA 30' 36\"N", 4.51}, {"\uFF14\uFF0E\uFF15", 4.5}, {"4.5E+05", 450000}};
    for (size_t i = 0; i < RS_COUNT(cases); i++)
        assert_near(rs_cell_coordinate(rs_text(cases[i].text), '.', false), cases[i].value, 1e-12);
    static const char *const unreadable[] = {"4.6.1",  "12,34,56",   "4 30",
                                             "74.5 Q", "4\u00B075'", "inf"};
    for (size_t i = 0; i < RS_COUNT(unreadable); i++)
        assert_true(isinf(rs_cell_coordinate(rs_text(unreadable[i]), '.', false)));
}

TEST(one_day_in_many_spellings) {
    static const char *const spellings[] = {"2023-03-06",
                                            "2023/3/6 23:59",
                                            "2023-03-06T23:30:00-05:00",
                                            "6.3.2023",
                                            "06/03/23",
                                            "6 de marzo de 2023",
                                            "6. M\u00E4rz 2023",
                                            "Monday, March 6th, 2023",
                                            "06-MAR-23",
                                            "06MAR2023:10:00:00",
                                            "44991",
                                            "44991,9",
                                            "06032023",
                                            "1678060800000"};
    for (size_t i = 0; i < RS_COUNT(spellings); i++)
        assert_int_equal(rs_cell_day(rs_text(spellings[i]), RS_ORDER_DMY), 19422);
    static const char *const others[] = {"29/02/2023", "2023",       "10:30",
                                         "16-05-0012", "9999-12-31", "1/2"};
    for (size_t i = 0; i < RS_COUNT(others); i++)
        assert_int_equal(rs_cell_day(rs_text(others[i]), RS_ORDER_DMY), RS_NO_DAY);
}

static rs_date_order order_of(const char *first, size_t copies, const char *second) {
    rs_value cells[1001] = {rs_text(second)};
    for (size_t i = 1; i <= copies; i++)
        cells[i] = rs_text(first);
    return rs_dates_survey(cells, copies + 1, false).style.order;
}

TEST(order_comes_from_the_whole_column) {
    assert_int_equal(order_of("01/02/2023", 20, "13/02/2023"), RS_ORDER_DMY);
    assert_int_equal(order_of("01/02/2023", 20, "02/13/2023"), RS_ORDER_MDY);
    assert_int_equal(order_of("01/02/2023", 20, "03/04/2023"), RS_ORDER_UNKNOWN);
    assert_int_equal(order_of("01/02/2023", 1000, "13/02/2023"), RS_ORDER_UNKNOWN);
    assert_int_equal(order_of("13/02/2023", 1000, "02/13/2023"), RS_ORDER_DMY);
    assert_int_equal(order_of("13/02/2023", 1, "02/13/2023"), RS_ORDER_UNKNOWN);
    assert_int_equal(order_of("23-05-26", 1, "23-06-01"), RS_ORDER_UNKNOWN);
}

TEST(case_and_accents_fold) {
    assert_string_equal(rs_fold("  SOLO  DAN\u0303OS ").text, "solo danos");
    assert_string_equal(rs_fold("Stra\u00DFe \u0141\u00F3d\u017A").text, "strasse lodz");
    assert_string_equal(rs_fold("\u0414\u0422\u041F").text, "\u0434\u0442\u043F");
    assert_string_equal(rs_words("XCoordUTM_18n").text, " x coord utm 18 n ");
}

TEST(weights_by_name_and_by_number) {
    RS_SCOPED(rs_context_free) rs_context context;
    RS_SCOPED(rs_weights_free) rs_weights weights = {0};
    rs_context_init(&context);
    assert_near(rs_weights_of(&weights, rs_text("2,5")), 2.5, 0);
    assert_true(isnan(rs_weights_of(&weights, rs_null())));
    assert_int_equal(rs_weights_parse("L\u00E9ger=0.5, a,b = 3;1=10,=2", &weights, &context),
                     RS_OK);
    assert_near(rs_weights_of(&weights, rs_text("LEGER")), 0.5, 0);
    assert_near(rs_weights_of(&weights, rs_text("A,B")), 3, 0);
    assert_near(rs_weights_of(&weights, rs_integer(1)), 10, 0);
    assert_near(rs_weights_of(&weights, rs_null()), 2, 0);
    assert_true(isnan(rs_weights_of(&weights, rs_integer(2))));
}

static void assert_chosen(uint32_t (*choose)(const rs_table *), const char *text, uint32_t column) {
    RS_SCOPED(rs_context_free) rs_context context;
    RS_SCRATCH(pool);
    rs_table table;
    rs_context_init(&context);
    assert_int_equal(rs_csv_parse(rs_text_copy(&pool, text), "t", &pool, &table, &context), RS_OK);
    assert_int_equal(choose(&table), column);
}

static uint32_t choose_date(const rs_table *table) {
    rs_date_fields fields = rs_date_fields_find(table);
    return rs_date_column(&fields);
}

TEST(fields_are_chosen_by_name_and_content) {
    assert_chosen(rs_choose_road_name, "street_id,from_street,highway,FULLNAME\na,b,c,d\n", 3);
    assert_chosen(rs_choose_road_name, "street_type,surface\na,b\n", RS_NONE);
    assert_chosen(rs_choose_zone_name, "city_name,code,barrio\nA,01,B\nA,02,C\nA,03,D\n", 2);
    assert_chosen(rs_choose_zone_name, "kind,size\nurban,1\nurban,2\n", RS_NONE);
    assert_chosen(choose_date, "report_date,crash_date\n2023-01-09,2023-01-02\n", 1);
    assert_chosen(choose_date, "birth_date,cost\n1980-01-09,44991\n", RS_NONE);
}

static void put_random_cell(rs_random *random, char separator, char *cell, rs_buffer *file) {
    static const char letters[] = "abc ,;|\t\"\n";
    size_t length = 2 + rs_random_bits(random) % 6;
    for (size_t i = 0; i < length; i++)
        cell[i] = letters[rs_random_bits(random) % (i % (length - 1) ? sizeof letters - 1 : 3)];
    cell[length] = '\0';
    const char *quote = strchr(cell, separator) || strpbrk(cell, "\"\n") ? "\"" : "";
    rs_buffer_print(file, "%c%s", separator, quote);
    for (size_t i = 0; i < length; i++)
        rs_buffer_print(file, "%c%s", cell[i], cell[i] == '"' ? "\"" : "");
    rs_buffer_print(file, "%s", quote);
}

TEST(well_formed_tables_come_back_unchanged) {
    enum {
        ROWS = 12,
        TEXTS = 3
    };
    for (uint64_t seed = 0; seed < 400; seed++) {
        rs_random random = rs_random_start(seed, RS_STREAM_SIMULATE, 0);
        char separator = ",;|\t"[seed % 4], cells[ROWS][TEXTS][8];
        RS_SCOPED(rs_buffer_free) rs_buffer file = {0};
        rs_buffer_print(&file, "x%ca%cb%cc", separator, separator, separator);
        for (int row = 0; row < ROWS; row++) {
            rs_buffer_print(&file, "\r\n%d.25", row);
            for (int column = 0; column < TEXTS; column++)
                put_random_cell(&random, separator, cells[row][column], &file);
        }
        RS_SCOPED(rs_context_free) rs_context context;
        rs_context_init(&context);
        rs_table table;
        assert_int_equal(rs_csv_parse(file.bytes, "t", &file.pool, &table, &context), RS_OK);
        assert_int_equal(table.row_count, ROWS);
        assert_int_equal(table.column_count, 1 + TEXTS);
        for (int cell = 0; cell < ROWS * TEXTS; cell++)
            assert_string_equal(table.cells[1 + cell % TEXTS][cell / TEXTS].text,
                                cells[cell / TEXTS][cell % TEXTS]);
    }
}

TEST(limits_on_rows_and_cells) {
    RS_SCOPED(rs_context_free) rs_context context;
    rs_context_init(&context);
    assert_int_equal(rs_table_check_size(50000000, 20, "t", &context), RS_OK);
    assert_int_equal(rs_table_check_size(50000001, 1, "t", &context), RS_ERROR_DATA);
    assert_non_null(strstr(context.error, "50,000,000 rows"));
    assert_int_equal(rs_table_check_size(50000000, 21, "t", &context), RS_ERROR_DATA);
    assert_non_null(strstr(context.error, "1,000,000,000 cells"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_equal_strtod),
        cmocka_unit_test(coordinates_in_many_spellings),
        cmocka_unit_test(one_day_in_many_spellings),
        cmocka_unit_test(order_comes_from_the_whole_column),
        cmocka_unit_test(case_and_accents_fold),
        cmocka_unit_test(weights_by_name_and_by_number),
        cmocka_unit_test(fields_are_chosen_by_name_and_content),
        cmocka_unit_test(well_formed_tables_come_back_unchanged),
        cmocka_unit_test(limits_on_rows_and_cells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

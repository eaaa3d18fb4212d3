#include "output/columns.h"
#include "unit/unit.h"

TEST(clashes_get_a_prefix_and_other_names_stay) {
    static const char *const names[][2] = {{"class", "class"},         {"CLASS", "src_CLASS_2"},
                                           {"src_class", "src_class"}, {"Name", "Name"},
                                           {"NAME", "src_NAME"},       {"name", "src_name_2"},
                                           {"FID", "src_FID"},         {"Geom", "src_Geom"},
                                           {"ROWID", "src_ROWID"},     {"a \"b\";", "a \"b\";"}};
    RS_SCRATCH(pool);
    rs_column columns[RS_COUNT(names)];
    for (size_t i = 0; i < RS_COUNT(names); i++)
        columns[i] = (rs_column){names[i][0], RS_TEXT};
    assert_true(rs_columns_rename_clashes(columns, 1, RS_COUNT(columns), &pool));
    for (size_t i = 0; i < RS_COUNT(names); i++)
        assert_string_equal(columns[i].name, names[i][1]);
}

TEST(declared_types_read_back) {
    for (rs_type type = RS_INTEGER; type <= RS_DATETIME; type++)
        assert_int_equal(rs_column_type_of(rs_column_declaration(type)), type);
    assert_int_equal(rs_column_type_of("mediumint"), RS_INTEGER);
    assert_int_equal(rs_column_type_of("DOUBLE"), RS_REAL);
    assert_int_equal(rs_column_type_of("TEXT(20)"), RS_TEXT);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(clashes_get_a_prefix_and_other_names_stay),
                                       cmocka_unit_test(declared_types_read_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "core/base/array.h"
#include "core/text/table.h"
#include "tests/support/support.h"

#include <jansson.h>
#include <math.h>
#include <stdlib.h>

static const ss_column columns[] = {
    {.name = "name"},
    {.name = "count", .type = SS_COLUMN_INTEGER},
    {.name = "value", .type = SS_COLUMN_REAL, .decimals = 2},
};

static void put_row(ss_table *table, const char *name, int64_t count, double value)
{
    ss_table_put_text(table, name);
    ss_table_put_integer(table, count);
    ss_table_put_real(table, value);
}

/* Frees the table. */
static const char *written(ss_table *table, ss_table_format format)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    SS_ASSERT_OK(ss_table_finish(table, SS_OK, &table, &err));
    SS_ASSERT_OK(ss_table_write(table, format, stream, &err));
    fclose(stream);
    const char *text = ss_test_format("%s", bytes);
    free(bytes);
    ss_table_free(table);
    return text;
}

static ss_table *sample(void)
{
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    put_row(table, "größe", INT64_MAX, 0.1 + 0.2);
    put_row(table, "b", -3, INFINITY);
    for (size_t column = 0; column < SS_COUNT(columns); column++)
        ss_table_put_empty(table);
    ss_table_set_title(table, "Title");
    ss_table_add_note(table, "A note.");
    ss_table_add_note(table, "A %s.", "note");
    return table;
}

Test(table, gives_back_its_cells)
{
    ss_table *table = sample();
    cr_expect_eq(ss_table_rows(table), 3);
    cr_expect_eq(ss_table_find(table, "value"), 2);
    cr_expect_eq(ss_table_find(table, "other"), SIZE_MAX);
    cr_expect_str_eq(ss_table_text(table, 1, 0), "b");
    cr_expect_eq(ss_table_number(table, 1, 1), -3);
    cr_expect(isnan(ss_table_number(table, 1, 0)) && !ss_table_text(table, 1, 1));
    for (size_t column = 0; column < SS_COUNT(columns); column++)
        cr_expect(ss_table_is_empty(table, 2, column) && !ss_table_is_empty(table, 0, column));
    ss_table_free(table);
}

Test(table, a_table_that_could_not_be_made_fails_at_the_finish)
{
    ss_table *table = NULL;
    put_row(table, "a", 1, 2);
    cr_expect_eq(ss_table_finish(table, SS_OK, &table, NULL), SS_ENOMEM);
}

Test(table, aligns_text_by_characters)
{
    cr_expect_str_eq(written(sample(), SS_TABLE_ALIGNED), "Title\n"
                                                          "name                 count  value\n"
                                                          "größe  9223372036854775807   0.30\n"
                                                          "b                       -3    inf\n"
                                                          "                         -      -\n"
                                                          "\n"
                                                          "A note.\n");
}

Test(table, shows_sections_groups_and_shares_but_no_control_characters)
{
    const ss_column grouped[] = {
        {.name = "name", .section = true},
        {.name = "count", .type = SS_COLUMN_INTEGER, .group = "g"},
        {.name = "share", .type = SS_COLUMN_REAL, .percent = true, .group = "g"},
    };
    ss_table *table = ss_table_create(grouped, SS_COUNT(grouped));
    put_row(table, "a", 1, 0.5);
    put_row(table, "a", 2, 1);
    put_row(table, "\033[2Jb\n", 3, 0);
    cr_expect_str_eq(written(table, SS_TABLE_ALIGNED), "  ---- g -----\n"
                                                       "  count  share\n"
                                                       "a\n"
                                                       "      1    50%\n"
                                                       "      2   100%\n"
                                                       "?[2Jb?\n"
                                                       "      3     0%\n");
}

Test(table, csv_is_the_cells_alone_at_full_precision)
{
    cr_expect_str_eq(written(sample(), SS_TABLE_CSV),
                     "name,count,value\ngröße,9223372036854775807,0.30000000000000004\n"
                     "b,-3,inf\n,,\n");
}

Test(table, csv_text_is_never_a_formula)
{
    static const char *const cases[][2] = {
        {"=1+1", "'=1+1"},      {"+a", "'+a"},          {"-a", "'-a"},        {"@a", "'@a"},
        {" =a", "' =a"},        {"\ta", "\"'\ta\""},    {"a;=1", "\"a;=1\""}, {"a,b", "\"a,b\""},
        {"a\"b", "\"a\"\"b\""}, {"a\n=b", "\"a\n=b\""}, {"a-b=c", "a-b=c"}};
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        ss_table *table = ss_table_create(columns, 1);
        ss_table_put_text(table, cases[i][0]);
        cr_expect_str_eq(written(table, SS_TABLE_CSV), ss_test_format("name\n%s\n", cases[i][1]));
    }
}

Test(table, json_parses_whatever_the_text)
{
    ss_table *table = sample();
    put_row(table, "\"\\\n", 0, 0);
    put_row(table, "latin\xe9", 0, 0);
    json_t *rows = json_loads(written(table, SS_TABLE_JSON), 0, NULL);
    cr_assert_eq(json_array_size(rows), 5);
    cr_expect_eq(json_real_value(json_object_get(json_array_get(rows, 0), "value")), 0.1 + 0.2);
    cr_expect(json_is_null(json_object_get(json_array_get(rows, 1), "value")));
    cr_expect(json_is_null(json_object_get(json_array_get(rows, 2), "name")));
    cr_expect_str_eq(json_string_value(json_object_get(json_array_get(rows, 3), "name")), "\"\\\n");
    cr_expect_str_eq(json_string_value(json_object_get(json_array_get(rows, 4), "name")), "latin?");
    json_decref(rows);
    cr_expect_str_eq(written(ss_table_create(columns, 1), SS_TABLE_JSON), "[]\n");
}

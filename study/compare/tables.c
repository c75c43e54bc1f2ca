#include "study/compare/tables.h"

#include "core/base/array.h"
#include "study/stored/estimates.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* How much better B is, given the difference B minus A. */
static double gain(int measure, double difference)
{
    return measure == SS_MEASURE_COLLISIONS ? -difference : difference;
}

static void add_subject_columns(ss_table *table)
{
    static const ss_column columns[] = {{.name = "comparison", .section = true, .heading = ""},
                                        {.name = "a", .data_only = true},
                                        {.name = "b", .data_only = true},
                                        {.name = "measure", .data_only = true}};
    ss_table_add_columns(table, columns, SS_COUNT(columns));
}

static void put_subject(const ss_algorithm_pair *compared, int measure, ss_table *table)
{
    const char *name = ss_measure_columns[measure].name;
    ss_table_put_format(table, "%s: A is %s, B is %s", name, compared->algorithms[0],
                        compared->algorithms[1]);
    ss_table_put_text(table, compared->algorithms[0]);
    ss_table_put_text(table, compared->algorithms[1]);
    ss_table_put_text(table, name);
}

static void add_side_columns(ss_table *table)
{
    for (int measure = 0; measure < SS_MEASURE_COUNT; measure++)
        for (int side = 0; side < 2; side++) {
            ss_column column = ss_measure_columns[measure];
            ss_name name;
            snprintf(name.text, sizeof name.text, "%s_%s", side ? "b" : "a", column.name);
            column.group = column.heading;
            column.heading = side ? "B" : "A";
            column.name = name.text;
            column.type = SS_COLUMN_REAL;
            column.decimals = column.percent ? 0 : column.decimals;
            ss_table_add_column(table, column);
        }
}

static void begin_tests(ss_table *table)
{
    static const ss_column first[] = {
        {.name = "category"}, {.name = "scenarios", .type = SS_COLUMN_INTEGER, .heading = "n"}};
    static const ss_column last[] = {
        {.name = "wins", .type = SS_COLUMN_INTEGER},
        {.name = "losses", .type = SS_COLUMN_INTEGER},
        {.name = "ties", .type = SS_COLUMN_INTEGER, .data_only = true},
        {.name = "p", .type = SS_COLUMN_REAL, .data_only = true},
        {.name = "p_holm", .type = SS_COLUMN_REAL, .decimals = 3, .heading = "p"},
        {.name = "verdict", .heading = "B is"}};
    add_subject_columns(table);
    ss_table_add_columns(table, first, SS_COUNT(first));
    add_side_columns(table);
    ss_table_add_estimate(
        table,
        (ss_column){.name = "difference", .decimals = 4, .heading = "mean", .group = "B less A"},
        SS_SHOW_INTERVAL);
    ss_table_add_columns(table, last, SS_COUNT(last));
    ss_table_add_note(table, "Low and high are the ends of each difference's own 95%% interval. "
                             "Wins and losses are B's.");
    ss_table_add_note(table, "A verdict needs p under 0.05 after Holm's correction over all rows.");
}

/* Returns whether B is worse. */
static bool put_test(const ss_algorithm_pair *compared, int measure, double margin, ss_table *table)
{
    const ss_paired *test = &compared->tests[measure];
    bool higher_wins = gain(measure, 1) > 0,
         is_significant = compared->corrected[measure] < SS_SIGNIFICANCE;
    double gained = gain(measure, test->difference.value);
    const ss_paired *coverage = &compared->tests[SS_MEASURE_COVERAGE];
    if (measure == SS_MEASURE_QUALITY && is_significant && gained > margin &&
        coverage->difference.high < 0)
        ss_table_add_note(table,
                          "In %s, %s has the better quality but solves fewer scenarios: quality "
                          "forgives collisions.",
                          compared->category, compared->algorithms[1]);
    put_subject(compared, measure, table);
    ss_table_put_text(table, compared->category);
    ss_table_put_integer(table, (int64_t)compared->pairs->count);
    for (int other = 0; other < SS_MEASURE_COUNT; other++) {
        ss_table_put_real(table, compared->tests[other].first);
        ss_table_put_real(table, compared->tests[other].second);
    }
    ss_table_put_estimate(table, test->difference);
    ss_table_put_integer(table, (int64_t)(higher_wins ? test->higher : test->lower));
    ss_table_put_integer(table, (int64_t)(higher_wins ? test->lower : test->higher));
    ss_table_put_integer(table, (int64_t)test->tied);
    ss_table_put_real(table, test->p);
    ss_table_put_real(table, compared->corrected[measure]);
    ss_table_put_text(table, test->tied == compared->pairs->count ? "the same"
                             : !is_significant                    ? "unclear"
                             : fabs(gained) <= margin             ? "within the margin"
                             : gained > 0                         ? "better"
                                                                  : "worse");
    return is_significant && gained < -margin;
}

size_t ss_algorithm_pairs_tabulate(const ss_algorithm_pairs *comparisons, double margin,
                                   ss_table *table)
{
    size_t regressions = 0;
    begin_tests(table);
    for (size_t pairing = 0; pairing < comparisons->pairing_count; pairing++)
        for (int measure = 0; measure < SS_MEASURE_COUNT; measure++)
            for (size_t i = 0; comparisons->tested[measure] && i < comparisons->count; i++)
                if (comparisons->items[i].pairing == pairing)
                    regressions += put_test(&comparisons->items[i], measure, margin, table);
    return regressions;
}

typedef struct loss {
    double gained;
    const ss_algorithm_pair *compared;
    size_t pair;
} loss;

typedef struct losses {
    loss *items;
    size_t count, capacity;
} losses;

static int worst_first(const void *a, const void *b)
{
    const loss *left = a, *right = b;
    if (left->gained != right->gained)
        return left->gained < right->gained ? -1 : 1;
    if (left->compared != right->compared)
        return left->compared < right->compared ? -1 : 1;
    return (left->pair > right->pair) - (left->pair < right->pair);
}

/* Adds the losses of one comparison, and keeps the `most` largest so far. */
static bool gather_losses(const ss_algorithm_pair *compared, int measure, size_t most,
                          losses *found)
{
    double *const *values = compared->values[measure];
    if (!SS_RESERVE(found->items, found->capacity, found->count + compared->pairs->count) ||
        !found->items)
        return false;
    for (size_t pair = 0; pair < compared->pairs->count; pair++) {
        double gained = gain(measure, values[1][pair] - values[0][pair]);
        if (gained < 0)
            found->items[found->count++] = (loss){gained, compared, pair};
    }
    qsort(found->items, found->count, sizeof *found->items, worst_first);
    found->count = found->count < most ? found->count : most;
    return true;
}

static void put_loss(loss lost, int measure, ss_table *table)
{
    const ss_algorithm_pair *compared = lost.compared;
    put_subject(compared, measure, table);
    ss_table_put_format(table, "%s/%" PRId64, compared->category,
                        compared->pairs->items[lost.pair].index);
    for (int other = 0; other < SS_MEASURE_COUNT; other++)
        for (int side = 0; side < 2; side++)
            ss_table_put_real(table, compared->values[other][side][lost.pair]);
    ss_table_put_real(table, gain(measure, lost.gained));
}

ss_status ss_algorithm_pairs_list_worst(const ss_algorithm_pairs *comparisons, size_t most,
                                        ss_table *table, ss_error *err)
{
    ss_table_set_title(table, "The scenarios in which B loses most");
    add_subject_columns(table);
    ss_table_add_column(table, (ss_column){.name = "scenario"});
    add_side_columns(table);
    ss_table_add_column(table, (ss_column){.name = "difference",
                                           .type = SS_COLUMN_REAL,
                                           .decimals = 3,
                                           .heading = "B less A"});
    losses found = {0};
    bool fits = true;
    for (size_t pairing = 0; pairing < comparisons->pairing_count; pairing++)
        for (int measure = 0; measure < SS_MEASURE_COUNT; measure++) {
            found.count = 0;
            for (size_t i = 0; fits && comparisons->tested[measure] && i < comparisons->count; i++)
                if (comparisons->items[i].pairing == pairing)
                    fits = gather_losses(&comparisons->items[i], measure, most, &found);
            for (size_t i = 0; i < found.count; i++)
                put_loss(found.items[i], measure, table);
        }
    free(found.items);
    return fits ? SS_OK : ss_fail_memory(err);
}

#include "study/compare/tables.h"

#include "core/base/array.h"
#include "core/text/table_cells.h"
#include "study/stored/estimates.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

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

/* A's and B's value of every measure. */
static void add_side_columns(ss_table *table, bool data_only)
{
    for (int measure = 0; measure < SS_MEASURE_COUNT; measure++)
        for (int side = 0; side < 2; side++) {
            ss_name name;
            ss_column column = ss_measure_column(measure, side ? "b_" : "a_", &name);
            column.group = column.heading;
            column.heading = side ? "B" : "A";
            column.data_only = data_only;
            column.decimals = column.percent ? 0 : column.decimals;
            ss_table_add_column(table, column);
        }
}

static void begin_tests(ss_table *table)
{
    static const ss_column first[] = {
        {.name = "category"},
        {.name = "verdict", .heading = "B is", .appended = true},
        {.name = "scenarios", .type = SS_COLUMN_INTEGER, .data_only = true}};
    static const ss_column last[] = {
        {.name = "wins", .type = SS_COLUMN_INTEGER},
        {.name = "losses", .type = SS_COLUMN_INTEGER},
        {.name = "ties", .type = SS_COLUMN_INTEGER, .data_only = true},
        {.name = "p", .type = SS_COLUMN_REAL, .data_only = true},
        {.name = "p_holm", .type = SS_COLUMN_REAL, .decimals = 3, .heading = "p"}};
    add_subject_columns(table);
    ss_table_add_columns(table, first, SS_COUNT(first));
    add_side_columns(table, true);
    ss_table_add_estimate(
        table,
        (ss_column){.name = "difference", .decimals = 4, .heading = "mean", .group = "B minus A"},
        SS_SHOW_INTERVAL);
    ss_table_add_columns(table, last, SS_COUNT(last));
    ss_table_add_note(table, "Low and high are the ends of each difference's own 95%% interval. "
                             "Wins and losses are B's.");
    ss_table_add_note(table, "A verdict needs p under 0.05 after Holm's correction over all rows.");
}

typedef enum verdict { SAME, UNCLEAR, WITHIN_MARGIN, BETTER, WORSE, VERDICT_COUNT } verdict;

static const char *const verdict_words[] = {"the same", "unclear", "within the margin", "better",
                                            "worse"};

static verdict judge(const ss_algorithm_pair *compared, int measure, double margin)
{
    const ss_paired *test = &compared->tests[measure];
    double gained = gain(measure, test->difference.value);
    return test->tied == compared->pairs->count                ? SAME
           : !(compared->corrected[measure] < SS_SIGNIFICANCE) ? UNCLEAR
           : fabs(gained) <= margin                            ? WITHIN_MARGIN
           : gained > 0                                        ? BETTER
                                                               : WORSE;
}

static verdict put_test(const ss_algorithm_pair *compared, int measure, double margin,
                        ss_table *table)
{
    const ss_paired *test = &compared->tests[measure];
    const verdict found = judge(compared, measure, margin);
    bool higher_wins = gain(measure, 1) > 0;
    if (measure == SS_MEASURE_QUALITY && found == BETTER &&
        compared->tests[SS_MEASURE_COVERAGE].difference.high < 0)
        ss_table_add_note(table, "In %s, %s has the better quality but solves fewer scenarios.",
                          compared->category, compared->algorithms[1]);
    put_subject(compared, measure, table);
    ss_table_put_text(table, compared->category);
    ss_table_put_text(table, verdict_words[found]);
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
    return found;
}

/* Adds to the title a sentence that counts the verdicts on one pair of algorithms and measure. */
static void say_verdicts(const char *const *algorithms, int measure, const size_t *counts,
                         ss_table *table)
{
    size_t total = 0;
    for (int i = 0; i < VERDICT_COUNT; i++)
        total += counts[i];
    bool one_name = strcmp(algorithms[0], algorithms[1]) == 0;
    const char *a = one_name ? "A's" : algorithms[0], *b = algorithms[1];
    const char *whose = one_name ? "B's " : "";
    const char *in = measure == SS_MEASURE_CLEAN ? "clean runs" : ss_measure_columns[measure].name;
    const verdict most = counts[WORSE] > counts[BETTER] ? WORSE : BETTER;
    const verdict other = most == WORSE ? BETTER : WORSE;
    if (counts[SAME] == total)
        ss_table_extend_title(table, "In %s, %s%s is the same as %s.", in, whose, b, a);
    else if (counts[most] == 0)
        ss_table_extend_title(table, "In %s, %s%s does not clearly differ from %s%s.", in, whose, b,
                              a, counts[WITHIN_MARGIN] > 0 ? " by more than the margin" : "");
    else if (total == 1)
        ss_table_extend_title(table, "In %s, %s%s is %s than %s.", in, whose, b,
                              verdict_words[most], a);
    else
        ss_table_extend_title(
            table, "In %s, %s%s is %s than %s in %zu of %zu categories, and %s in %zu.", in, whose,
            b, verdict_words[most], a, counts[most], total, verdict_words[other], counts[other]);
}

/* Quality hardly notices collisions, so a verdict on it is followed by the clean shares, unless
 * they are the same or have their own verdict. Every scenario counts once. */
static void say_clean_shares(const ss_algorithm_pairs *comparisons, size_t pairing,
                             const char *const *algorithms, ss_table *table)
{
    double clean[2] = {0, 0}, scenarios = 0;
    for (size_t i = 0; i < comparisons->count; i++) {
        const ss_algorithm_pair *compared = &comparisons->items[i];
        double count = compared->pairing == pairing ? (double)compared->pairs->count : 0;
        if (count == 0)
            continue;
        clean[0] += count * compared->tests[SS_MEASURE_CLEAN].first;
        clean[1] += count * compared->tests[SS_MEASURE_CLEAN].second;
        scenarios += count;
    }
    bool one_name = strcmp(algorithms[0], algorithms[1]) == 0;
    if (!comparisons->tested[SS_MEASURE_CLEAN] && fabs(clean[1] - clean[0]) > 0.001 * scenarios)
        ss_table_extend_title(
            table, "Quality hardly notices collisions. Clean runs: %s %.1f%%, %s %.1f%%.",
            one_name ? "B" : algorithms[1], 100 * clean[1] / scenarios,
            one_name ? "A" : algorithms[0], 100 * clean[0] / scenarios);
}

size_t ss_algorithm_pairs_tabulate(const ss_algorithm_pairs *comparisons, double margin,
                                   ss_table *table)
{
    size_t regressions = 0;
    begin_tests(table);
    for (size_t pairing = 0; pairing < comparisons->pairing_count; pairing++)
        for (int measure = 0; measure < SS_MEASURE_COUNT; measure++) {
            size_t counts[VERDICT_COUNT] = {0};
            const char *const *algorithms = NULL;
            for (size_t i = 0; comparisons->tested[measure] && i < comparisons->count; i++)
                if (comparisons->items[i].pairing == pairing) {
                    counts[put_test(&comparisons->items[i], measure, margin, table)]++;
                    algorithms = comparisons->items[i].algorithms;
                }
            regressions += counts[WORSE];
            if (!algorithms || comparisons->mixes_protocols)
                continue;
            say_verdicts(algorithms, measure, counts, table);
            if (measure == SS_MEASURE_QUALITY)
                say_clean_shares(comparisons, pairing, algorithms, table);
        }
    if (comparisons->mixes_protocols)
        ss_table_extend_title(table,
                              "The protocols of A and B differ, so this table does not rank them.");
    ss_table_extend_title(table, "%s", "");
    return regressions;
}

ss_status ss_comparison_means(const ss_table *tests, ss_table **means, ss_error *err)
{
    static const ss_column columns[] = {{.name = "comparison", .section = true, .heading = ""},
                                        {.name = "category"},
                                        {.name = "scenarios", .type = SS_COLUMN_INTEGER}};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    add_side_columns(table, false);
    ss_table_set_title(table, "The means");
    for (size_t row = 0; row < ss_table_rows(tests); row++) {
        /* The rows of each tested measure repeat the same means. */
        if (strcmp(ss_table_get_text(tests, row, "measure"),
                   ss_table_get_text(tests, 0, "measure")) != 0)
            continue;
        ss_table_put_format(table, "A is %s, B is %s", ss_table_get_text(tests, row, "a"),
                            ss_table_get_text(tests, row, "b"));
        ss_table_put_text(table, ss_table_get_text(tests, row, "category"));
        ss_table_put_integer(table, (int64_t)ss_table_get(tests, row, "scenarios"));
        for (size_t column = SS_COUNT(columns); column < ss_table_columns(table); column++)
            ss_table_put_real(table, ss_table_get(tests, row, ss_table_column_name(table, column)));
    }
    return ss_table_finish(table, SS_OK, means, err);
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
    add_side_columns(table, false);
    ss_table_add_column(table, (ss_column){.name = "difference",
                                           .type = SS_COLUMN_REAL,
                                           .decimals = 3,
                                           .heading = "B - A"});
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

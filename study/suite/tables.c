#include "study/suite/tables.h"

#include "core/base/array.h"

#include <string.h>

typedef struct failure_list {
    char text[SS_SUITE_MAX_CONSTRAINTS * SS_SUITE_NAME_BYTES];
} failure_list;

/* The names of the broken constraints, with spaces between. */
static failure_list name_failures(const ss_suite *suite, uint32_t failures)
{
    failure_list list = {""};
    char *end = list.text;
    for (; failures; failures &= failures - 1) {
        end = stpcpy(end, end > list.text ? " " : "");
        end = stpcpy(end, suite->constraint_names[__builtin_ctz(failures)].text);
    }
    return list;
}

static double score_of(const ss_case_result *result)
{
    return result->run.count > 0 ? result->score : NAN;
}

ss_table *ss_suite_list_table(const ss_suite *suite)
{
    static const ss_column columns[] = {{.name = "group", .section = true},
                                        {.name = "case"},
                                        {.name = "scenario", .data_only = true},
                                        {.name = "index", .type = SS_COLUMN_INTEGER},
                                        {.name = "agents", .type = SS_COLUMN_INTEGER},
                                        {.name = "summary"}};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    for (size_t i = 0; i < suite->case_count; i++) {
        const ss_suite_case *test = &suite->cases[i];
        if (!test->chosen)
            continue;
        ss_table_put_text(table, test->group.text);
        ss_table_put_text(table, ss_case_name(test));
        ss_table_put_text(table, test->scenario.text);
        ss_table_put_integer(table, (int64_t)i);
        ss_table_put_integer(table, (int64_t)test->agent_count);
        ss_table_put_text(table, ss_category_summary(test->layout));
    }
    return table;
}

static void put_verdict(ss_table *table, const ss_suite *suite, const ss_case_result *result)
{
    if (result->run.count == 0)
        ss_table_put_text(table, "missing");
    else if (result->failures == 0)
        ss_table_put_text(table, "pass");
    else
        ss_table_put_format(table, "FAIL %s",
                            suite->constraint_names[__builtin_ctz(result->failures)].text);
}

ss_table *ss_suite_run_overview_table(const ss_suite_run *suite_run)
{
    static const ss_column columns[] = {{.name = "group", .section = true}, {.name = "case"}};
    const ss_suite *suite = suite_run->suite;
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    for (size_t e = 0; e < suite_run->count; e++) {
        const char *name = suite_run->entries[e].name;
        ss_table_add_column(table,
                            (ss_column){.name = "score", .type = SS_COLUMN_REAL, 1, .group = name});
        ss_table_add_column(table, (ss_column){.name = "verdict", .group = name});
    }
    for (size_t i = 0; i < suite->case_count; i++) {
        if (!suite->cases[i].chosen)
            continue;
        ss_table_put_text(table, suite->cases[i].group.text);
        ss_table_put_text(table, ss_case_name(&suite->cases[i]));
        for (size_t e = 0; e < suite_run->count; e++) {
            ss_table_put_real(table, score_of(&suite_run->entries[e].results[i]));
            put_verdict(table, suite, &suite_run->entries[e].results[i]);
        }
    }
    ss_table_add_note(table, "Lower scores are better, and compare only within a case. A failure "
                             "names its first broken constraint.");
    return table;
}

static ss_table *begin_result_table(const char *counted)
{
    const ss_column columns[] = {{.name = "case"},
                                 {.name = "group", .data_only = true},
                                 {.name = "algorithm"},
                                 {.name = counted, .type = SS_COLUMN_INTEGER},
                                 {.name = "score", .type = SS_COLUMN_REAL, .decimals = 1},
                                 {.name = "passed", .type = SS_COLUMN_INTEGER},
                                 {.name = "broken"}};
    return ss_table_create(columns, SS_COUNT(columns));
}

static void put_names(ss_table *table, const ss_suite_case *test, const ss_suite_entry *entry)
{
    ss_table_put_text(table, ss_case_name(test));
    ss_table_put_text(table, test->group.text);
    ss_table_put_text(table, entry->name);
}

typedef void result_writer(ss_table *table, const ss_suite *suite, size_t place,
                           const ss_suite_entry *entry);

static ss_table *put_results(ss_table *table, const ss_suite_run *suite_run, result_writer *put)
{
    for (size_t i = 0; i < suite_run->suite->case_count; i++)
        for (size_t e = 0; suite_run->suite->cases[i].chosen && e < suite_run->count; e++)
            put(table, suite_run->suite, i, &suite_run->entries[e]);
    return table;
}

static void put_agents(ss_table *table, const ss_suite *suite, size_t place,
                       const ss_suite_entry *entry)
{
    const ss_suite_case *test = &suite->cases[place];
    const ss_case_result *result = &entry->results[place];
    for (size_t agent = 0; agent < result->run.count; agent++) {
        const ss_metrics *metrics = &result->run.agents[agent];
        put_names(table, test, entry);
        ss_table_put_integer(table, (int64_t)agent);
        ss_table_put_real(table, ss_agent_score(metrics, ss_case_agents(test, agent)->weights));
        ss_table_put_integer(table, result->agent_failures[agent] == 0);
        ss_table_put_text(table, name_failures(suite, result->agent_failures[agent]).text);
        for (size_t metric = 0; metric < SS_METRIC_COUNT; metric++)
            ss_table_put_real(table, metrics->of[metric]);
    }
}

ss_table *ss_suite_run_agent_table(const ss_suite_run *suite_run)
{
    ss_table *table = begin_result_table("agent");
    for (size_t metric = 0; metric < SS_METRIC_COUNT; metric++)
        ss_table_add_column(table, (ss_column){.name = ss_metric_infos[metric].name,
                                               .type = SS_COLUMN_REAL,
                                               .decimals = ss_metric_infos[metric].decimals,
                                               .data_only = metric >= SS_METRIC_MAIN_COUNT});
    return put_results(table, suite_run, put_agents);
}

static const ss_metric case_metrics[] = {SS_METRIC_ARRIVED, SS_METRIC_COLLISIONS, SS_METRIC_TIME,
                                         SS_METRIC_ENERGY, SS_METRIC_QUALITY};

static void put_case(ss_table *table, const ss_suite *suite, size_t place,
                     const ss_suite_entry *entry)
{
    const ss_case_result *result = &entry->results[place];
    put_names(table, &suite->cases[place], entry);
    ss_table_put_integer(table, (int64_t)suite->cases[place].agent_count);
    ss_table_put_real(table, score_of(result));
    ss_table_put_integer(table, ss_case_result_passed(result));
    ss_table_put_text(table,
                      result->run.count ? name_failures(suite, result->failures).text : "missing");
    for (size_t i = 0; i < SS_COUNT(case_metrics); i++)
        ss_table_put_real(table, result->run.count ? result->means.of[case_metrics[i]] : NAN);
}

ss_table *ss_suite_run_case_table(const ss_suite_run *suite_run)
{
    ss_table *table = begin_result_table("agents");
    for (size_t i = 0; i < SS_COUNT(case_metrics); i++)
        ss_table_add_column(table, (ss_column){.name = ss_metric_infos[case_metrics[i]].name,
                                               .type = SS_COLUMN_REAL,
                                               .decimals = 2,
                                               .group = "mean over the agents"});
    return put_results(table, suite_run, put_case);
}

static const double TIE =
    1e-4; /* scores within this relative difference tie, to allow for rounding in files */

typedef struct tally {
    int64_t cases, passed, best, shared;
    double score, shared_score;
} tally;

static void add_case(const ss_suite_run *suite_run, size_t place, const ss_case_result *result,
                     tally *sum)
{
    bool all_finish = true, beaten = false;
    for (size_t e = 0; e < suite_run->count; e++) {
        double score = score_of(&suite_run->entries[e].results[place]);
        all_finish &= isfinite(score) != 0;
        beaten |= score < result->score * (1 - TIE);
    }
    sum->cases++;
    sum->passed += ss_case_result_passed(result);
    sum->best += isfinite(score_of(result)) && !beaten;
    sum->score += score_of(result);
    sum->shared += all_finish;
    sum->shared_score += all_finish ? result->score : 0;
}

/* `group` is NULL for all. */
static void put_totals(ss_table *table, const ss_suite_run *suite_run, const char *group)
{
    const ss_suite *suite = suite_run->suite;
    for (size_t e = 0; e < suite_run->count; e++) {
        tally sum = {0};
        for (size_t i = 0; i < suite->case_count; i++)
            if (suite->cases[i].chosen &&
                (!group || strcmp(suite->cases[i].group.text, group) == 0))
                add_case(suite_run, i, &suite_run->entries[e].results[i], &sum);
        ss_table_put_text(table, group ? group : suite->name.text);
        ss_table_put_text(table, suite_run->entries[e].name);
        ss_table_put_integer(table, sum.cases);
        ss_table_put_integer(table, sum.passed);
        ss_table_put_integer(table, sum.best);
        ss_table_put_real(table, sum.score);
        ss_table_put_integer(table, sum.shared);
        ss_table_put_real(table, sum.shared_score);
        if (isinf(sum.score))
            ss_table_add_note(table, "A score is inf where an agent never arrives.");
    }
}

static ss_table *begin_totals(const char *of)
{
    const char *shared = "where all finish";
    const ss_column columns[] = {
        {.name = of, .section = true},
        {.name = "algorithm"},
        {.name = "cases", .type = SS_COLUMN_INTEGER},
        {.name = "passed", .type = SS_COLUMN_INTEGER},
        {.name = "best", .type = SS_COLUMN_INTEGER, .heading = "best in"},
        {.name = "score", .type = SS_COLUMN_REAL, .decimals = 1},
        {.name = "shared_cases", .type = SS_COLUMN_INTEGER, .heading = "cases", .group = shared},
        {.name = "shared_score", .type = SS_COLUMN_REAL, 1, .heading = "score", .group = shared}};
    return ss_table_create(columns, SS_COUNT(columns));
}

static bool is_first_in_group(const ss_suite *suite, size_t place)
{
    for (size_t i = 0; i < place; i++)
        if (suite->cases[i].chosen &&
            strcmp(suite->cases[i].group.text, suite->cases[place].group.text) == 0)
            return false;
    return suite->cases[place].chosen;
}

ss_table *ss_suite_run_group_table(const ss_suite_run *suite_run)
{
    ss_table *table = begin_totals("group");
    for (size_t i = 0; i < suite_run->suite->case_count; i++)
        if (is_first_in_group(suite_run->suite, i))
            put_totals(table, suite_run, suite_run->suite->cases[i].group.text);
    return table;
}

ss_table *ss_suite_run_suite_table(const ss_suite_run *suite_run)
{
    ss_table *table = begin_totals("suite");
    put_totals(table, suite_run, NULL);
    return table;
}

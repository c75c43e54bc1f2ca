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

static double score_of(const ss_case_result *trial)
{
    return trial->run.count > 0 ? trial->score : NAN;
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

static void put_verdict(ss_table *table, const ss_suite *suite, const ss_case_result *trial)
{
    if (trial->run.count == 0)
        ss_table_put_text(table, "missing");
    else if (trial->failures == 0)
        ss_table_put_text(table, "pass");
    else
        ss_table_put_format(table, "FAIL %s",
                            suite->constraint_names[__builtin_ctz(trial->failures)].text);
}

ss_table *ss_suite_run_overview_table(const ss_suite_run *contest)
{
    static const ss_column columns[] = {{.name = "group", .section = true}, {.name = "case"}};
    const ss_suite *suite = contest->suite;
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    for (size_t e = 0; e < contest->count; e++) {
        const char *name = contest->entrants[e].name;
        ss_table_add_column(table,
                            (ss_column){.name = "score", .type = SS_COLUMN_REAL, 1, .group = name});
        ss_table_add_column(table, (ss_column){.name = "verdict", .group = name});
    }
    for (size_t i = 0; i < suite->case_count; i++) {
        if (!suite->cases[i].chosen)
            continue;
        ss_table_put_text(table, suite->cases[i].group.text);
        ss_table_put_text(table, ss_case_name(&suite->cases[i]));
        for (size_t e = 0; e < contest->count; e++) {
            ss_table_put_real(table, score_of(&contest->entrants[e].trials[i]));
            put_verdict(table, suite, &contest->entrants[e].trials[i]);
        }
    }
    ss_table_add_note(table, "Lower scores are better, and compare only within a case. A failure "
                             "names its first broken constraint.");
    return table;
}

static ss_table *begin_trial_table(const char *counted)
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

static void put_names(ss_table *table, const ss_suite_case *test, const ss_suite_entry *entrant)
{
    ss_table_put_text(table, ss_case_name(test));
    ss_table_put_text(table, test->group.text);
    ss_table_put_text(table, entrant->name);
}

typedef void trial_writer(ss_table *table, const ss_suite *suite, size_t place,
                          const ss_suite_entry *entrant);

static ss_table *put_trials(ss_table *table, const ss_suite_run *contest, trial_writer *put)
{
    for (size_t i = 0; i < contest->suite->case_count; i++)
        for (size_t e = 0; contest->suite->cases[i].chosen && e < contest->count; e++)
            put(table, contest->suite, i, &contest->entrants[e]);
    return table;
}

static void put_agents(ss_table *table, const ss_suite *suite, size_t place,
                       const ss_suite_entry *entrant)
{
    const ss_suite_case *test = &suite->cases[place];
    const ss_case_result *trial = &entrant->trials[place];
    for (size_t agent = 0; agent < trial->run.count; agent++) {
        const ss_metrics *metrics = &trial->run.agents[agent];
        put_names(table, test, entrant);
        ss_table_put_integer(table, (int64_t)agent);
        ss_table_put_real(table, ss_agent_score(metrics, ss_case_agents(test, agent)->weights));
        ss_table_put_integer(table, trial->agent_failures[agent] == 0);
        ss_table_put_text(table, name_failures(suite, trial->agent_failures[agent]).text);
        for (size_t metric = 0; metric < SS_METRIC_COUNT; metric++)
            ss_table_put_real(table, metrics->of[metric]);
    }
}

ss_table *ss_suite_run_agent_table(const ss_suite_run *contest)
{
    ss_table *table = begin_trial_table("agent");
    for (size_t metric = 0; metric < SS_METRIC_COUNT; metric++)
        ss_table_add_column(table, (ss_column){.name = ss_metric_infos[metric].name,
                                               .type = SS_COLUMN_REAL,
                                               .decimals = ss_metric_infos[metric].decimals,
                                               .data_only = metric >= SS_METRIC_MAIN_COUNT});
    return put_trials(table, contest, put_agents);
}

static const ss_metric case_metrics[] = {SS_METRIC_ARRIVED, SS_METRIC_COLLISIONS, SS_METRIC_TIME,
                                         SS_METRIC_ENERGY, SS_METRIC_QUALITY};

static void put_case(ss_table *table, const ss_suite *suite, size_t place,
                     const ss_suite_entry *entrant)
{
    const ss_case_result *trial = &entrant->trials[place];
    put_names(table, &suite->cases[place], entrant);
    ss_table_put_integer(table, (int64_t)suite->cases[place].agent_count);
    ss_table_put_real(table, score_of(trial));
    ss_table_put_integer(table, ss_case_result_passed(trial));
    ss_table_put_text(table,
                      trial->run.count ? name_failures(suite, trial->failures).text : "missing");
    for (size_t i = 0; i < SS_COUNT(case_metrics); i++)
        ss_table_put_real(table, trial->run.count ? trial->means.of[case_metrics[i]] : NAN);
}

ss_table *ss_suite_run_case_table(const ss_suite_run *contest)
{
    ss_table *table = begin_trial_table("agents");
    for (size_t i = 0; i < SS_COUNT(case_metrics); i++)
        ss_table_add_column(table, (ss_column){.name = ss_metric_infos[case_metrics[i]].name,
                                               .type = SS_COLUMN_REAL,
                                               .decimals = 2,
                                               .group = "mean over the agents"});
    return put_trials(table, contest, put_case);
}

static const double TIE = 1e-4; /* of a score: a file's rounding changes it by less */

typedef struct tally {
    int64_t cases, passed, best, shared;
    double score, shared_score;
} tally;

static void add_case(const ss_suite_run *contest, size_t place, const ss_case_result *trial,
                     tally *sum)
{
    bool all_finish = true, beaten = false;
    for (size_t e = 0; e < contest->count; e++) {
        double score = score_of(&contest->entrants[e].trials[place]);
        all_finish &= isfinite(score) != 0;
        beaten |= score < trial->score * (1 - TIE);
    }
    sum->cases++;
    sum->passed += ss_case_result_passed(trial);
    sum->best += isfinite(score_of(trial)) && !beaten;
    sum->score += score_of(trial);
    sum->shared += all_finish;
    sum->shared_score += all_finish ? trial->score : 0;
}

/* `group` is NULL for all. */
static void put_totals(ss_table *table, const ss_suite_run *contest, const char *group)
{
    const ss_suite *suite = contest->suite;
    for (size_t e = 0; e < contest->count; e++) {
        tally sum = {0};
        for (size_t i = 0; i < suite->case_count; i++)
            if (suite->cases[i].chosen &&
                (!group || strcmp(suite->cases[i].group.text, group) == 0))
                add_case(contest, i, &contest->entrants[e].trials[i], &sum);
        ss_table_put_text(table, group ? group : suite->name.text);
        ss_table_put_text(table, contest->entrants[e].name);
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

static bool opens_group(const ss_suite *suite, size_t place)
{
    for (size_t i = 0; i < place; i++)
        if (suite->cases[i].chosen &&
            strcmp(suite->cases[i].group.text, suite->cases[place].group.text) == 0)
            return false;
    return suite->cases[place].chosen;
}

ss_table *ss_suite_run_group_table(const ss_suite_run *contest)
{
    ss_table *table = begin_totals("group");
    for (size_t i = 0; i < contest->suite->case_count; i++)
        if (opens_group(contest->suite, i))
            put_totals(table, contest, contest->suite->cases[i].group.text);
    return table;
}

ss_table *ss_suite_run_suite_table(const ss_suite_run *contest)
{
    ss_table *table = begin_totals("suite");
    put_totals(table, contest, NULL);
    return table;
}

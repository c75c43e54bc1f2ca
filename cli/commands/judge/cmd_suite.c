#include "cli/options/trajectory_options.h"
#include "study/inspect/export.h"
#include "study/suite/tables.h"

enum { BY_CASE, BY_AGENT, BY_GROUP, BY_SUITE };
static const char *const row_kinds[] = {"case", "agent", "group", "suite", NULL};
static ss_table *(*const tabulators[])(const ss_suite_run *) = {
    ss_suite_run_case_table, ss_suite_run_agent_table, ss_suite_run_group_table,
    ss_suite_run_suite_table};

static const ss_option options[] = {
    {"algorithm", "ALGORITHM,...",
     "the algorithms to run (default: " SS_DEFAULT_ALGORITHMS ", unless RUNS are given)",
     .kind = SS_OPTION_LIST, .letter = 'a'},
    {"case", "NAME,...",
     "only these cases, scenarios or groups: validation, one-on-one, obstacles, groups, crowds",
     .kind = SS_OPTION_LIST, .letter = 'c'},
    {"by", "ROW", "print a row for each algorithm and case, agent, group or the whole suite",
     row_kinds, .kind = SS_OPTION_TEXT},
    {"list", NULL, "list the cases, and run nothing", .kind = SS_OPTION_FLAG},
    {"output", "PATH",
     "write the cases as a study, or into a folder with --format, and run nothing",
     .kind = SS_OPTION_TEXT, .letter = 'o'},
    {"format", "FORMAT", "of the files that -o writes: steersuite, json or csv",
     .kind = SS_OPTION_TEXT},
    {"file", "SUITE", "a suite of your own, in place of SteerBench", .kind = SS_OPTION_TEXT},
    {"print", NULL, "print the suite's text, to change and give to --file", .kind = SS_OPTION_FLAG},
    {0}};

static ss_status print(const ss_call *call, ss_table *table, ss_error *err)
{
    SS_TRY(ss_table_finish(table, SS_OK, &table, err));
    return ss_call_print(call, table, err);
}

static ss_status hold_contest(const ss_call *call, ss_algorithm_list *algorithms,
                              ss_suite_run *contest, ss_error *err)
{
    if (ss_call_has(call, "algorithm") || call->operand_count == 0)
        SS_TRY(ss_algorithms_parse(ss_call_text(call, "algorithm", SS_DEFAULT_ALGORITHMS),
                                   algorithms, err));
    for (size_t i = 0; i < algorithms->count; i++)
        SS_TRY(ss_suite_run_add_algorithm(contest, algorithms->items[i], err));
    for (size_t i = 0; i < call->operand_count; i++)
        SS_TRY(ss_suite_run_add_folder(contest, call->operands[i], err));
    SS_TRY(ss_suite_run_cases(contest, err));
    if (ss_call_has(call, "by") || call->format != SS_TABLE_ALIGNED)
        return print(call, tabulators[ss_call_choice(call, "by", BY_CASE)](contest), err);
    SS_TRY(print(call, ss_suite_run_overview_table(contest), err));
    return print(call, ss_suite_run_suite_table(contest), err);
}

static ss_status judge(const ss_call *call, const ss_suite *suite, ss_error *err)
{
    ss_algorithm_list algorithms = {0};
    ss_suite_run contest = {
        .suite = suite, .threads = call->threads, .reading = ss_call_trajectory_options(call)};
    ss_status status = hold_contest(call, &algorithms, &contest, err);
    ss_suite_run_free(&contest);
    ss_algorithms_free(&algorithms);
    return status;
}

static ss_status write_cases(const ss_call *call, const ss_suite *suite, ss_error *err)
{
    ss_export_options chosen = {.path = ss_call_text(call, "output", NULL),
                                .force = call->force,
                                .threads = call->threads,
                                .observer = call->observer};
    if (ss_call_has(call, "format"))
        SS_TRY(ss_scenario_format_find(ss_call_text(call, "format", NULL), &chosen.format, err));
    SS_TRY(ss_export_suite(suite, &chosen, err));
    ss_call_say(call, "wrote the cases to the %s %s", chosen.format ? "folder" : "study",
                chosen.path);
    return SS_OK;
}

static ss_status check_usage(const ss_call *call, ss_error *err)
{
    bool judges = call->operand_count || ss_call_has(call, "algorithm") || ss_call_has(call, "by");
    int tasks = judges + ss_call_has(call, "list") + ss_call_has(call, "print") +
                ss_call_has(call, "output");
    if (tasks > 1)
        return ss_fail(err, SS_EUSAGE,
                       "--list, --print and -o run nothing, so each goes without the others, -a, "
                       "--by and RUNS");
    if (ss_call_has(call, "format") && !ss_call_has(call, "output"))
        return ss_fail(err, SS_EUSAGE, "--format goes with -o; the table takes --csv or --json");
    return SS_OK;
}

static ss_status use_suite(const ss_call *call, ss_suite *suite, ss_error *err)
{
    SS_TRY(check_usage(call, err));
    SS_TRY(ss_suite_read(ss_call_text(call, "file", NULL), suite, err));
    if (ss_call_has(call, "case"))
        SS_TRY(ss_suite_choose(suite, ss_call_text(call, "case", NULL), err));
    if (ss_call_has(call, "print")) {
        fputs(suite->text, stdout);
        return SS_OK;
    }
    if (ss_call_has(call, "list"))
        return print(call, ss_suite_list_table(suite), err);
    return ss_call_has(call, "output") ? write_cases(call, suite, err) : judge(call, suite, err);
}

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_suite suite = {0};
    ss_status status = use_suite(call, &suite, err);
    ss_suite_free(&suite);
    return status;
}

const ss_command ss_command_suite = {
    .name = "suite",
    .section = SS_SECTION_JUDGE,
    .order = 20,
    .summary = "score algorithms on SteerBench's 56 cases",
    .usage = "[-a ALGORITHM,...] [-c NAME,...] [RUNS...]",
    .about = "Each case has weights for collisions, time and energy, and constraints that decide "
             "pass or fail. Lower scores are better. The crowds take nearly all of the time.\n"
             "To judge another simulator, write the cases out with -o and run them there. RUNS is "
             "then a folder of its trajectories, each named after its case, such as overtake.csv.",
    .example = "steerspace suite -a orca,ppr\n"
               "steerspace suite -c overtake,one-on-one --by agent\n"
               "steerspace suite -o cases --format steersuite\n"
               "steerspace suite -a orca my-runs",
    .operand = "RUNS",
    .most_operands = SIZE_MAX,
    .options = {options, ss_trajectory_file_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run};

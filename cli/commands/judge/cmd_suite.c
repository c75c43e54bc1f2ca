#include "cli/options/trajectory_options.h"
#include "sim/algorithm.h"
#include "study/suite/benchmark.h"

static const ss_option options[] = {
    {"algorithm", "ALGORITHM,...",
     "the algorithms to run (default: " SS_DEFAULT_ALGORITHMS ", unless RUNS are given)",
     .kind = SS_OPTION_LIST, .letter = 'a'},
    {"case", "NAME,...",
     "only these cases, scenarios or groups: validation, one-on-one, obstacles, groups, crowds",
     .kind = SS_OPTION_LIST, .letter = 'c'},
    {"by", "ROW", "print a row for each algorithm and case, agent, group or the whole suite",
     ss_suite_row_kinds, .kind = SS_OPTION_TEXT},
    {"list", NULL, "list the cases, and run nothing", .kind = SS_OPTION_FLAG},
    {"output", "PATH",
     "write the cases as a study, or into a folder with --format, and run nothing",
     .kind = SS_OPTION_TEXT, .letter = 'o'},
    {"format", "FORMAT", "of the files that -o writes: steersuite, json or csv",
     .kind = SS_OPTION_TEXT},
    {"file", "SUITE", "a suite of your own, in place of SteerBench", .kind = SS_OPTION_TEXT},
    {"print", NULL, "print the suite's text, to change and give to --file", .kind = SS_OPTION_FLAG},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_suite_options chosen = ss_suite_defaults();
    chosen.file = ss_call_text(call, "file", NULL);
    chosen.cases = ss_call_text(call, "case", NULL);
    chosen.algorithms = ss_call_text(call, "algorithm", NULL);
    chosen.by = ss_call_text(call, "by", NULL);
    chosen.output = ss_call_text(call, "output", NULL);
    chosen.format = ss_call_text(call, "format", NULL);
    chosen.list = ss_call_has(call, "list");
    chosen.text = ss_call_has(call, "print");
    chosen.overview = call->format == SS_TABLE_ALIGNED;
    chosen.threads = call->threads;
    chosen.force = call->force;
    SS_SET_TRAJECTORY_FILE_OPTIONS(call, chosen);
    ss_table *table = NULL, *totals = NULL;
    ss_status status = ss_benchmark(call->operands, call->operand_count, &chosen, call->observer,
                                    &table, &totals, err);
    if (status == SS_OK && chosen.output)
        ss_call_say(call, "wrote the cases to the %s %s", chosen.format ? "folder" : "study",
                    chosen.output);
    if (status == SS_OK && chosen.text)
        fputs(ss_table_text(table, 0, 0), stdout);
    if (status == SS_OK && table && !chosen.text)
        status = ss_call_print(call, table, err);
    else
        ss_table_free(table);
    if (status == SS_OK && totals)
        return ss_call_print(call, totals, err);
    ss_table_free(totals);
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

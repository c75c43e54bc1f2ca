#include "cli/options/stage_options.h"

static const ss_option options[] = {
    {"count", "N", "scenarios in the whole set (default: 1000)", .least = 1,
     .kind = SS_OPTION_WHOLE, .letter = 'n'},
    {"seed", "N", "the same seed gives the same set (default: 1)", .kind = SS_OPTION_WHOLE},
    {"category", "CATEGORY,...", "built-in categories (default: hard, unless there is a --spec)",
     .kind = SS_OPTION_LIST, .letter = 'c'},
    {"spec", "FILE", "a category of your own; may be given again", .kind = SS_OPTION_LIST},
    {"where", "EXPR", "a further constraint, such as 'agents <= 6'", .kind = SS_OPTION_TEXT},
    {"algorithm", "ALGORITHM,...",
     "those that must fail, which may be plug-ins (default: the nine planners)",
     .kind = SS_OPTION_LIST, .letter = 'a'},
    {"repeats", "R", "fresh runs of each algorithm on each scenario (default and least: 10)",
     .least = 1, .kind = SS_OPTION_WHOLE},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_study_options chosen = ss_stage_options(call);
    chosen.keep = ss_call_whole(call, "count", chosen.keep);
    chosen.algorithms = ss_call_text(call, "algorithm", NULL);
    chosen.repeats = ss_call_whole(call, "repeats", 0);
    return ss_stage_generate(call, ss_curate, chosen, err);
}

const ss_command ss_command_curate = {
    .name = "curate",
    .section = SS_SECTION_STUDY,
    .order = 15,
    .summary = "make a hard set: scenarios proved solvable, that algorithms fail",
    .usage = "-o STUDY [-n 1000] [--seed 1] [-c CATEGORY,...] [--spec FILE] [-a ALGORITHM,...]",
    .about = "Keeps scenarios on which at most one run in nine is clean, and for which the joint "
             "planner finds a witness: a run in which all agents arrive and none collides. It "
             "takes as evenly from the categories and agent counts as it can.\n"
             "The result is a study with the witnesses, and with results on fresh repeats. "
             "'steerspace simulate' adds another algorithm to it. The command ends by ranking the "
             "algorithms; with --csv or --json it prints what each category gave instead.",
    .example =
        "steerspace curate -o hard.h5\n"
        "steerspace curate -o mine.h5 -n 100 -c dead-end,two-way-door -a orca,./my_steering.so",
    .options = {ss_output_options, options, ss_map_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};

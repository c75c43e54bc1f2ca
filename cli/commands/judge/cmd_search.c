#include "cli/options/robot_options.h"

static const ss_option options[] = {
    {"category", "CATEGORY,...", "built-in categories, each searched with the whole budget",
     .kind = SS_OPTION_LIST, .letter = 'c'},
    {"spec", "FILE", "a category of your own; may be given again", .kind = SS_OPTION_LIST},
    {"where", "EXPR", "a further constraint, such as 'agents <= 4'", .kind = SS_OPTION_TEXT},
    {"algorithm", "ALGORITHM,...", "the algorithm to make fail; of several, their mean",
     .kind = SS_OPTION_LIST, .letter = 'a', .required = true},
    {"against", "ALGORITHM,...", "seek scenarios on which this one does well all the same",
     .kind = SS_OPTION_LIST},
    {"budget", "N", "simulations; a scenario takes one for each algorithm (default: 10000)",
     .least = 1, .kind = SS_OPTION_WHOLE},
    {"keep", "N", "scenarios to keep (default: 1000)", .least = 1, .kind = SS_OPTION_WHOLE},
    {"seed", "N", "the same seed gives the same study (default: 1)", .kind = SS_OPTION_WHOLE},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_study_options chosen = ss_stage_options(call);
    chosen.algorithms = ss_call_text(call, "algorithm", NULL);
    chosen.against = ss_call_text(call, "against", NULL);
    chosen.budget = ss_call_whole(call, "budget", chosen.budget);
    chosen.keep = ss_call_whole(call, "keep", chosen.keep);
    ss_robot_options robot;
    SS_TRY(ss_call_robot_options(call, &robot, &chosen.robot, err));
    return ss_stage_generate(call, ss_search, chosen, err);
}

const ss_command ss_command_search = {
    .name = "search",
    .section = SS_SECTION_JUDGE,
    .order = 50,
    .summary = "find scenarios that make an algorithm fail, or split two",
    .usage = "-o STUDY -c CATEGORY -a ALGORITHM [--against ALGORITHM] [--budget 10000] "
             "[--keep 1000] [--seed 1] [--robot]",
    .about =
        "Begins with random scenarios, then varies those of the lowest quality, inside their "
        "category's rules and constraints. Any two that it keeps differ by 0.5 m or more in "
        "some start, goal or obstacle.\n"
        "The result is an ordinary study, rated and analysed. Its scenario 0 is the hardest. With "
        "--robot it seeks collisions and timeouts, and the study has the robot's results.",
    .example = "steerspace search -o found.h5 -c narrow-crossings -a orca\n"
               "steerspace search -o split.h5 -c representative -a ppr --against orca\n"
               "steerspace search -o hits.h5 -c crossing-groups --robot -a dynamic-window",
    .options = {ss_output_options, options, ss_map_options, ss_robot_protocol_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};

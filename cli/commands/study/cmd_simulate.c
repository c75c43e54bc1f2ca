#include "cli/options/robot_options.h"

static const ss_option options[] = {
    {.name = "timing",
     .kind = SS_OPTION_FLAG,
     .help = "also store the CPU time of an agent's step in each complexity cluster, rating the "
             "study if it is not rated"},
    {0}};

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *study = call->operands[0];
    ss_study_options chosen = ss_stage_options(call);
    chosen.algorithms = ss_call_text(call, "algorithm", NULL);
    chosen.repeats = ss_call_whole(call, "repeats", 0);
    chosen.timing = ss_call_has(call, "timing");
    chosen.categories = ss_call_text(call, "category", NULL);
    ss_table *table = NULL;
    ss_robot_options robot;
    SS_TRY(ss_call_robot_options(call, &robot, &chosen.robot, err));
    SS_TRY(ss_simulate(study, &chosen, call->observer, &table, err));
    return ss_stage_report(call, study, table, err);
}

const ss_command ss_command_simulate = {
    .name = "simulate",
    .section = SS_SECTION_STUDY,
    .order = 50,
    .summary = "steer every scenario with each algorithm, and store the results",
    .usage = "STUDY [-a ALGORITHM,...] [--repeats R] [--timing] [--robot]",
    .about = "The results join those that the study has. Only --force replaces an algorithm's "
             "results; if it is on the panel, the analysis is then dropped.\n"
             "With --robot, the default algorithms are the nine planners and dynamic-window.",
    .example = "steerspace simulate study.h5\n"
               "steerspace simulate study.h5 -a social-force,orca:horizon=3 --timing\n"
               "steerspace simulate study.h5 --robot -a ppr,dynamic-window --kinematics unicycle",
    .operand = "STUDY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {ss_algorithm_options, ss_repeats_options, ss_stored_category_options, options,
                ss_robot_protocol_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};

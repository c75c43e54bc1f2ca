#include "cli/options/trajectory_options.h"

#include <steerspace/judge.h>

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_score_options chosen = ss_score_defaults();
    chosen.weights = ss_call_text(call, "weights", NULL);
    chosen.agent_weights = ss_call_text(call, "agent-weights", NULL);
    chosen.case_weights = ss_call_text(call, "case-weights", NULL);
    chosen.require = ss_call_text(call, "require", NULL);
    chosen.store = ss_call_text(call, "store", NULL);
    chosen.all_metrics = ss_call_has(call, "all-metrics");
    chosen.missing_fails = ss_call_has(call, "missing-fails");
    chosen.threads = call->threads;
    chosen.force = call->force;
    SS_SET_TRAJECTORY_OPTIONS(call, chosen);
    ss_table *table = NULL;
    ss_status status = ss_score(call->operands[0], &chosen, call->observer, &table, err);
    if (table && chosen.store)
        ss_call_say(call, "stored the runs in %s as %s", chosen.scenario, chosen.store);
    if (table)
        SS_TRY(ss_call_print(call, table, err));
    return status;
}

static const ss_option score_options[] = {
    {"all-metrics", NULL, "show all of SteerBench's metrics", .kind = SS_OPTION_FLAG},
    {"weights", "C,T,E", "each agent's weights of collisions, time and energy (default: 50,1,1)",
     .kind = SS_OPTION_TEXT},
    {"agent-weights", "ID=C:T:E,...", "other weights for these agents", .kind = SS_OPTION_LIST},
    {"case-weights", "C,T,E", "weights on top of those, for the run's score (default: 1,1,1)",
     .kind = SS_OPTION_TEXT},
    {"require", "CONDITION", "exit with 1 unless every agent's metrics meet it",
     .kind = SS_OPTION_TEXT},
    {"store", "NAME", "store the runs in the study, as an algorithm of this name",
     .kind = SS_OPTION_TEXT},
    {"missing-fails", NULL, "count a scenario that has no file as one in which nobody arrived",
     .kind = SS_OPTION_FLAG},
    {0}};

const ss_command ss_command_score = {
    .name = "score",
    .section = SS_SECTION_JUDGE,
    .order = 10,
    .summary = "measure trajectories from any simulator, or from real crowds",
    .usage = "TRAJECTORY|DIR [--scenario FILE [-s CATEGORY/INDEX]] [--store NAME]",
    .about = "TRAJECTORY is CSV with the columns id, time, x and y, a SteerSuite .rec, Juelich or "
             "PedPy text, Data Archive HDF5, JuPedSim SQLite, ETH or UCY text, or the output of "
             "Vadere, TrajNet++, SUMO or Pathfinder. Each agent gets "
             "a row: SteerBench's metrics and score (lower is better), and its quality (higher is "
             "better). With no scenario, a track's end stands for its goal.\n"
             "DIR holds many runs, and each gets a row. They are matched to a study's scenarios by "
             "the names that export gives, DIR/CATEGORY/INDEX.csv, or by CATEGORY-INDEX.csv.",
    .example = "steerspace score walk.csv --scenario doorway.json\n"
               "steerspace score corridor.txt --fps 16 --unit cm --all-metrics --csv\n"
               "steerspace score run.rec --require 'arrived and collisions == 0'\n"
               "steerspace score runs/ --scenario study.h5 --store mine",
    .operand = "TRAJECTORY",
    .least_operands = 1,
    .most_operands = 1,
    .options = {SS_TRAJECTORY_OPTIONS, score_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run};

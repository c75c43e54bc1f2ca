#include "cli/options/trajectory_options.h"
#include "core/base/array.h"
#include "core/text/number.h"
#include "study/score/scoring.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* What the command holds while it works. */
typedef struct holdings {
    ss_own_weights *own;
    size_t own_count, own_capacity;
    char *own_text;
    ss_expr *requirement;
    ss_source *source;
    ss_trajectory trajectory;
} holdings;

static ss_status parse_weights(const char *option, const char *text, ss_score_weights *weights,
                               ss_error *err)
{
    if (!text || ss_score_weights_parse(text, weights, err) == SS_OK)
        return SS_OK;
    ss_error_prefix(err, "--%s", option);
    return SS_EUSAGE;
}

static ss_status parse_own_weights(const char *text, holdings *held, ss_error *err)
{
    if (!(held->own_text = strdup(text)))
        return ss_fail_memory(err);
    for (char *rest = held->own_text, *item; (item = strsep(&rest, ","));) {
        ss_own_weights own;
        if (!ss_parse_integer(strsep(&item, "="), &own.id) || !item ||
            ss_score_weights_parse(item, &own.weights, NULL) != SS_OK)
            return ss_fail(err, SS_EUSAGE, "--agent-weights takes a list such as %s, not '%s'",
                           "0=50:100:1,3=50:1:2", text);
        if (!SS_RESERVE(held->own, held->own_capacity, held->own_count + 1))
            return ss_fail_memory(err);
        held->own[held->own_count++] = own;
    }
    return SS_OK;
}

static ss_status read_options(const ss_call *call, holdings *held, ss_scoring *scoring,
                              ss_error *err)
{
    const char *own = ss_call_text(call, "agent-weights", NULL);
    const char *condition = ss_call_text(call, "require", NULL);
    if (own)
        SS_TRY(parse_own_weights(own, held, err));
    if (condition && ss_requirement_parse((ss_cursor){condition, "--require", 1, 1},
                                          &held->requirement, err) != SS_OK)
        return SS_EUSAGE;
    *scoring = (ss_scoring){.reading = ss_call_trajectory_options(call),
                            .agent_weights = SS_AGENT_WEIGHTS,
                            .case_weights = SS_CASE_WEIGHTS,
                            .own = held->own,
                            .own_count = held->own_count,
                            .requirement = held->requirement,
                            .all_metrics = ss_call_has(call, "all-metrics")};
    SS_TRY(parse_weights("weights", ss_call_text(call, "weights", NULL), &scoring->agent_weights,
                         err));
    return parse_weights("case-weights", ss_call_text(call, "case-weights", NULL),
                         &scoring->case_weights, err);
}

static ss_status finish(const ss_call *call, ss_table *table, size_t failures, const char *kind,
                        ss_error *err)
{
    SS_TRY(ss_call_print(call, table, err));
    if (failures == 0)
        return SS_OK;
    return ss_fail(err, SS_EINPUT, "%zu %s%s the requirement '%s'", failures, kind,
                   failures == 1 ? " fails" : "s fail", ss_call_text(call, "require", ""));
}

static ss_status score_file(const ss_call *call, holdings *held, ss_scoring *scoring, ss_error *err)
{
    const char *path = call->operands[0];
    ss_run_score score;
    ss_table *table = NULL;
    if (ss_call_has(call, "missing-fails"))
        return ss_fail(err, SS_EUSAGE, "--missing-fails is for a folder of runs");
    SS_TRY(ss_call_trajectory_scenario(call, &scoring->reading, &held->source, err));
    ss_status read = ss_trajectory_read(path, &scoring->reading, &held->trajectory, err);
    SS_TRY(ss_call_explain_reading(call, read, err));
    SS_TRY(ss_score_tracks(path, &held->trajectory, scoring, &score, &table, err));
    return finish(call, table, score.failures, "agent", err);
}

static ss_status score_folder(const ss_call *call, const ss_scoring *scoring, ss_error *err)
{
    ss_run_folder folder = {.path = call->operands[0],
                            .scenarios = ss_call_text(call, "scenario", NULL),
                            .selection = ss_call_text(call, "select", NULL),
                            .agents = ss_call_agents(call),
                            .store = ss_call_text(call, "store", NULL),
                            .missing_fails = ss_call_has(call, "missing-fails"),
                            .force = call->force,
                            .threads = call->threads};
    if (!folder.scenarios &&
        (folder.store || folder.selection || folder.agents || folder.missing_fails))
        return ss_fail(err, SS_EUSAGE, "--store, --missing-fails, --agents and -s need --scenario");
    if (scoring->all_metrics)
        return ss_fail(err, SS_EUSAGE, "--all-metrics is for the agents of one file");
    ss_table *table = NULL;
    size_t failures = 0;
    SS_TRY(ss_score_folder(&folder, scoring, &table, &failures, err));
    if (folder.store)
        ss_call_say(call, "stored the runs in %s as %s", folder.scenarios, folder.store);
    return finish(call, table, failures, "run", err);
}

static ss_status run(const ss_call *call, ss_error *err)
{
    holdings held = {0};
    ss_scoring scoring;
    struct stat info;
    bool is_folder = stat(call->operands[0], &info) == 0 && S_ISDIR(info.st_mode);
    ss_status status = read_options(call, &held, &scoring, err);
    if (status == SS_OK)
        status = is_folder || ss_call_has(call, "store") ? score_folder(call, &scoring, err)
                                                         : score_file(call, &held, &scoring, err);
    ss_trajectory_free(&held.trajectory);
    ss_source_close(held.source);
    ss_expr_free(held.requirement);
    free(held.own_text);
    free(held.own);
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
             "PedPy text, Data Archive HDF5, JuPedSim SQLite, or ETH or UCY text. Each agent gets "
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

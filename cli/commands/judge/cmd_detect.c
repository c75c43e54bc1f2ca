#include "analyze/behaviour/tables.h"
#include "cli/console.h"
#include "cli/options/trajectory_options.h"
#include "study/stages/detect.h"
#include "study/tables/behaviours.h"

static const ss_option rule_options[] = {
    {.name = "rules",
     .kind = SS_OPTION_TEXT,
     .value = "FILE",
     .help = "detect this file's rules in place of the built-in ones"},
    {.name = "sketch",
     .kind = SS_OPTION_TEXT,
     .value = "FILE",
     .help = "likewise, this file's drawn paths or curves"},
    {.name = "built-in", .help = "detect the built-in rules too"},
    {.name = "only", .kind = SS_OPTION_LIST, .value = "RULE,...", .help = "detect only these"},
    {.name = "except", .kind = SS_OPTION_LIST, .value = "RULE,...", .help = "leave these out"},
    {.name = "let",
     .kind = SS_OPTION_LIST,
     .value = "NAME=VALUE,...",
     .help = "change constants of the rules, such as max_speed=3"},
    {.name = "list", .help = "list the rules and read no file"},
    {0}};

static const ss_option episode_options[] = {
    {.name = "summary", .help = "print each rule's total in place of the episodes"},
    {.name = "every",
     .kind = SS_OPTION_REAL,
     .value = "SECONDS",
     .least = 0.001,
     .help = "count the episodes that start in each such period"},
    {.name = "fail-on",
     .kind = SS_OPTION_LIST,
     .value = "RULE,...",
     .help =
         "exit with 1 if one of these fires, or is skipped; 'any' for all that are not skipped"},
    {0}};

static const ss_option study_options[] = {
    {.name = "algorithm",
     .letter = 'a',
     .kind = SS_OPTION_LIST,
     .value = "ALGORITHM,...",
     .help = "in a study: count for these (default: all that have results)"},
    {.name = "category",
     .letter = 'c',
     .kind = SS_OPTION_LIST,
     .value = "CATEGORY,...",
     .help = "in a study: only these categories"},
    {0}};

static ss_status run_on_study(const ss_call *call, const ss_rules *rules, ss_error *err)
{
    SS_TRY(ss_call_refuse(call, episode_options, "a trajectory", err));
    for (const ss_option *const *group = ss_trajectory_option_groups; *group; group++)
        SS_TRY(ss_call_refuse(call, *group, "a trajectory", err));
    const ss_detect_options options = {.rules = rules,
                                       .custom_rules =
                                           ss_call_first_given(call, rule_options) != NULL,
                                       .algorithms = ss_call_text(call, "algorithm", NULL),
                                       .categories = ss_call_text(call, "category", NULL),
                                       .threads = call->threads,
                                       .force = call->force};
    SS_TRY(ss_detect_in_study(call->operands[0], &options, call->observer, err));
    ss_study *study = NULL;
    ss_table *table = NULL;
    SS_TRY(ss_study_open(call->operands[0], &study, err));
    ss_status status = ss_table_kind_make(&ss_behaviours_table, study, options.categories,
                                          call->observer, &table, err);
    SS_TRY(ss_study_close(study, status, err));
    return ss_call_print(call, table, err);
}

static ss_status read_frames(const ss_call *call, const ss_rules *rules, ss_episode_log *log,
                             ss_detection *detection, ss_error *err)
{
    ss_trajectory_options options = ss_call_trajectory_options(call);
    ss_source *source = NULL;
    ss_frames *frames = NULL;
    ss_status status = ss_call_trajectory_scenario(call, &options, &source, err);
    if (status == SS_OK)
        status = ss_call_explain_reading(
            call, ss_frames_open(call->operands[0], &options, &frames, err), err);
    if (status == SS_OK)
        status = ss_detect(rules, frames, ss_episode_log_sink(log), call->observer, detection, err);
    ss_frames_close(frames);
    ss_source_close(source);
    return status;
}

static ss_status print_findings(const ss_call *call, const ss_rules *rules, ss_episode_log *log,
                                const ss_detection *detection, ss_error *err)
{
    ss_table *table = NULL;
    if (ss_call_has(call, "summary")) {
        SS_TRY(ss_totals_table(rules, log, detection, &table, err));
    } else if (ss_call_has(call, "every")) {
        SS_TRY(
            ss_timeline_table(rules, log, detection, ss_call_real(call, "every", 1), &table, err));
    } else if (log->latest.count == 0 && call->format == SS_TABLE_ALIGNED) {
        ss_call_say(call, "no rule fires");
    } else if (!call->console->silent) {
        ss_console_clear(call->console);
        SS_TRY(ss_episodes_write(rules, log, call->format, stdout, err));
    }
    return table ? ss_call_print(call, table, err) : SS_OK;
}

/* A rule that was named but skipped fails too: a check that could not run has not passed. */
static ss_status judge(const ss_rules *rules, const bool *named, bool any,
                       const ss_episode_log *log, const ss_detection *detection, ss_error *err)
{
    for (size_t rule = 0; rule < rules->count; rule++) {
        size_t episodes = log->totals[rule].episodes;
        if (named[rule] && detection->lacking[rule])
            return ss_fail(err, SS_EINPUT, "%s could not be checked; give --scenario",
                           rules->names[rule]);
        if ((any || named[rule]) && episodes > 0)
            return ss_fail(err, SS_EINPUT, "%s fired %zu time%s", rules->names[rule], episodes,
                           episodes == 1 ? "" : "s");
    }
    return SS_OK;
}

static ss_status run_on_trajectory(const ss_call *call, const ss_rules *rules, ss_error *err)
{
    SS_TRY(ss_call_refuse(call, study_options, "a study", err));
    if (ss_call_has(call, "summary") && ss_call_has(call, "every"))
        return ss_fail(err, SS_EUSAGE, "give --summary or --every, not both");
    const char *fail_on = ss_call_text(call, "fail-on", "");
    bool named[SS_MAX_RULES] = {0}, any = ss_same_name(fail_on, "any");
    if (!any)
        SS_TRY(ss_rules_choose(rules, fail_on, named, err));
    ss_episode_log log = {0};
    ss_detection detection;
    ss_status status = read_frames(call, rules, &log, &detection, err);
    if (status == SS_OK)
        status = print_findings(call, rules, &log, &detection, err);
    if (status == SS_OK)
        status = judge(rules, named, any, &log, &detection, err);
    ss_episode_log_free(&log);
    return status;
}

static ss_status run_with(const ss_call *call, const ss_rules *rules, ss_error *err)
{
    if (ss_call_has(call, "list")) {
        ss_table *table = NULL;
        SS_TRY(ss_rules_table(rules, &table, err));
        return ss_call_print(call, table, err);
    }
    if (call->operand_count == 0)
        return ss_fail(err, SS_EUSAGE, "give a trajectory or a study, or --list");
    return ss_call_names_study(call) ? run_on_study(call, rules, err)
                                     : run_on_trajectory(call, rules, err);
}

static ss_status run(const ss_call *call, ss_error *err)
{
    const char *files[2];
    ss_rules_options options = {.files = files,
                                .with_built_in = ss_call_has(call, "built-in"),
                                .settings = ss_call_text(call, "let", NULL),
                                .only = ss_call_text(call, "only", NULL),
                                .except = ss_call_text(call, "except", NULL)};
    if (ss_call_has(call, "rules"))
        files[options.file_count++] = ss_call_text(call, "rules", NULL);
    if (ss_call_has(call, "sketch"))
        files[options.file_count++] = ss_call_text(call, "sketch", NULL);
    ss_rules *rules = NULL;
    SS_TRY(ss_rules_load(&options, &rules, err));
    ss_status status = run_with(call, rules, err);
    ss_rules_free(rules);
    return status;
}

const ss_command ss_command_detect = {
    .name = "detect",
    .section = SS_SECTION_JUDGE,
    .order = 30,
    .summary = "find collisions, jams, oscillations and other behaviours",
    .usage = "TRAJECTORY|STUDY [--scenario FILE [-s ...]] [--rules FILE] [--sketch FILE]",
    .about = "Prints a row for each episode in a trajectory: the rule, the agent, the other agent "
             "if there is one, and its start and end in seconds. A rule that needs goals or "
             "obstacles is skipped unless the file or --scenario gives them.\n"
             "In a study, it runs each algorithm again on the failure and challenge sets, stores "
             "the counts, and prints how each algorithm fails in each family. Counts that are "
             "stored already are kept, unless --force is given.",
    .example = "steerspace detect run.rec\n"
               "steerspace detect walk.csv --scenario doorway.json --fail-on collision,stationary\n"
               "steerspace detect soak.rec --every 60 --csv\n"
               "steerspace detect study.h5 -a orca,ppr",
    .operand = "FILE",
    .most_operands = 1,
    .options = {rule_options, episode_options, SS_TRAJECTORY_OPTIONS, study_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run,
};

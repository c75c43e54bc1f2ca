#include "analyze/behaviour/tables.h"
#include "cli/console.h"
#include "cli/options/trajectory_options.h"
#include "study/stages/detect_file.h"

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

static ss_status print_episodes(const void *context, const ss_rules *rules, ss_episode_log *log,
                                ss_error *err)
{
    const ss_call *call = context;
    if (log->latest.count == 0 && call->format == SS_TABLE_ALIGNED) {
        ss_call_say(call, "no rule fires");
    } else if (!call->console->silent) {
        ss_console_clear(call->console);
        SS_TRY(ss_episodes_write(rules, log, call->format, stdout, err));
    }
    return SS_OK;
}

static ss_status run(const ss_call *call, ss_error *err)
{
    ss_detect_options chosen = ss_detect_defaults();
    chosen.rules = ss_call_text(call, "rules", NULL);
    chosen.sketch = ss_call_text(call, "sketch", NULL);
    chosen.only = ss_call_text(call, "only", NULL);
    chosen.except = ss_call_text(call, "except", NULL);
    chosen.let = ss_call_text(call, "let", NULL);
    chosen.algorithms = ss_call_text(call, "algorithm", NULL);
    chosen.categories = ss_call_text(call, "category", NULL);
    chosen.fail_on = ss_call_text(call, "fail-on", NULL);
    chosen.built_in = ss_call_has(call, "built-in");
    chosen.list = ss_call_has(call, "list");
    chosen.summary = ss_call_has(call, "summary");
    chosen.every = ss_call_real(call, "every", 0);
    chosen.threads = call->threads;
    chosen.force = call->force;
    SS_SET_TRAJECTORY_OPTIONS(call, chosen);
    const ss_episode_writer writer = {print_episodes, call};
    ss_table *table = NULL;
    ss_status status = ss_detect_to(call->operand_count ? call->operands[0] : NULL, &chosen,
                                    &writer, call->observer, &table, err);
    if (table)
        SS_TRY(ss_call_print(call, table, err));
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

#include "analyze/behaviour/language/rules.h"
#include "cli/options/trajectory_options.h"
#include "core/base/array.h"
#include "core/scenario/unreachable_goals.h"
#include "io/file/output.h"
#include "report/page/page.h"
#include "report/page/playback.h"
#include "study/stored/rerun.h"

#include <stdlib.h>

/* What the command holds while it works. */
typedef struct viewing {
    ss_rules *rules;
    ss_source *source;
    ss_algorithm_list algorithms;
    ss_trajectory trajectory;
    ss_packet packet;
} viewing;

static ss_status pack_recording(const ss_call *call, viewing *job, ss_error *err)
{
    ss_trajectory_options options = ss_call_trajectory_options(call);
    SS_TRY(ss_call_trajectory_scenario(call, &options, &job->source, err));
    SS_TRY(ss_trajectory_read(call->operands[0], &options, &job->trajectory, err));
    return ss_playback_of_recording(&job->trajectory, options.scenario, job->rules, &job->packet,
                                    err);
}

static ss_status pack_runs(const ss_call *call, viewing *job, ss_error *err)
{
    SS_TRY(ss_call_refuse(call, ss_walked_options, "a trajectory", err));
    SS_TRY(ss_call_refuse(call, ss_trajectory_file_options, "a trajectory", err));
    ss_source_block block;
    SS_TRY(ss_call_open_source(call, call->operands[0], &job->source, err));
    SS_TRY(ss_source_pick(job->source, ss_call_text(call, "select", NULL), &block, err));
    ss_study *study = ss_source_study(job->source);
    if (study && !ss_call_has(call, "algorithm"))
        for (size_t i = 0; i < ss_study_algorithm_count(study, block.category); i++)
            ss_rerun_add(ss_study_algorithm(study, block.category, i), &job->algorithms);
    if (job->algorithms.count == 0)
        SS_TRY(ss_algorithms_parse(ss_call_text(call, "algorithm", SS_DEFAULT_ALGORITHMS),
                                   &job->algorithms, err));
    ss_name name = ss_source_name(job->source, &block, 0);
    ss_warn_unreachable_goals(block.scenarios[0], name.text, call->observer);
    return ss_playback_of_runs(block.scenarios[0], &job->algorithms, job->rules, call->threads,
                               call->observer, &job->packet, err);
}

static ss_status load_rules(const ss_call *call, ss_rules **rules, ss_error *err)
{
    static const char *const names[] = {"rules", "sketch"};
    const char *files[SS_COUNT(names)];
    ss_rules_options options = {.files = files, .with_built_in = true};
    for (size_t i = 0; i < SS_COUNT(names); i++)
        if (ss_call_has(call, names[i]))
            files[options.file_count++] = ss_call_text(call, names[i], NULL);
    return ss_rules_load(&options, rules, err);
}

/* The options that the file was read with, which the sketch pad's command needs too. */
static ss_table *options_table(const ss_call *call)
{
    static const ss_column columns[] = {{.name = "name"}, {.name = "value"}};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    for (const ss_option *const *group = ss_trajectory_option_groups; *group; group++)
        for (const ss_option *option = *group; option->name; option++)
            if (ss_call_has(call, option->name)) {
                ss_table_put_text(table, option->name);
                ss_table_put_text(table, ss_call_text(call, option->name, NULL));
            }
    return table;
}

static ss_status view(const ss_call *call, viewing *job, ss_error *err)
{
    const char *file = call->operands[0], *path = ss_call_text(call, "output", NULL);
    bool runs =
        ss_call_has(call, "algorithm") || ss_call_names_scenario(call) || ss_call_names_study(call);
    SS_TRY(ss_output_check(path, call->force, err));
    SS_TRY(load_rules(call, &job->rules, err));
    SS_TRY(runs ? pack_runs(call, job, err) : pack_recording(call, job, err));
    ss_page_subject subject = {file, runs ? ss_call_text(call, "select", NULL) : NULL,
                               .rules = job->rules};
    ss_output output;
    SS_TRY(ss_output_open(&output, path, call->force, err));
    ss_status status = ss_page_begin(output.file, &subject, err);
    if (status == SS_OK)
        status = ss_page_take_table(output.file, "options", options_table(call), err);
    ss_page_add(output.file, "replay", &job->packet);
    ss_page_end(output.file);
    SS_TRY(ss_output_finish(&output, status, err));
    ss_call_say(call, "wrote %s", path);
    return SS_OK;
}

static ss_status run(const ss_call *call, ss_error *err)
{
    viewing job = {0};
    ss_status status = view(call, &job, err);
    free(job.packet.text);
    ss_trajectory_free(&job.trajectory);
    ss_algorithms_free(&job.algorithms);
    ss_source_close(job.source);
    ss_rules_free(job.rules);
    return status;
}

static const ss_option view_options[] = {
    {"output", "PAGE", "the HTML file to write", .kind = SS_OPTION_TEXT, .letter = 'o',
     .required = true},
    {"algorithm", "ALGORITHM,...",
     "FILE holds scenarios: run these on one (default for a study: those that it has results of)",
     .kind = SS_OPTION_LIST, .letter = 'a'},
    {"rules", "FILE", "detect this file's rules beside the built-in ones", .kind = SS_OPTION_TEXT},
    {"sketch", "FILE", "likewise for its sketches", .kind = SS_OPTION_TEXT},
    {0}};

const ss_command ss_command_view = {
    .name = "view",
    .section = SS_SECTION_SCENARIOS,
    .order = 45,
    .summary = "replay a trajectory or a scenario in a web page",
    .usage = "FILE [-s CATEGORY/INDEX] [-a ALGORITHM,...] -o PAGE",
    .about = "The page is one file that works offline. It has the report's viewer, with collisions "
             "and detected behaviours on the time line, and its sketch pad.\n"
             "FILE is any trajectory that score reads, or a study or scenario file, on which the "
             "algorithms then run side by side. A CSV file is a scenario only if -a is given.",
    .example = "steerspace view run.rec -o run.html\n"
               "steerspace view walk.csv --scenario doorway.json -o walk.html\n"
               "steerspace view study.h5 -s representative/17 -o replay.html\n"
               "steerspace view doorway.json -a orca,ppr -o doorway.html",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .options = {view_options, SS_TRAJECTORY_OPTIONS},
    .takes = SS_TAKES_FORCE,
    .run = run};

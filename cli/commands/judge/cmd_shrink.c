#include "analyze/metrics/shrink.h"
#include "cli/options/scenario_options.h"
#include "core/base/array.h"
#include "core/scenario/unreachable_goals.h"
#include "core/text/number.h"
#include "io/scenario/json.h"
#include "report/picture/canvas.h"
#include "report/picture/sheet.h"
#include "study/source/source.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { BEFORE, AFTER, STAGES };

/* What the command holds while it works. */
typedef struct shrinking {
    const ss_call *call;
    const char *path, *condition;
    char *picture;
    ss_sheet_options drawing; /* has the algorithm, and then any that it is set against */
    ss_sheet sheet;
    ss_source *source;
    ss_name name;
    ss_expr *failure;
    ss_shrinker shrinker;
    ss_scenario *scenarios[STAGES]; /* the first is the source's */
    ss_outcome outcomes[STAGES];
} shrinking;

static ss_status choose_algorithms(shrinking *job, ss_error *err)
{
    ss_algorithm_list *list = &job->drawing.algorithms;
    const char *against = ss_call_text(job->call, "against", NULL);
    SS_TRY(ss_algorithms_parse(ss_call_text(job->call, "algorithm", NULL), list, err));
    if (against)
        SS_TRY(ss_algorithms_parse(against, list, err));
    if (list->count != (against ? 2 : 1))
        return ss_fail(err, SS_EUSAGE,
                       "shrink takes one algorithm with -a, and one with --against");
    job->shrinker.algorithm = list->items[0];
    job->shrinker.against = against ? list->items[1] : NULL;
    return SS_OK;
}

static ss_status choose_files(shrinking *job, ss_error *err)
{
    const ss_call *call = job->call;
    const char *picture = ss_call_text(call, "picture", NULL), *dot = strrchr(job->path, '.');
    if (!dot || strcasecmp(dot, ".json") != 0)
        return ss_fail(err, SS_EUSAGE, "shrink writes JSON, so '%s' must end in .json", job->path);
    if (!(job->picture = strdup(picture ? picture : job->path)))
        return ss_fail_memory(err);
    if (!picture)
        memcpy(job->picture + (dot - job->path), ".png", sizeof ".png");
    SS_TRY(ss_output_check(job->path, call->force, err));
    return ss_canvas_check(job->picture, call->force, err);
}

static ss_status refuse_success(const shrinking *job, ss_error *err)
{
    const ss_outcome *outcome = &job->outcomes[BEFORE];
    const char *algorithm = ss_algorithm_name(job->shrinker.algorithm);
    char quality[SS_NUMBER_BYTES], bound[SS_NUMBER_BYTES];
    ss_format_fixed(quality, outcome->quality, 3);
    ss_format_fixed(bound, (floor(100 * outcome->quality) + 1) / 100, 2);
    if (!job->condition)
        return ss_fail(err, SS_EINPUT,
                       "%s does not fail with %s: all agents arrive with no collision, at quality "
                       "%s; to shrink it all the same, say what counts as failing, such as "
                       "--while 'quality < %s'",
                       job->name.text, algorithm, quality, bound);
    return ss_fail(err, SS_EINPUT,
                   "%s does not fail with %s: '%.200s' is false, with solved = %d, stuck = %zu, "
                   "collisions = %u and quality = %s",
                   job->name.text, algorithm, job->condition, outcome->solved,
                   job->scenarios[BEFORE]->agent_count - outcome->arrived, outcome->collisions,
                   quality);
}

/* Settles what failing means, and checks that the scenario does so. */
static ss_status find_failure(shrinking *job, ss_error *err)
{
    ss_shrinker *shrinker = &job->shrinker;
    ss_scenario *scenario = job->scenarios[BEFORE];
    ss_outcome *outcome = &job->outcomes[BEFORE], other;
    SS_TRY(ss_shrinker_run(shrinker, shrinker->algorithm, scenario, outcome, err));
    if (!job->condition && (job->condition = ss_failure_shown(scenario, outcome)))
        SS_TRY(ss_failure_parse(job->condition, "--while", &job->failure, err));
    if (!job->failure || !ss_failure_holds(job->failure, scenario, outcome))
        return refuse_success(job, err);
    shrinker->failure = job->failure;
    if (!shrinker->against)
        return SS_OK;
    SS_TRY(ss_shrinker_run(shrinker, shrinker->against, scenario, &other, err));
    if (ss_failure_holds(job->failure, scenario, &other))
        return ss_fail(err, SS_EINPUT, "%s does not split %s from %s: '%.200s' holds for both",
                       job->name.text, ss_algorithm_name(shrinker->algorithm),
                       ss_algorithm_name(shrinker->against), job->condition);
    return SS_OK;
}

/* The scenario gets its name last, so that it never stands without its picture. */
static ss_status write_files(shrinking *job, ss_error *err)
{
    const char *slash = strrchr(job->path, '/');
    SS_TRY(ss_sheet_add(&job->sheet, job->scenarios[AFTER], slash ? slash + 1 : job->path, err));
    ss_output output;
    SS_TRY(ss_output_open(&output, job->path, job->call->force, err));
    ss_json_write(output.file, job->scenarios[AFTER], job->name.text);
    return ss_output_finish(&output, ss_sheet_write(&job->sheet, &job->drawing, job->picture, err),
                            err);
}

static ss_status print_outcomes(const shrinking *job, ss_error *err)
{
    static const ss_column columns[] = {{.name = "scenario"},
                                        {.name = "agents", .type = SS_COLUMN_INTEGER},
                                        {.name = "obstacles", .type = SS_COLUMN_INTEGER},
                                        {.name = "stuck", .type = SS_COLUMN_INTEGER},
                                        {.name = "collisions", .type = SS_COLUMN_INTEGER},
                                        {.name = "solved", .type = SS_COLUMN_INTEGER},
                                        {.name = "quality", .type = SS_COLUMN_REAL, .decimals = 3}};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    for (int stage = 0; stage < STAGES; stage++) {
        const ss_scenario *scenario = job->scenarios[stage];
        const ss_outcome *outcome = &job->outcomes[stage];
        ss_table_put_text(table, stage == BEFORE ? job->name.text : job->path);
        ss_table_put_integer(table, (int64_t)scenario->agent_count);
        ss_table_put_integer(table, (int64_t)scenario->map->obstacle_count);
        ss_table_put_integer(table, (int64_t)scenario->agent_count - outcome->arrived);
        ss_table_put_integer(table, outcome->collisions);
        ss_table_put_integer(table, outcome->solved);
        ss_table_put_real(table, outcome->quality);
    }
    const ss_shrinker *shrinker = &job->shrinker;
    ss_table_add_note(table, "Failing means '%s' with %s%s%s.", job->condition,
                      ss_algorithm_name(shrinker->algorithm),
                      shrinker->against ? ", and not with " : "",
                      shrinker->against ? ss_algorithm_name(shrinker->against) : "");
    ss_table_add_note(table, "No one agent or obstacle can be spared; this took %llu simulations.",
                      (unsigned long long)shrinker->simulations);
    SS_TRY(ss_table_finish(table, SS_OK, &table, err));
    return ss_call_print(job->call, table, err);
}

static ss_status shrink(shrinking *job, ss_error *err)
{
    const ss_call *call = job->call;
    SS_TRY(choose_algorithms(job, err));
    if (job->condition)
        SS_TRY(ss_failure_parse(job->condition, "--while", &job->failure, err));
    SS_TRY(choose_files(job, err));
    ss_source_block block;
    SS_TRY(ss_call_open_source(call, call->operands[0], &job->source, err));
    SS_TRY(ss_source_pick(job->source, ss_call_text(call, "select", NULL), &block, err));
    job->name = ss_source_name(job->source, &block, 0);
    job->scenarios[BEFORE] = block.scenarios[0];
    ss_warn_unreachable_goals(job->scenarios[BEFORE], job->name.text, call->observer);
    SS_TRY(find_failure(job, err));
    SS_TRY(ss_shrink(&job->shrinker, job->scenarios[BEFORE], &job->scenarios[AFTER], err));
    SS_TRY(ss_shrinker_run(&job->shrinker, job->shrinker.algorithm, job->scenarios[AFTER],
                           &job->outcomes[AFTER], err));
    SS_TRY(write_files(job, err));
    ss_call_say(call, "wrote %s and %s", job->path, job->picture);
    return print_outcomes(job, err);
}

static ss_status run(const ss_call *call, ss_error *err)
{
    shrinking job = {
        .call = call,
        .path = ss_call_text(call, "output", NULL),
        .condition = ss_call_text(call, "while", NULL),
        .drawing = {.threads = call->threads, .force = call->force, .observer = call->observer},
        .shrinker = {.threads = call->threads, .observer = call->observer}};
    ss_status status = shrink(&job, err);
    ss_sheet_free(&job.sheet);
    ss_scenario_free(job.scenarios[AFTER]);
    ss_source_close(job.source);
    ss_expr_free(job.failure);
    ss_algorithms_free(&job.drawing.algorithms);
    free(job.picture);
    return status;
}

static const ss_option shrink_options[] = {
    {"output", "SMALL.json", "the scenario to write", .kind = SS_OPTION_TEXT, .letter = 'o',
     .required = true},
    {"algorithm", "ALGORITHM", "the algorithm that fails", .kind = SS_OPTION_TEXT, .letter = 'a',
     .required = true},
    {"while", "EXPR",
     "what failing means: a condition on solved, stuck (agents that never arrive), collisions, "
     "quality, arrived and agents",
     .kind = SS_OPTION_TEXT},
    {"against", "ALGORITHM", "an algorithm that must not fail", .kind = SS_OPTION_TEXT},
    {"picture", "PICTURE", "a .png, .svg or .pdf of the run (default: SMALL.png)",
     .kind = SS_OPTION_TEXT},
    {0}};

const ss_command ss_command_shrink = {
    .name = "shrink",
    .section = SS_SECTION_JUDGE,
    .order = 60,
    .summary = "cut a failing scenario down to what makes it fail",
    .usage = "FILE [-s CATEGORY/INDEX] -a ALGORITHM -o SMALL.json [--while EXPR]",
    .about = "Removes agents and obstacles for as long as the scenario fails, until no single one "
             "can be spared. FILE is a study or a scenario file.\n"
             "Without --while, failing is the first of these that the scenario shows: 'not "
             "solved', 'stuck > 0', 'collisions > 0'.",
    .example = "steerspace shrink found.h5 -s 0 -a orca -o small.json\n"
               "steerspace shrink doorway.json -a ppr --while 'quality < 0.95' -o slow.json",
    .operand = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .options = {shrink_options, ss_select_one_options, ss_scenario_file_options},
    .takes = SS_TAKES_FORCE | SS_TAKES_FORMAT,
    .run = run};

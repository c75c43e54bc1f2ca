#include "study/search/shrink.h"

#include "analyze/metrics/shrink.h"
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/scenario/unreachable_goals.h"
#include "core/text/number.h"
#include "io/file/output.h"
#include "io/scenario/json.h"
#include "study/parallel/dispatch.h"
#include "study/parallel/policy.h"
#include "study/source/source.h"

#include <string.h>

enum { BEFORE, AFTER, STAGES };

typedef struct shrink_job {
    const char *output;
    ss_shrink_options options;
    ss_algorithm_list algorithms; /* the one that fails, then any that must not */
    ss_source *source;
    ss_name name;
    ss_expr *failure;
    ss_shrinker shrinker;
    ss_scenario *scenarios[STAGES]; /* the source owns the first */
    ss_outcome outcomes[STAGES];
} shrink_job;

static ss_status begin(shrink_job *job, const ss_shrink_options *given, ss_error *err)
{
    ss_shrink_options *options = &job->options;
    *options = ss_shrink_defaults();
    SS_TAKE_OPTIONS(*options, given);
    SS_TRY(ss_threads_begin(&options->threads, err));
    if (options->policy)
        SS_TRY(ss_policy_add(options->policy, &job->algorithms, err));
    if (options->algorithm)
        SS_TRY(ss_algorithms_parse(options->algorithm, &job->algorithms, err));
    if (options->against)
        SS_TRY(ss_algorithms_parse(options->against, &job->algorithms, err));
    if (!options->algorithm == !options->policy ||
        job->algorithms.count != (options->against ? 2 : 1))
        return ss_fail(err, SS_EUSAGE,
                       "shrink takes one algorithm with -a, and one with --against");
    job->shrinker.algorithm = job->algorithms.items[0];
    job->shrinker.against = options->against ? job->algorithms.items[1] : NULL;
    job->shrinker.threads = options->threads;
    if (options->condition)
        SS_TRY(ss_failure_parse(options->condition, "--while", &job->failure, err));
    const char *dot = strrchr(job->output, '.');
    if (!dot || strcasecmp(dot, ".json") != 0)
        return ss_fail(err, SS_EUSAGE, "shrink writes JSON, so '%s' must end in .json",
                       job->output);
    return ss_output_check(job->output, options->force, err);
}

static ss_status end(shrink_job *job, ss_status status)
{
    ss_scenario_free(job->scenarios[AFTER]);
    ss_source_close(job->source);
    ss_expr_free(job->failure);
    ss_algorithms_free(&job->algorithms);
    return status;
}

static ss_status explain_no_failure(const shrink_job *job, ss_error *err)
{
    const ss_outcome *outcome = &job->outcomes[BEFORE];
    const char *algorithm = ss_algorithm_name(job->shrinker.algorithm);
    char quality[SS_NUMBER_BYTES], bound[SS_NUMBER_BYTES];
    ss_format_fixed(quality, outcome->quality, 3);
    ss_format_fixed(bound, (floor(100 * outcome->quality) + 1) / 100, 2);
    if (!job->options.condition)
        return ss_fail(err, SS_EINPUT,
                       "%s does not fail with %s: all agents arrive with no collision, at quality "
                       "%s; to shrink it all the same, say what counts as failing, such as "
                       "--while 'quality < %s'",
                       job->name.text, algorithm, quality, bound);
    return ss_fail(err, SS_EINPUT,
                   "%s does not fail with %s: '%.200s' is false, with solved = %d, stuck = %zu, "
                   "collisions = %u and quality = %s",
                   job->name.text, algorithm, job->options.condition, outcome->solved,
                   job->scenarios[BEFORE]->agent_count - outcome->arrived, outcome->collisions,
                   quality);
}

/* Chooses the failure condition if none was given, and checks that the scenario meets it. */
static ss_status find_failure(shrink_job *job, ss_error *err)
{
    ss_shrinker *shrinker = &job->shrinker;
    ss_scenario *scenario = job->scenarios[BEFORE];
    ss_outcome *outcome = &job->outcomes[BEFORE], other;
    SS_TRY(ss_shrinker_run(shrinker, shrinker->algorithm, scenario, outcome, err));
    if (!job->options.condition && (job->options.condition = ss_failure_shown(scenario, outcome)))
        SS_TRY(ss_failure_parse(job->options.condition, "--while", &job->failure, err));
    if (!job->failure || !ss_failure_holds(job->failure, scenario, outcome))
        return explain_no_failure(job, err);
    shrinker->failure = job->failure;
    if (!shrinker->against)
        return SS_OK;
    SS_TRY(ss_shrinker_run(shrinker, shrinker->against, scenario, &other, err));
    if (ss_failure_holds(job->failure, scenario, &other))
        return ss_fail(err, SS_EINPUT, "%s does not split %s from %s: '%.200s' holds for both",
                       job->name.text, ss_algorithm_name(shrinker->algorithm),
                       ss_algorithm_name(shrinker->against), job->options.condition);
    return SS_OK;
}

static ss_status tabulate(const shrink_job *job, ss_table **out, ss_error *err)
{
    const ss_column columns[] = {{.name = "scenario"},
                                 {.name = "agents", .type = SS_COLUMN_INTEGER},
                                 {.name = "obstacles", .type = SS_COLUMN_INTEGER},
                                 {.name = "stuck", .type = SS_COLUMN_INTEGER},
                                 ss_results[SS_RESULT_COLLISIONS].column,
                                 ss_results[SS_RESULT_SOLVED].column,
                                 ss_results[SS_RESULT_QUALITY].column,
                                 ss_results[SS_RESULT_CLEAN].column};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    for (int stage = 0; stage < STAGES; stage++) {
        const ss_scenario *scenario = job->scenarios[stage];
        const ss_outcome *outcome = &job->outcomes[stage];
        ss_table_put_text(table, stage == BEFORE ? job->name.text : job->output);
        ss_table_put_integer(table, (int64_t)scenario->agent_count);
        ss_table_put_integer(table, (int64_t)scenario->map->obstacle_count);
        ss_table_put_integer(table, (int64_t)scenario->agent_count - outcome->arrived);
        ss_table_put_integer(table, outcome->collisions);
        ss_table_put_integer(table, outcome->solved);
        ss_table_put_real(table, outcome->quality);
        ss_table_put_integer(table, outcome->clean);
    }
    const ss_shrinker *shrinker = &job->shrinker;
    ss_table_add_note(table, "Failing means '%s' with %s%s%s.", job->options.condition,
                      ss_algorithm_name(shrinker->algorithm),
                      shrinker->against ? ", and not with " : "",
                      shrinker->against ? ss_algorithm_name(shrinker->against) : "");
    ss_table_add_note(table, "No one agent or obstacle can be spared; this took %llu simulations.",
                      (unsigned long long)shrinker->simulations);
    return ss_table_finish(table, SS_OK, out, err);
}

static ss_status shrink(shrink_job *job, const char *path, ss_table **table, ss_error *err)
{
    const ss_observer *observer = job->shrinker.observer;
    ss_source_block block;
    SS_TRY(ss_source_open_rows(path, job->options.agents, observer, &job->source, err));
    SS_TRY(ss_source_pick(job->source, job->options.selection, &block, err));
    job->name = ss_source_name(job->source, &block, 0);
    job->scenarios[BEFORE] = block.scenarios[0];
    ss_warn_unreachable_goals(job->scenarios[BEFORE], job->name.text, observer);
    SS_TRY(find_failure(job, err));
    SS_TRY(ss_shrink_scenario(&job->shrinker, job->scenarios[BEFORE], &job->scenarios[AFTER], err));
    SS_TRY(ss_shrinker_run(&job->shrinker, job->shrinker.algorithm, job->scenarios[AFTER],
                           &job->outcomes[AFTER], err));
    ss_output output;
    SS_TRY(ss_output_open(&output, job->output, job->options.force, err));
    ss_json_write(output.file, job->scenarios[AFTER], job->name.text);
    SS_TRY(ss_output_finish(&output, SS_OK, err));
    return tabulate(job, table, err);
}

ss_status ss_shrink_check(const char *output, const ss_shrink_options *given, ss_error *err)
{
    shrink_job job = {.output = output};
    return end(&job, begin(&job, given, err));
}

ss_status ss_shrink(const char *path, const char *output, const ss_shrink_options *given,
                    const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(path);
    SS_NEED(output);
    shrink_job job = {.output = output, .shrinker = {.run = ss_run_batch, .observer = observer}};
    ss_status status = begin(&job, given, err);
    return end(&job, status == SS_OK ? shrink(&job, path, table, err) : status);
}

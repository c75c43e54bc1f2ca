/* Scoring a trajectory file, or a folder of them (docs/scoring.md). */
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/text/name_list.h"
#include "io/file/text.h"
#include "study/score/run_files.h"
#include "study/score/scoring.h"
#include "study/source/trajectory_input.h"

#include <steerspace/judge.h>

#include <stdlib.h>
#include <string.h>

typedef struct score_job {
    const char *path;
    ss_score_options options;
    ss_scoring scoring;
    ss_weight_override *overrides;
    size_t override_count, override_capacity;
    ss_expr *requirement;
    ss_source *source;
    ss_recorded_runs runs;
} score_job;

static ss_status parse_weights(const char *option, const char *text, ss_score_weights *weights,
                               ss_error *err)
{
    if (!text || ss_score_weights_parse(text, weights, err) == SS_OK)
        return SS_OK;
    ss_error_prefix(err, "--%s", option);
    return SS_EUSAGE;
}

static ss_status parse_agent_weights(const char *text, score_job *job, ss_error *err)
{
    const char *list = text;
    for (ss_name entry; ss_next_name(&list, SS_BLANKS_KEPT, &entry);) {
        char *equals = strrchr(entry.text, '=');
        ss_weight_override parsed;
        if (!equals || equals == entry.text ||
            ss_score_weights_parse(equals + 1, &parsed.weights, NULL) != SS_OK)
            return ss_fail(err, SS_EUSAGE, "--agent-weights takes a list such as %s, not '%s'",
                           "0=50:100:1,3=50:1:2", text);
        *equals = '\0';
        parsed.id = ss_show_id(ss_trim(entry.text), 0);
        if (!SS_RESERVE(job->overrides, job->override_capacity, job->override_count + 1))
            return ss_fail_memory(err);
        job->overrides[job->override_count++] = parsed;
    }
    return SS_OK;
}

static ss_status parse_options(score_job *job, const ss_observer *observer, ss_error *err)
{
    const ss_score_options *options = &job->options;
    if (options->agent_weights)
        SS_TRY(parse_agent_weights(options->agent_weights, job, err));
    if (options->require && ss_requirement_parse((ss_cursor){options->require, "--require", 1, 1},
                                                 &job->requirement, err) != SS_OK)
        return SS_EUSAGE;
    ss_scoring *scoring = &job->scoring;
    *scoring = (ss_scoring){.agent_weights = SS_AGENT_WEIGHTS,
                            .case_weights = SS_CASE_WEIGHTS,
                            .overrides = job->overrides,
                            .override_count = job->override_count,
                            .requirement = job->requirement,
                            .all_metrics = options->all_metrics};
    SS_TRY(
        ss_trajectory_input_parse(SS_TRAJECTORY_INPUT(*options), observer, &scoring->reading, err));
    SS_TRY(parse_weights("weights", options->weights, &scoring->agent_weights, err));
    return parse_weights("case-weights", options->case_weights, &scoring->case_weights, err);
}

static ss_status check_requirement(const score_job *job, size_t failures, const char *kind,
                                   ss_error *err)
{
    if (failures == 0)
        return SS_OK;
    return ss_fail(err, SS_EINPUT, "%zu %s%s the requirement '%s'", failures, kind,
                   failures == 1 ? " fails" : "s fail", job->options.require);
}

static ss_status score_file(score_job *job, ss_table **table, ss_error *err)
{
    ss_trajectory_options *reading = &job->scoring.reading;
    if (job->options.missing_fails)
        return ss_fail(err, SS_EUSAGE, "--missing-fails is for a folder of runs");
    SS_TRY(ss_trajectory_input_scenario(SS_TRAJECTORY_INPUT(job->options), reading, &job->source,
                                        err));
    ss_status read = ss_recorded_runs_read(job->path, reading, &job->runs, err);
    SS_TRY(ss_explain_trajectory_error(job->path, read, err));
    size_t failures = 0;
    SS_TRY(ss_score_agents(job->path, &job->runs, &job->scoring, table, &failures, err));
    return check_requirement(job, failures, "agent", err);
}

static ss_status score_folder(const score_job *job, ss_table **table, ss_error *err)
{
    const ss_score_options *options = &job->options;
    if (!options->scenario &&
        (options->store || options->selection || options->agents || options->missing_fails))
        return ss_fail(err, SS_EUSAGE, "--store, --missing-fails, --agents and -s need --scenario");
    if (options->all_metrics)
        return ss_fail(err, SS_EUSAGE, "--all-metrics is for the agents of one file");
    size_t failures = 0;
    SS_TRY(ss_score_folder(job->path, options, &job->scoring, table, &failures, err));
    return check_requirement(job, failures, "run", err);
}

ss_status ss_score(const char *path, const ss_score_options *given, const ss_observer *observer,
                   ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(path);
    score_job job = {.path = path, .options = ss_score_defaults()};
    SS_TAKE_OPTIONS(job.options, given);
    SS_TRY(ss_threads_begin(&job.options.threads, err));
    ss_status status = parse_options(&job, observer, err);
    if (status == SS_OK)
        status = ss_is_folder(path) || job.options.store ? score_folder(&job, table, err)
                                                         : score_file(&job, table, err);
    ss_recorded_runs_free(&job.runs);
    ss_source_close(job.source);
    ss_expr_free(job.requirement);
    free(job.overrides);
    return status;
}

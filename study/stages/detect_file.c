#include "study/stages/detect_file.h"

#include "analyze/behaviour/tables.h"
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "study/source/trajectory_input.h"

typedef struct detect_job {
    const char *path;
    ss_detect_options options;
    const ss_episode_writer *writer;
    const ss_observer *observer;
    ss_rules *rules;
    ss_source *source;
    ss_frames *frames;
    ss_episode_log log;
    ss_detection detection;
} detect_job;

/* The name of the first option that is set and applies only to a trajectory, or NULL. */
static const char *trajectory_option(const ss_detect_options *options)
{
    const struct {
        const char *name;
        bool given;
    } all[] = {{"summary", options->summary},
               {"every", options->every != 0},
               {"fail-on", options->fail_on},
               {"scenario", options->scenario},
               {"radius", options->radius != 0},
               {"select", options->selection},
               {"agents", options->agents},
               {"fps", options->fps != 0},
               {"unit", options->unit},
               {"columns", options->columns},
               {"run", options->run}};
    for (size_t i = 0; i < SS_COUNT(all); i++)
        if (all[i].given)
            return all[i].name;
    return NULL;
}

static ss_status detect_in_study(const detect_job *job, ss_table **table, ss_error *err)
{
    const char *misplaced = trajectory_option(&job->options);
    if (misplaced)
        return ss_fail(err, SS_EUSAGE, "--%s is for a trajectory, and %s is not one", misplaced,
                       job->path);
    return ss_detect_in_study(job->path, job->rules, &job->options, job->observer, table, err);
}

static ss_status find_episodes(detect_job *job, ss_error *err)
{
    ss_trajectory_input input = SS_TRAJECTORY_INPUT(job->options);
    ss_trajectory_options reading;
    SS_TRY(ss_trajectory_input_parse(input, job->observer, &reading, err));
    SS_TRY(ss_trajectory_input_scenario(input, &reading, &job->source, err));
    SS_TRY(ss_explain_trajectory_error(
        job->path, ss_frames_open(job->path, &reading, &job->frames, err), err));
    job->log.labels = ss_frames_labels(job->frames);
    job->log.pools_runs = job->options.every != 0;
    return ss_detect_frames(job->rules, job->frames, ss_episode_log_sink(&job->log), job->observer,
                            &job->detection, err);
}

static ss_status tabulate(detect_job *job, ss_table **table, ss_error *err)
{
    if (job->options.summary)
        return ss_totals_table(job->rules, &job->log, &job->detection, table, err);
    if (job->options.every != 0)
        return ss_timeline_table(job->rules, &job->log, &job->detection, job->options.every, table,
                                 err);
    if (job->writer)
        return job->writer->write(job->writer->context, job->rules, &job->log, err);
    return ss_episodes_table(job->rules, &job->log, table, err);
}

/* A rule that was named but skipped fails too: a check that could not run has not passed. */
static ss_status check_fail_on(const ss_rules *rules, const bool *named, bool any,
                               const ss_episode_log *log, const ss_detection *detection,
                               ss_error *err)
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

static ss_status detect_in_trajectory(detect_job *job, ss_table **table, ss_error *err)
{
    const ss_detect_options *options = &job->options;
    if (options->algorithms || options->categories)
        return ss_fail(err, SS_EUSAGE, "--%s is for a study, and %s is not one",
                       options->algorithms ? "algorithm" : "category", job->path);
    if (options->summary && options->every != 0)
        return ss_fail(err, SS_EUSAGE, "give --summary or --every, not both");
    if (!(options->every == 0 || (options->every >= 0.001 && isfinite(options->every))))
        return ss_fail(err, SS_EUSAGE, "the period must be at least 0.001 seconds");
    const char *fail_on = options->fail_on ? options->fail_on : "";
    bool named[SS_MAX_RULES] = {0}, any = ss_same_name(fail_on, "any");
    if (!any)
        SS_TRY(ss_rules_choose(job->rules, fail_on, named, err));
    SS_TRY(find_episodes(job, err));
    SS_TRY(tabulate(job, table, err));
    return check_fail_on(job->rules, named, any, &job->log, &job->detection, err);
}

static ss_status detect(detect_job *job, ss_table **table, ss_error *err)
{
    const ss_detect_options *options = &job->options;
    const char *files[2];
    ss_rules_options loading = {.files = files,
                                .with_built_in = options->built_in,
                                .settings = options->let,
                                .only = options->only,
                                .except = options->except};
    if (options->rules)
        files[loading.file_count++] = options->rules;
    if (options->sketch)
        files[loading.file_count++] = options->sketch;
    SS_TRY(ss_rules_load(&loading, &job->rules, err));
    if (options->list)
        return ss_rules_table(job->rules, table, err);
    if (!job->path)
        return ss_fail(err, SS_EUSAGE, "give a trajectory or a study, or --list");
    return ss_opens_as_study(job->path, SS_TRAJECTORY_INPUT(*options))
               ? detect_in_study(job, table, err)
               : detect_in_trajectory(job, table, err);
}

ss_status ss_detect_to(const char *path, const ss_detect_options *given,
                       const ss_episode_writer *writer, const ss_observer *observer,
                       ss_table **table, ss_error *err)
{
    detect_job job = {
        .path = path, .options = ss_detect_defaults(), .writer = writer, .observer = observer};
    SS_TAKE_OPTIONS(job.options, given);
    SS_TRY(ss_threads_begin(&job.options.threads, err));
    *table = NULL;
    ss_status status = detect(&job, table, err);
    ss_episode_log_free(&job.log);
    ss_frames_close(job.frames);
    ss_source_close(job.source);
    ss_rules_free(job.rules);
    return status;
}

ss_status ss_detect(const char *path, const ss_detect_options *options, const ss_observer *observer,
                    ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    return ss_detect_to(path, options, NULL, observer, table, err);
}

#include "study/inspect/trace.h"

#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/scenario/unreachable_goals.h"
#include "io/file/extension.h"
#include "io/file/output.h"
#include "io/trajectory/write.h"
#include "study/runs/stored_run.h"
#include "study/source/source.h"
#include "study/stored/repeats.h"

typedef struct trace_job {
    ss_trace_options options;
    const ss_observer *observer;
    ss_algorithm_list algorithms;
    ss_source *source;
    ss_scenario *repeat; /* NULL if the scenario itself is run */
    ss_trajectory trajectory;
} trace_job;

static double duration(const ss_trajectory *trajectory)
{
    double last = 0;
    for (size_t i = 0; i < trajectory->count; i++) {
        const ss_track *track = &trajectory->tracks[i];
        if (track->count > 0)
            last = ss_max(last, track->samples[track->count - 1].time);
    }
    return last;
}

static ss_status tabulate(const trace_job *job, const char *name, const ss_outcome *outcome,
                          ss_table **out, ss_error *err)
{
    const ss_column columns[] = {
        {.name = "scenario", .type = SS_COLUMN_TEXT},
        {.name = "algorithm", .type = SS_COLUMN_TEXT},
        {.name = "agents", .type = SS_COLUMN_INTEGER},
        ss_results[SS_RESULT_ARRIVED].column,
        ss_results[SS_RESULT_COLLISIONS].column,
        ss_results[SS_RESULT_SOLVED].column,
        ss_results[SS_RESULT_QUALITY].column,
        {.name = "time", .type = SS_COLUMN_REAL, .decimals = 2, .heading = "time (s)"},
        ss_results[SS_RESULT_CLEAN].column,
        ss_results[SS_RESULT_DEEPEST].column};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    ss_table_put_text(table, name);
    ss_table_put_text(table, ss_algorithm_name(job->algorithms.items[0]));
    ss_table_put_integer(table, (int64_t)job->trajectory.count);
    ss_table_put_integer(table, outcome->arrived);
    ss_table_put_integer(table, outcome->collisions);
    ss_table_put_integer(table, outcome->solved);
    ss_table_put_real(table, outcome->quality);
    ss_table_put_real(table, duration(&job->trajectory));
    ss_table_put_integer(table, outcome->clean);
    ss_table_put_real(table, outcome->deepest);
    return ss_table_finish(table, SS_OK, out, err);
}

static ss_status trace(trace_job *job, const char *path, const char *output, FILE *stream,
                       ss_table **table, ss_error *err)
{
    const ss_trace_options *options = &job->options;
    if (options->repeat >= SS_MAX_REPEATS)
        return ss_fail(err, SS_EUSAGE, "repeats are numbered from 0 to %d", SS_MAX_REPEATS - 1);
    const ss_trajectory_writer *writer = NULL;
    SS_TRY(ss_trajectory_writer_find(options->format, output ? output : "", &writer, err));
    if (!stream) {
        SS_TRY(ss_check_extension(output, writer->extension, writer->name, err));
        SS_TRY(ss_output_check(output, options->force, err));
    }
    ss_source_block block;
    ss_outcome outcome;
    SS_TRY(ss_source_open_rows(path, options->agents, job->observer, &job->source, err));
    ss_study *study = ss_source_study(job->source);
    if (options->algorithm)
        SS_TRY(ss_shown_algorithms_parse(study, options->algorithm, &job->algorithms, err));
    if (job->algorithms.count != 1)
        return ss_fail(err, SS_EUSAGE, "trace runs one algorithm; draw shows several side by side");
    SS_TRY(ss_source_pick(job->source, options->selection, &block, err));
    ss_name name = ss_source_name(job->source, &block, 0);
    ss_warn_unreachable_goals(block.scenarios[0], name.text, job->observer);
    if (options->repeat > 0)
        SS_TRY(ss_stored_repeat_make(study, block.category, block.scenarios[0], options->repeat,
                                     &job->repeat, err));
    ss_scenario *scenario = job->repeat ? job->repeat : block.scenarios[0];
    const ss_stored_at at = {job->repeat ? NULL : study, block.category, block.rows[0]};
    SS_TRY(ss_stored_run(at, scenario, job->algorithms.items[0], options->threads, job->observer,
                         &job->trajectory, &outcome, err));
    if (job->trajectory.count < scenario->agent_count)
        return ss_fail_not_kept(name.text, job->algorithms.items[0], err);
    ss_traced_run traced = {basename(name.text), scenario, &job->trajectory};
    if (block.category)
        traced.name = name.text;
    if (stream) {
        SS_TRY(writer->write(stream, &traced, err));
    } else {
        ss_output file;
        SS_TRY(ss_output_open(&file, output, options->force, err));
        SS_TRY(ss_output_finish(&file, writer->write(file.file, &traced, err), err));
    }
    return tabulate(job, name.text, &outcome, table, err);
}

ss_status ss_trace_to(const char *path, const char *output, FILE *stream,
                      const ss_trace_options *given, const ss_observer *observer, ss_table **table,
                      ss_error *err)
{
    trace_job job = {.options = ss_trace_defaults(), .observer = observer};
    SS_TAKE_OPTIONS(job.options, given);
    SS_TRY(ss_threads_begin(&job.options.threads, err));
    *table = NULL;
    ss_status status = trace(&job, path, output, stream, table, err);
    ss_trajectory_free(&job.trajectory);
    ss_scenario_free(job.repeat);
    ss_source_close(job.source);
    ss_algorithms_free(&job.algorithms);
    return status;
}

ss_status ss_trace(const char *file, const char *output, const ss_trace_options *options,
                   const ss_observer *observer, ss_table **table, ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED(file);
    SS_NEED(output);
    return ss_trace_to(file, output, NULL, options, observer, table, err);
}

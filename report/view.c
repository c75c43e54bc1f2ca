/* The `view` command: a web page that replays a trajectory, or simulated runs of a scenario. */
#include "analyze/behaviour/language/rules.h"
#include "core/base/arguments.h"
#include "core/base/array.h"
#include "core/scenario/unreachable_goals.h"
#include "core/text/number.h"
#include "io/file/extension.h"
#include "io/file/output.h"
#include "io/scenario/maps/floor_plan.h"
#include "report/page/page.h"
#include "report/page/playback.h"
#include "study/source/trajectory_input.h"
#include "study/stored/copy.h"
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"

#include <steerspace/inspect.h>

#include <stdlib.h>

typedef struct view_job {
    const char *file;
    ss_view_options options;
    const ss_observer *observer;
    ss_rules *rules;
    ss_source *source;
    ss_algorithm_list algorithms;
    ss_recorded_runs runs;
    ss_witness witness;
    ss_packet packet;
} view_job;

static ss_status pack_recording(view_job *job, ss_error *err)
{
    ss_trajectory_input input = SS_TRAJECTORY_INPUT(job->options);
    ss_trajectory_options reading;
    SS_TRY(ss_trajectory_input_parse(input, job->observer, &reading, err));
    SS_TRY(ss_trajectory_input_scenario(input, &reading, &job->source, err));
    SS_TRY(ss_recorded_runs_read(job->file, &reading, &job->runs, err));
    if (job->runs.count > 1)
        ss_warn(job->observer,
                "%s holds %zu runs, and the page shows '%s'; choose another with --run", job->file,
                job->runs.count, job->runs.items->run);
    return ss_playback_of_recording(job->file, job->runs.items, &reading, job->rules, &job->packet,
                                    err);
}

static ss_status pack_runs(view_job *job, ss_error *err)
{
    const ss_view_options *options = &job->options;
    const char *misplaced = options->scenario      ? "scenario"
                            : options->radius != 0 ? "radius"
                            : options->fps != 0    ? "fps"
                            : options->unit        ? "unit"
                            : options->columns     ? "columns"
                            : options->run         ? "run"
                                                   : NULL;
    if (misplaced)
        return ss_fail(err, SS_EUSAGE, "--%s is for a trajectory, and %s is not one", misplaced,
                       job->file);
    ss_source_block block;
    SS_TRY(ss_source_open_rows(job->file, options->agents, job->observer, &job->source, err));
    SS_TRY(ss_source_pick(job->source, options->selection, &block, err));
    ss_study *study = ss_source_study(job->source);
    if (study)
        SS_TRY(ss_revisions_warn(study, job->observer, err));
    if (study && !options->algorithms)
        for (size_t i = 0; i < ss_study_result_count(study, block.category); i++) {
            const char *algorithm = ss_study_result(study, block.category, i);
            if (!ss_is_namesake(study, block.category, algorithm))
                ss_stored_algorithm_add(study, block.category, algorithm, &job->algorithms);
        }
    if (study && !options->algorithms)
        ss_stored_robots_add(study, block.category, &job->algorithms);
    if (job->algorithms.count == 0)
        SS_TRY(ss_shown_algorithms_parse(
            study, options->algorithms ? options->algorithms : SS_DEFAULT_ALGORITHMS,
            &job->algorithms, err));
    ss_name name = ss_source_name(job->source, &block, 0);
    ss_warn_unreachable_goals(block.scenarios[0], name.text, job->observer);
    if (study)
        SS_TRY(ss_witness_read_valid(study, block.category, block.rows[0], block.scenarios[0],
                                     &job->witness, err));
    const ss_playback_options playing = {&job->algorithms, job->rules, options->threads,
                                         job->observer, NULL};
    SS_TRY(ss_playback_of_runs((ss_stored_at){study, block.category, block.rows[0]},
                               block.scenarios[0], &job->witness, &playing, &job->packet, err));
    return job->packet.length > 0 ? SS_OK
                                  : ss_fail_not_kept(name.text, job->algorithms.items[0], err);
}

/* Whether a file that did not open as scenarios reads as a trajectory. */
static bool is_trajectory(view_job *job)
{
    ss_trajectory_input input = SS_TRAJECTORY_INPUT(job->options);
    ss_trajectory_options reading;
    if (job->source || ss_has_scenario_extension(job->file) || ss_opens_as_study(job->file, input))
        return false;
    return ss_trajectory_input_parse(input, NULL, &reading, NULL) == SS_OK &&
           ss_recorded_runs_read(job->file, &reading, &job->runs, NULL) == SS_OK;
}

static ss_status load_rules(view_job *job, ss_error *err)
{
    const char *files[2];
    ss_rules_options options = {.files = files, .with_built_in = true};
    if (job->options.rules)
        files[options.file_count++] = job->options.rules;
    if (job->options.sketch)
        files[options.file_count++] = job->options.sketch;
    return ss_rules_load(&options, &job->rules, err);
}

/* Adds a row for an option that is given as text, or else as a number other than 0. */
static void put_option(ss_table *table, const char *name, const char *text, double number)
{
    if (!text && number == 0)
        return;
    char formatted[SS_NUMBER_BYTES];
    ss_format_exact(formatted, number);
    ss_table_put_text(table, name);
    ss_table_put_text(table, text ? text : formatted);
}

/* The options that the file was read with. The sketch pad repeats them in the command it shows. */
static ss_table *options_table(const ss_view_options *options)
{
    static const ss_column columns[] = {{.name = "name"}, {.name = "value"}};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    put_option(table, "scenario", options->scenario, 0);
    put_option(table, "radius", NULL, options->radius);
    put_option(table, "select", options->selection, 0);
    put_option(table, "agents", NULL, (double)options->agents);
    put_option(table, "fps", NULL, options->fps);
    put_option(table, "unit", options->unit, 0);
    put_option(table, "columns", options->columns, 0);
    put_option(table, "run", options->run, 0);
    return table;
}

static ss_status write_page(view_job *job, const char *page, ss_error *err)
{
    const ss_view_options *options = &job->options;
    const char *inputs[] = {job->file, options->scenario, options->rules, options->sketch};
    for (size_t i = 0; i < SS_COUNT(inputs); i++)
        if (inputs[i])
            SS_TRY(ss_refuse_same_file(page, inputs[i], err));
    bool simulates = options->algorithms || ss_has_scenario_extension(job->file) ||
                     ss_opens_as_study(job->file, SS_TRAJECTORY_INPUT(*options));
    if (ss_has_extension(page, ".gif"))
        return ss_fail(
            err, SS_EUSAGE,
            "%s: view writes a web page, so end its name in .html; 'steerspace draw' writes a GIF",
            page);
    SS_TRY(ss_check_extension(page, ".html", "a web page", err));
    SS_TRY(ss_output_check(page, options->force, err));
    SS_TRY(load_rules(job, err));
    ss_status status = simulates ? pack_runs(job, err) : pack_recording(job, err);
    if (status != SS_OK && options->algorithms && is_trajectory(job))
        return ss_fail(err, SS_EUSAGE,
                       "%s is a trajectory, which is replayed as it was recorded; leave out -a, "
                       "which runs algorithms on a scenario",
                       job->file);
    ss_explain_if_floor_plan(status, job->file, err);
    SS_TRY(status);
    ss_page_subject subject = {job->file, simulates ? options->selection : NULL,
                               .rules = job->rules};
    ss_output output;
    SS_TRY(ss_output_open(&output, page, options->force, err));
    status = ss_page_begin(output.file, &subject, err);
    if (status == SS_OK)
        status = ss_page_take_table(output.file, "options", options_table(options), err);
    ss_page_add(output.file, "replay", &job->packet);
    ss_page_end(output.file);
    return ss_output_finish(&output, status, err);
}

ss_status ss_view(const char *file, const char *page, const ss_view_options *options,
                  const ss_observer *observer, ss_error *err)
{
    SS_NEED(file);
    SS_NEED(page);
    view_job job = {.file = file, .options = ss_view_defaults(), .observer = observer};
    SS_TAKE_OPTIONS(job.options, options);
    SS_TRY(ss_threads_begin(&job.options.threads, err));
    ss_status status = write_page(&job, page, err);
    free(job.packet.text);
    ss_recorded_runs_free(&job.runs);
    ss_witness_free(&job.witness);
    ss_algorithms_free(&job.algorithms);
    ss_source_close(job.source);
    ss_rules_free(job.rules);
    return status;
}

#include "report/draw_recording.h"

#include "analyze/metrics/assessment.h"
#include "analyze/metrics/run_warnings.h"
#include "io/file/extension.h"
#include "report/picture/animation.h"
#include "study/parallel/dispatch.h"
#include "study/source/trajectory_input.h"
#include "study/stored/copy.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct recording_job {
    const char *path;
    ss_source *source;
    ss_recorded_runs runs;
    ss_scenario *stand_in; /* if the run's scenario is not given */
    ss_assessment assessment;
    ss_sheet sheet;
} recording_job;

bool ss_asks_for_recording(const ss_draw_options *options)
{
    return options->scenario || options->radius != 0 || options->fps != 0 || options->unit ||
           options->file_columns || options->run;
}

bool ss_looks_like_recording(const char *path)
{
    struct stat file; /* A pipe cannot be read a second time. */
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode) || ss_has_scenario_extension(path))
        return false;
    const char *dot = strrchr(path, '.');
    if (dot && (strcasecmp(dot, ".txt") == 0 || strcasecmp(dot, ".rec") == 0))
        return true;
    const ss_trajectory_options defaults = {0};
    ss_frames *frames = NULL;
    ss_status status = ss_frames_open(path, &defaults, &frames, NULL);
    ss_frames_close(frames);
    return status != SS_EINPUT && status != SS_EIO;
}

/* A scenario in which each person goes from its first position to its last. */
static ss_status make_stand_in(const ss_trajectory *run, ss_scenario **made, ss_error *err)
{
    if (!(*made = ss_scenario_create(run->map)))
        return ss_fail_memory(err);
    for (size_t i = 0; i < run->count; i++) {
        const ss_track *track = &run->tracks[i];
        ss_agent agent = ss_agent_defaults(track->samples[0].position);
        agent.radius = track->radius;
        agent.group = (int32_t)i;
        const ss_goal end = {ss_box_at(track->samples[track->count - 1].position), NAN};
        SS_TRY(ss_scenario_add_agent(*made, agent, &end, 1, err));
    }
    return SS_OK;
}

static ss_status animate(const ss_sheet *sheet, const char *picture,
                         const ss_sheet_options *drawing, ss_error *err)
{
    const ss_scenario *scenario = sheet->scenarios.items[0];
    const ss_sheet_recording *recording = &sheet->recording;
    const ss_animation animation = {
        scenario,
        "",
        {{scenario->source, *recording->trajectory, recording->outcome}},
        .run_count = 1,
        .whole = drawing->whole,
        .lacks_goals = !recording->has_goals};
    return ss_animation_write(&animation, picture, drawing->force, drawing->observer, err);
}

static ss_status draw(recording_job *job, const char *picture, const ss_draw_options *o,
                      const ss_sheet_options *drawing, ss_error *err)
{
    if (o->algorithms || o->repeat > 0)
        return ss_fail(err, SS_EUSAGE, "-a and --repeat are for scenarios, and %s is a trajectory",
                       job->path);
    if (ss_has_scenario_extension(job->path))
        return ss_explain_trajectory_error(job->path, SS_EINPUT, err);
    if (o->scenario)
        SS_TRY(ss_refuse_same_file(picture, o->scenario, err));
    const ss_trajectory_input input = {o->scenario, o->selection, o->agents,       o->radius,
                                       o->fps,      o->unit,      o->file_columns, o->run};
    ss_trajectory_options reading;
    SS_TRY(ss_trajectory_input_parse(input, drawing->observer, &reading, err));
    SS_TRY(ss_trajectory_input_scenario(input, &reading, &job->source, err));
    SS_TRY(ss_recorded_runs_read(job->path, &reading, &job->runs, err));
    const ss_trajectory *run = job->runs.items;
    if (job->runs.count > 1)
        ss_warn(drawing->observer,
                "%s holds %zu runs, and the picture shows '%s'; choose another with --run",
                job->path, job->runs.count, run->run);
    SS_TRY(ss_assess(run, reading.scenario, &job->assessment, err));
    if (reading.scenario && o->robot)
        SS_TRY(ss_score_robot_run(reading.scenario, run, SS_EPISODE_RUNNING,
                                  &job->assessment.outcome, err));
    else if (reading.scenario)
        ss_warn_of_run(job->path, run, reading.scenario, &job->assessment, drawing->observer);
    else
        SS_TRY(make_stand_in(run, &job->stand_in, err));
    SS_TRY(ss_sheet_add(&job->sheet, reading.scenario ? reading.scenario : job->stand_in,
                        basename(job->path), err));
    job->sheet.recording =
        (ss_sheet_recording){run, job->assessment.outcome, .has_goals = reading.scenario != NULL};
    return ss_has_extension(picture, ".gif") ? animate(&job->sheet, picture, drawing, err)
                                             : ss_sheet_write(&job->sheet, drawing, picture, err);
}

ss_status ss_draw_recording(const char *path, const char *picture, const ss_draw_options *options,
                            const ss_sheet_options *drawing, ss_error *err)
{
    recording_job job = {.path = path};
    ss_status status = draw(&job, picture, options, drawing, err);
    ss_sheet_free(&job.sheet);
    ss_assessment_free(&job.assessment);
    ss_scenario_free(job.stand_in);
    ss_recorded_runs_free(&job.runs);
    ss_source_close(job.source);
    return status;
}

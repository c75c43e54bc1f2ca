#include "report/draw_animation.h"

#include "core/scenario/unreachable_goals.h"
#include "report/draw_recording.h"
#include "report/picture/animation.h"
#include "robot/env/robot.h"
#include "study/parallel/dispatch.h"
#include "study/runs/stored_run.h"
#include "study/source/source.h"
#include "study/stored/copy.h"
#include "study/stored/repeats.h"
#include "study/stored/witnesses.h"

#include <inttypes.h>
#include <string.h>

typedef struct animation_job {
    const ss_draw_options *options;
    const ss_observer *observer;
    ss_source *source;
    ss_stored_at at; /* {0} for a repeat, and for a scenario file */
    ss_scenario *scenario, *repeat;
    ss_name name;
    ss_algorithm_list algorithms;
    ss_witness witness;
    ss_animation animation;
} animation_job;

static ss_status take_scenario(animation_job *job, const char *file, ss_error *err)
{
    const ss_draw_options *options = job->options;
    ss_source_block block;
    SS_TRY(ss_source_open_rows(file, options->agents, job->observer, &job->source, err));
    SS_TRY(ss_source_pick(job->source, options->selection, &block, err));
    ss_study *study = ss_source_study(job->source);
    job->scenario = block.scenarios[0];
    job->name = ss_source_name(job->source, &block, 0);
    ss_warn_unreachable_goals(job->scenario, job->name.text, job->observer);
    if (options->repeat == 0) {
        job->at = study ? (ss_stored_at){study, block.category, block.rows[0]} : job->at;
        return SS_OK;
    }
    SS_TRY(ss_stored_repeat_make(study, block.category, job->scenario, options->repeat,
                                 &job->repeat, err));
    job->scenario = job->repeat;
    size_t used = strlen(job->name.text);
    snprintf(job->name.text + used, sizeof job->name.text - used, ", repeat %" PRIu64,
             options->repeat);
    return SS_OK;
}

static ss_status add_runs(animation_job *job, ss_error *err)
{
    ss_animation *animation = &job->animation;
    const char *listed = job->options->algorithms;
    const ss_robot_options *robot = job->options->robot;
    listed = listed ? listed : SS_DEFAULT_ALGORITHMS;
    SS_TRY(robot ? ss_robots_parse(robot, listed, &job->algorithms, err)
                 : ss_shown_algorithms_parse(ss_source_study(job->source), listed, &job->algorithms,
                                             err));
    bool adds_witness =
        !robot && job->at.study && ss_has_witnesses(job->at.study, job->at.category);
    for (size_t i = 0; i < job->algorithms.count; i++)
        adds_witness &= !ss_stands_for_witness(job->at.study, job->algorithms.items[i]);
    if (adds_witness)
        SS_TRY(ss_witness_read_valid(job->at.study, job->at.category, job->at.row, job->scenario,
                                     &job->witness, err));
    if (job->algorithms.count + adds_witness > SS_MAX_ANIMATED_RUNS)
        return ss_fail(err, SS_EUSAGE, "a GIF has at most %d panels", SS_MAX_ANIMATED_RUNS);
    for (size_t i = 0; i < job->algorithms.count; i++) {
        ss_animated_run *run = &animation->runs[animation->run_count++];
        run->name = ss_algorithm_name(job->algorithms.items[i]);
        SS_TRY(ss_stored_run(job->at, job->scenario, job->algorithms.items[i],
                             job->options->threads, job->observer, &run->trajectory, &run->outcome,
                             err));
        if (run->trajectory.count < job->scenario->agent_count)
            return ss_fail_not_kept(job->name.text, job->algorithms.items[i], err);
    }
    if (job->witness.agent_count == 0)
        return SS_OK;
    ss_animated_run *run = &animation->runs[animation->run_count++];
    run->name = "witness";
    return ss_score_witness(job->scenario, &job->witness, &run->trajectory, &run->outcome, err);
}

ss_status ss_draw_animation(const char *file, const char *picture, const ss_draw_options *options,
                            const ss_observer *observer, ss_error *err)
{
    if (options->interactions || options->count > 1 || options->scale != 0)
        return ss_fail(err, SS_EUSAGE,
                       "a GIF shows the runs of one scenario, so -n, --interactions and --scale "
                       "are for .png, .svg or .pdf");
    SS_TRY(ss_refuse_same_file(picture, file, err));
    SS_TRY(ss_output_check(picture, options->force, err));
    const ss_sheet_options drawing = {
        .whole = options->whole, .force = options->force, .observer = observer};
    if (ss_asks_for_recording(options))
        return ss_draw_recording(file, picture, options, &drawing, err);
    animation_job job = {options, observer,
                         .animation = {.columns = options->columns, .whole = options->whole}};
    ss_status status = take_scenario(&job, file, err);
    if (status == SS_EINPUT && !job.source && ss_looks_like_recording(file))
        return ss_draw_recording(file, picture, options, &drawing, err);
    if (status == SS_OK)
        status = add_runs(&job, err);
    job.animation.scenario = job.scenario;
    job.animation.name = job.name.text;
    if (status == SS_OK)
        status = ss_animation_write(&job.animation, picture, options->force, observer, err);
    for (size_t i = 0; i < job.animation.run_count; i++)
        ss_trajectory_free(&job.animation.runs[i].trajectory);
    ss_witness_free(&job.witness);
    ss_algorithms_free(&job.algorithms);
    ss_scenario_free(job.repeat);
    ss_source_close(job.source);
    return status;
}

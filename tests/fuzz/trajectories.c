/* Targets for trajectory files. */
#include "analyze/metrics/assessment.h"
#include "io/trajectory/file.h"
#include "tests/fuzz/target.h"

#include <string.h>

static size_t count_samples(const ss_trajectory *trajectory)
{
    size_t count = 0;
    for (const ss_track *t = trajectory->tracks; t < trajectory->tracks + trajectory->count; t++) {
        SS_PROMISE(t->count > 0 && t->radius > 0, "a track is empty, or has no radius");
        SS_PROMISE(t == trajectory->tracks || t[-1].id < t->id, "the ids are out of order");
        for (size_t k = 1; k < t->count; k++)
            SS_PROMISE(t->samples[k - 1].time < t->samples[k].time, "the times are out of order");
        count += t->count;
    }
    return count;
}

static ss_status count_streamed(const char *path, const ss_trajectory_options *options,
                                size_t *count, ss_error *err)
{
    ss_frames *frames = NULL;
    ss_status status = ss_frames_open(path, options, &frames, err);
    ss_frame frame = {0};
    double last = -INFINITY;
    for (bool more = true; more && status == SS_OK;) {
        status = ss_frames_next(frames, &frame, err);
        SS_PROMISE(status != SS_OK || frame.count == 0 || frame.time > last,
                   "a frame at %g s follows one at %g s", frame.time, last);
        last = frame.count ? frame.time : -INFINITY;
        *count += frame.count;
        if (status == SS_OK && frame.count == 0)
            status = ss_frames_next_run(frames, &more, err);
    }
    ss_frames_close(frames);
    return status;
}

/* `score` reads a file whole and `detect` streams it; the two must agree. */
static ss_status read_both_ways(const char *path, ss_trajectory_options options, ss_error *err)
{
    static const ss_observer deaf; /* with an observer, the lines of warnings are looked for */
    options.observer = &deaf;
    size_t streamed = 0;
    ss_error stream_err = {""};
    ss_status stream_status = count_streamed(path, &options, &streamed, &stream_err);
    ss_recorded_runs runs;
    ss_status status = ss_recorded_runs_read(path, &options, &runs, err);
    SS_PROMISE(status == stream_status, "whole: '%s'; streamed: '%s'", err->message,
               stream_err.message);
    SS_TRY(status);
    size_t whole = 0;
    for (const ss_trajectory *run = runs.items; run < runs.items + runs.count; run++) {
        whole += count_samples(run);
        ss_assessment assessment;
        SS_PROMISE(ss_assess(run, NULL, &assessment, err) == SS_OK, "%s", err->message);
        ss_assessment_free(&assessment);
    }
    SS_PROMISE(whole == streamed, "the stream has %zu rows of %zu", streamed, whole);
    ss_recorded_runs_free(&runs);
    return SS_OK;
}

ss_status ss_fuzz_trajectory(const ss_fuzz_input *input, ss_error *err)
{
    ss_status status = read_both_ways(input->path, (ss_trajectory_options){0}, err);
    if (status == SS_OK || !strstr(err->message, "give it with --"))
        return status;
    return read_both_ways(input->path, (ss_trajectory_options){.fps = 25, .unit = 1}, err);
}

ss_status ss_fuzz_columns(const ss_fuzz_input *input, ss_error *err)
{
    static const char rows[] =
        "1 0 0.5 2 0.3 1 0 4 4\n1 1 0.6 2 0.3 1 0 4 4\n2 1 3 1 0.2 0 1 0 0\n";
    ss_fuzz_path path = ss_fuzz_write(input->folder, "rows.txt", rows, strlen(rows));
    return read_both_ways(path.text, (ss_trajectory_options){.fps = 10, .columns = input->text},
                          err);
}

/* The `draw` command: a picture of scenarios, with their shortest paths or simulated runs. */
#include "core/base/arguments.h"
#include "core/base/limits.h"
#include "core/scenario/unreachable_goals.h"
#include "core/text/table.h"
#include "io/file/extension.h"
#include "io/scenario/maps/floor_plan.h"
#include "report/counts.h"
#include "report/draw_animation.h"
#include "report/draw_plan.h"
#include "report/draw_recording.h"
#include "report/picture/canvas.h"
#include "report/picture/sheet.h"
#include "robot/env/robot.h"
#include "study/source/source.h"
#include "study/stored/copy.h"
#include "study/stored/repeats.h"

#include <steerspace/inspect.h>

enum { DEFAULT_PANELS = 24, FEWEST_SCENARIOS = 4 };

typedef struct draw_job {
    const char *const *files;
    size_t file_count;
    ss_draw_options options;
    ss_sheet_options drawing;
    ss_sheet sheet;
    ss_stored_at stored[SS_MAX_PANELS]; /* for each of the sheet's scenarios */
    ss_source *studies[SS_MAX_PANELS];  /* those that they are in, which stay open */
    size_t study_count;
    size_t drawn, selected; /* scenarios; the second counts all that match the selection */
} draw_job;

/* Divides `total` evenly, and gives the remainder to the first parts. */
static size_t share_of(size_t total, size_t parts, size_t part)
{
    return total / parts + (part < total % parts);
}

/* A panel's title is the file's name without its folder, or "CATEGORY/INDEX (FILE)" if imported. */
static ss_name title(const ss_source *source, const ss_source_block *block, size_t place)
{
    ss_name name = ss_source_name(source, block, place);
    const char *file = block->scenarios[place]->source;
    if (!file)
        return name;
    size_t used = strlen(name.text);
    if (block->category)
        snprintf(name.text + used, sizeof name.text - used, " (%s)", file);
    else if (block->count == 1 && block->rows[0] == 0)
        snprintf(name.text, sizeof name.text, "%s", file);
    else
        snprintf(name.text, sizeof name.text, "%s/%zu", file, block->rows[place]);
    return name;
}

static ss_status take_one(draw_job *job, const ss_source *source, const ss_source_block *block,
                          size_t place, ss_error *err)
{
    ss_scenario *scenario = block->scenarios[place], *repeat = NULL;
    ss_name name = title(source, block, place);
    if (job->options.repeat > 0) {
        SS_TRY(ss_scenario_plan(scenario, err));
        SS_TRY(ss_stored_repeat_make(ss_source_study(source), block->category, scenario,
                                     job->options.repeat, &repeat, err));
        size_t used = strlen(name.text);
        snprintf(name.text + used, sizeof name.text - used, ", repeat %llu",
                 (unsigned long long)job->options.repeat);
    }
    job->stored[job->sheet.scenarios.count] = (ss_stored_at){
        repeat ? NULL : ss_source_study(source), block->category, block->rows[place]};
    ss_status status = ss_sheet_add(&job->sheet, repeat ? repeat : scenario, name.text, err);
    ss_scenario_free(repeat);
    return status;
}

static ss_status take_first(draw_job *job, ss_source *source, const char *selection, size_t count,
                            ss_error *err)
{
    SS_TRY(ss_source_select(source, selection, err));
    while (count > 0) {
        ss_source_block block;
        SS_TRY(ss_source_next(source, &block, err));
        if (block.count == 0)
            break;
        for (size_t i = 0; i < block.count && count > 0; i++, count--)
            SS_TRY(take_one(job, source, &block, i, err));
    }
    return SS_OK;
}

static ss_status take_from_source(draw_job *job, ss_source *source, const char *selection,
                                  size_t count, ss_error *err)
{
    SS_TRY(ss_source_select(source, selection, err));
    job->selected += ss_source_count(source);
    ss_study *study = ss_source_study(source);
    bool names_category =
        study && selection &&
        (strchr(selection, '/') || ss_study_check_category(study, selection, NULL) == SS_OK);
    if (!study || names_category || ss_source_count(source) <= count)
        return take_first(job, source, selection, count, err);
    size_t categories = ss_study_category_count(study);
    for (size_t i = 0; i < categories; i++) {
        ss_name part;
        snprintf(part.text, sizeof part.text, "%s%s%s", ss_study_category(study, i),
                 selection ? "/" : "", selection ? selection : "");
        SS_TRY(take_first(job, source, part.text, share_of(count, categories, i), err));
    }
    return SS_OK;
}

static ss_status take_from_files(draw_job *job, size_t count, ss_error *err)
{
    for (size_t i = 0; i < job->file_count; i++) {
        ss_source *source = NULL;
        SS_TRY(ss_source_open_rows(job->files[i], job->options.agents, job->drawing.observer,
                                   &source, err));
        size_t before = job->sheet.scenarios.count;
        ss_status status = take_from_source(job, source, job->options.selection,
                                            share_of(count, job->file_count, i), err);
        if (job->options.algorithms && ss_source_study(source) &&
            job->sheet.scenarios.count > before)
            job->studies[job->study_count++] = source;
        else
            ss_source_close(source);
        SS_TRY(status);
    }
    if (job->sheet.scenarios.count == 0)
        return ss_fail(err, SS_EINPUT, "%s: there is no scenario to draw", job->files[0]);
    return SS_OK;
}

static ss_status choose_count(const draw_job *job, size_t *count, ss_error *err)
{
    size_t each = job->drawing.algorithms.count ? job->drawing.algorithms.count : 1;
    size_t most = SS_MAX_PANELS / each;
    size_t wanted =
        DEFAULT_PANELS / each > FEWEST_SCENARIOS ? DEFAULT_PANELS / each : FEWEST_SCENARIOS;
    if (job->file_count > wanted)
        wanted = job->file_count;
    *count = job->options.count ? job->options.count : wanted < most ? wanted : most;
    if (*count > most || most == 0)
        return ss_fail(err, SS_EUSAGE, "a sheet holds at most %d panels, so -n can be at most %zu",
                       SS_MAX_PANELS, most);
    return SS_OK;
}

/* The first file, if it is a study, may have results under the names of algorithms. */
static ss_status parse_algorithms(draw_job *job, ss_error *err)
{
    if (job->options.robot)
        return ss_robots_parse(job->options.robot, job->options.algorithms,
                               &job->drawing.algorithms, err);
    ss_study *study = NULL;
    if (ss_is_hdf5_file(job->files[0]))
        SS_TRY(ss_study_open(job->files[0], &study, err));
    return ss_study_close(
        study,
        ss_shown_algorithms_parse(study, job->options.algorithms, &job->drawing.algorithms, err),
        err);
}

static ss_status draw_recording(draw_job *job, const char *picture, ss_error *err)
{
    if (job->file_count > 1)
        return ss_fail(err, SS_EUSAGE, "a picture shows one trajectory file, not %zu",
                       job->file_count);
    SS_TRY(ss_canvas_check(picture, job->options.force, err));
    job->drawn = job->selected = 1;
    return ss_draw_recording(job->files[0], picture, &job->options, &job->drawing, err);
}

static ss_status draw(draw_job *job, const char *picture, ss_error *err)
{
    if (job->file_count == 0)
        return ss_fail(err, SS_EUSAGE, "there is no file to draw");
    for (size_t i = 0; i < job->file_count; i++)
        SS_TRY(ss_refuse_same_file(picture, job->files[i], err));
    if (ss_asks_for_recording(&job->options))
        return draw_recording(job, picture, err);
    if (job->file_count == 1 && !job->options.algorithms &&
        (job->options.scale != 0 || ss_floor_plan_format(job->files[0])))
        return ss_draw_floor_plan(job->files[0], job->options.scale, picture, job->options.force,
                                  job->drawing.observer, err);
    size_t count = 0;
    if (job->options.algorithms)
        SS_TRY(parse_algorithms(job, err));
    SS_TRY(choose_count(job, &count, err));
    SS_TRY(ss_canvas_check(picture, job->options.force, err));
    ss_status status = take_from_files(job, count, err);
    if (status == SS_EINPUT && job->file_count == 1 && job->selected == 0 &&
        ss_looks_like_recording(job->files[0]))
        return draw_recording(job, picture, err);
    SS_TRY(status);
    job->drawn = job->sheet.scenarios.count;
    job->sheet.stored = job->stored;
    ss_scenario *const *scenarios = job->sheet.scenarios.items;
    for (size_t i = 0; i < job->sheet.scenarios.count; i++)
        ss_warn_unreachable_goals(scenarios[i], scenarios[i]->source, job->drawing.observer);
    return ss_sheet_write(&job->sheet, &job->drawing, picture, err);
}

ss_status ss_draw(const char *const *files, size_t file_count, const char *picture,
                  const ss_draw_options *options, const ss_observer *observer, ss_table **table,
                  ss_error *err)
{
    SS_NEED_OUTPUT(table);
    SS_NEED_TEXTS(files, file_count);
    SS_NEED(picture);
    draw_job job = {.files = files, .file_count = file_count, .options = ss_draw_defaults()};
    SS_TAKE_OPTIONS(job.options, options);
    SS_TRY(ss_threads_begin(&job.options.threads, err));
    if (job.options.repeat >= SS_MAX_REPEATS)
        return ss_fail(err, SS_EUSAGE, "repeats are numbered from 0 to %d", SS_MAX_REPEATS - 1);
    if (job.options.columns > SS_MAX_PANEL_COLUMNS ||
        (!job.options.heat && job.options.count > SS_MAX_PANELS))
        return ss_fail(err, SS_EUSAGE, "a picture has at most %d panels, in at most %d columns",
                       SS_MAX_PANELS, SS_MAX_PANEL_COLUMNS);
    if (job.options.robot &&
        (job.options.heat || !(job.options.algorithms || job.options.scenario)))
        return ss_fail(err, SS_EUSAGE,
                       "--robot needs -a, or a trajectory with --scenario, and takes no --heat");
    if (job.options.heat)
        return file_count == 1 ? ss_draw_heat(files[0], picture, &job.options, observer, table, err)
                               : ss_fail(err, SS_EUSAGE, "--heat takes one study");
    if (ss_has_extension(picture, ".gif")) {
        if (file_count != 1)
            return ss_fail(err, SS_EUSAGE, "a GIF shows one scenario, so give one file");
        SS_TRY(ss_draw_animation(files[0], picture, &job.options, observer, err));
        return ss_table_of_counts((const char *[]){"drawn", "selected"}, (size_t[]){1, 1}, 2, table,
                                  err);
    }
    job.drawing = (ss_sheet_options){.interactions = job.options.interactions,
                                     .whole = job.options.whole,
                                     .columns = job.options.columns,
                                     .threads = job.options.threads,
                                     .force = job.options.force,
                                     .observer = observer};
    ss_status status = draw(&job, picture, err);
    if (status == SS_OK)
        status = ss_table_of_counts((const char *[]){"drawn", "selected"},
                                    (size_t[]){job.drawn, job.selected}, 2, table, err);
    ss_sheet_free(&job.sheet);
    while (job.study_count > 0)
        ss_source_close(job.studies[--job.study_count]);
    ss_algorithms_free(&job.drawing.algorithms);
    return status;
}

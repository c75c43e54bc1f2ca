#include "cli/options/trajectory_options.h"

#include "io/trajectory/text/columns.h"

#include <string.h>

static const char *const units[] = {"m", "cm", "mm", NULL};

const ss_option ss_walked_options[] = {
    {"scenario", "FILE", "the study or scenario file that was walked", .kind = SS_OPTION_TEXT},
    {"radius", "M", "everyone's radius, with no scenario (default: the file's, or 0.2)",
     .kind = SS_OPTION_REAL, .least = SS_MIN_RADIUS, .most = SS_MAX_RADIUS},
    {0}};

const ss_option ss_trajectory_file_options[] = {
    {"fps", "N", "frame numbers a second, where a trajectory does not say", .kind = SS_OPTION_REAL,
     .least = SS_MIN_FPS, .most = SS_MAX_FPS},
    {"unit", "UNIT", "its unit of length, likewise: m, cm or mm", .kind = SS_OPTION_TEXT,
     .choices = units},
    {"columns", "NAME,...", "its columns, likewise, such as frame,id,x,_,y; _ is not used",
     .kind = SS_OPTION_TEXT},
    {0}};

const ss_option *const ss_trajectory_option_groups[] = {SS_TRAJECTORY_OPTIONS, NULL};

bool ss_call_names_scenario(const ss_call *call)
{
    const char *dot = strrchr(call->operands[0], '.');
    return dot && (strcasecmp(dot, ".json") == 0 || strcasecmp(dot, ".xml") == 0 ||
                   strcasecmp(dot, ".scen") == 0);
}

ss_status ss_call_explain_reading(const ss_call *call, ss_status status, ss_error *err)
{
    if (status != SS_EINPUT || !ss_call_names_scenario(call))
        return status;
    return ss_fail(err, status,
                   "%s is not a trajectory; a scenario goes after --scenario, and 'steerspace "
                   "trace' walks one",
                   call->operands[0]);
}

bool ss_call_names_study(const ss_call *call)
{
    const char *path = call->operands[0];
    if (!ss_is_hdf5_file(path))
        return false;
    ss_study *study = NULL;
    if (ss_study_open(path, &study, NULL) == SS_OK)
        return ss_study_close(study, SS_OK, NULL) == SS_OK;
    if (ss_call_first_given(call, ss_walked_options) ||
        ss_call_first_given(call, ss_trajectory_file_options))
        return false;
    const ss_trajectory_options plain = {0};
    ss_frames *frames = NULL;
    ss_status status = ss_frames_open(path, &plain, &frames, NULL);
    ss_frames_close(frames);
    return status == SS_EINPUT;
}

ss_trajectory_options ss_call_trajectory_options(const ss_call *call)
{
    if (ss_call_has(call, "radius") && ss_call_has(call, "scenario"))
        ss_warn(call->observer, "the scenario gives the radii, so --radius is not used");
    return (ss_trajectory_options){.fps = ss_call_real(call, "fps", 0),
                                   .unit = ss_length_unit(ss_call_text(call, "unit", "")),
                                   .radius = ss_call_real(call, "radius", 0),
                                   .columns = ss_call_text(call, "columns", NULL),
                                   .observer = call->observer};
}

ss_status ss_call_trajectory_scenario(const ss_call *call, ss_trajectory_options *options,
                                      ss_source **source, ss_error *err)
{
    const char *path = ss_call_text(call, "scenario", NULL);
    *source = NULL;
    if (!path && (ss_call_has(call, "select") || ss_call_has(call, "agents")))
        return ss_fail(err, SS_EUSAGE, "-s and --agents pick from the file that --scenario names");
    if (!path)
        return SS_OK;
    ss_source_block block;
    SS_TRY(ss_call_open_source(call, path, source, err));
    SS_TRY(ss_source_pick(*source, ss_call_text(call, "select", NULL), &block, err));
    options->scenario = block.scenarios[0];
    return SS_OK;
}

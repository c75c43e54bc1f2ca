#include "study/source/trajectory_input.h"

#include "io/trajectory/text/columns.h"

#include <string.h>

ss_status ss_trajectory_input_parse(ss_trajectory_input input, const ss_observer *observer,
                                    ss_trajectory_options *reading, ss_error *err)
{
    *reading = (ss_trajectory_options){.fps = input.fps,
                                       .unit = ss_length_unit(input.unit ? input.unit : ""),
                                       .radius = input.radius,
                                       .columns = input.columns,
                                       .run = input.run,
                                       .observer = observer};
    if (input.unit && !(reading->unit > 0))
        return ss_fail(err, SS_EUSAGE, "the unit must be m, cm or mm, not '%.40s'", input.unit);
    if (input.fps != 0 && !(input.fps >= SS_MIN_FPS && input.fps <= SS_MAX_FPS))
        return ss_fail(err, SS_EUSAGE, "fps must be from 0.001 to 100000");
    if (input.radius != 0 && !(input.radius >= SS_MIN_RADIUS && input.radius <= SS_MAX_RADIUS))
        return ss_fail(err, SS_EUSAGE, "the radius must be from 0.001 to 1000 m");
    if (input.radius != 0 && input.scenario)
        ss_warn(observer, "the scenario gives the radii, so --radius is not used");
    return SS_OK;
}

ss_status ss_trajectory_input_scenario(ss_trajectory_input input, ss_trajectory_options *reading,
                                       ss_source **source, ss_error *err)
{
    *source = NULL;
    if (!input.scenario && (input.selection || input.agents))
        return ss_fail(err, SS_EUSAGE, "-s and --agents pick from the file that --scenario names");
    if (!input.scenario)
        return SS_OK;
    ss_source_block block;
    SS_TRY(ss_source_open_rows(input.scenario, input.agents, reading->observer, source, err));
    SS_TRY(ss_source_pick(*source, input.selection, &block, err));
    reading->scenario = block.scenarios[0];
    return SS_OK;
}

bool ss_has_scenario_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot &&
           (strcasecmp(dot, ".json") == 0 || strcasecmp(dot, ".xml") == 0 ||
            strcasecmp(dot, ".scen") == 0) &&
           !ss_is_marked_trajectory(path);
}

ss_status ss_explain_trajectory_error(const char *path, ss_status status, ss_error *err)
{
    if (status != SS_EINPUT || !ss_has_scenario_extension(path))
        return status;
    return ss_fail(err, status,
                   "%s is not a trajectory; a scenario goes after --scenario, and 'steerspace "
                   "trace' walks one",
                   path);
}

bool ss_opens_as_study(const char *path, ss_trajectory_input input)
{
    if (!ss_is_hdf5_file(path))
        return false;
    ss_study *study = NULL;
    if (ss_study_open(path, &study, NULL) == SS_OK)
        return ss_study_close(study, SS_OK, NULL) == SS_OK;
    if (input.scenario || input.radius != 0 || input.fps != 0 || input.unit || input.columns ||
        input.run)
        return false;
    const ss_trajectory_options defaults = {0};
    ss_frames *frames = NULL;
    ss_status status = ss_frames_open(path, &defaults, &frames, NULL);
    ss_frames_close(frames);
    return status == SS_EINPUT;
}

#include "study/source/scenario_folder.h"

#include "io/scenario/steersuite/steersuite.h"
#include "io/study/file.h"

static bool fits_steersuite(const ss_scenario *scenario)
{
    const ss_box world = SS_STEERSUITE_WORLD, bounds = ss_scenario_bounds(scenario);
    return bounds.xmin >= world.xmin && bounds.ymin >= world.ymin && bounds.xmax <= world.xmax &&
           bounds.ymax <= world.ymax;
}

ss_status ss_scenario_folder_add(ss_scenario_folder *folder, const ss_scenario *scenario,
                                 const char *subfolder, const char *stem, const char *name,
                                 ss_error *err)
{
    const ss_scenario_format *format = folder->format;
    ss_name file;
    snprintf(file.text, sizeof file.text, "%s%s", stem, format->extension);
    SS_TRY(ss_folder_begin_file(&folder->output, subfolder, file.text, err));
    format->write(folder->output.file, scenario, name);
    folder->too_large += format->write == ss_steersuite_write && !fits_steersuite(scenario);
    return SS_OK;
}

ss_status ss_scenario_folder_finish(ss_scenario_folder *folder, ss_status status,
                                    const ss_observer *observer, ss_error *err)
{
    SS_TRY(ss_folder_finish(&folder->output, status, err));
    if (folder->too_large)
        ss_warn(
            observer,
            "SteerSuite simulates only to %.0f m from the origin; %zu of the scenarios go further",
            SS_STEERSUITE_WORLD.xmax, folder->too_large);
    return SS_OK;
}

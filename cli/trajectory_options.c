#include "cli/trajectory_options.h"

#include "io/text_columns.h"

static const char *const units[] = {"m", "cm", "mm", NULL};

const ss_option ss_trajectory_cli_options[] = {
    {"scenario", "FILE", "the study or scenario file that was walked", .kind = SS_OPTION_TEXT},
    {"select", "CATEGORY/INDEX", "the scenario, if that file holds several", .kind = SS_OPTION_TEXT,
     .letter = 's'},
    {"fps", "N", "frame numbers a second, where the file does not say", .kind = SS_OPTION_REAL,
     .least = SS_MIN_FPS, .most = SS_MAX_FPS},
    {"unit", "UNIT", "the unit of length, where the file does not say", .kind = SS_OPTION_TEXT,
     .choices = units},
    {"radius", "M", "everyone's radius, with no scenario (default: the file's, or 0.2)",
     .kind = SS_OPTION_REAL, .least = SS_MIN_RADIUS, .most = SS_MAX_RADIUS},
    {"columns", "NAME,...", "the columns of a text file, such as frame,id,x,_,y; _ is not used",
     .kind = SS_OPTION_TEXT},
    {0}};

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
    if (!path && ss_call_has(call, "select"))
        return ss_fail(err, SS_EUSAGE, "-s picks from the file that --scenario names");
    if (!path)
        return SS_OK;
    ss_source_block block;
    SS_TRY(ss_source_open(path, call->observer, source, err));
    SS_TRY(ss_source_pick(*source, ss_call_text(call, "select", NULL), &block, err));
    options->scenario = block.scenarios[0];
    return SS_OK;
}

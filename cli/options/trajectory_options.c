#include "cli/options/trajectory_options.h"

#include "core/base/limits.h"

static const char *const units[] = {"m", "cm", "mm", NULL};

const ss_option ss_walked_options[] = {
    {"scenario", "FILE", "the study or scenario file that was walked", .kind = SS_OPTION_TEXT},
    {"radius", "M", "everyone's radius, with no scenario (default: the file's, or 0.2)",
     .kind = SS_OPTION_REAL, .least = SS_MIN_RADIUS, .most = SS_MAX_RADIUS},
    {0}};

#define FILE_OPTIONS(columns)                                                                      \
    {"fps",                                                                                        \
     "N",                                                                                          \
     "frame numbers a second, where a trajectory does not say",                                    \
     .kind = SS_OPTION_REAL,                                                                       \
     .least = SS_MIN_FPS,                                                                          \
     .most = SS_MAX_FPS},                                                                          \
        {"unit", "UNIT", "its unit of length, likewise: m, cm or mm", .kind = SS_OPTION_TEXT,      \
         .choices = units},                                                                        \
        {columns, "NAME,...", "its columns, likewise, such as frame,id,x,_,y; _ is not used",      \
         .kind = SS_OPTION_TEXT},                                                                  \
    {                                                                                              \
        "run", "NAME", "the one run to read, of a file that has several", .kind = SS_OPTION_TEXT   \
    }

const ss_option ss_trajectory_file_options[] = {FILE_OPTIONS("columns"), {0}};
const ss_option ss_drawn_trajectory_options[] = {FILE_OPTIONS("file-columns"), {0}};

/* Writing scenarios as files in a folder. Either all of the files appear, or none does. */
#ifndef SS_STUDY_SOURCE_SCENARIO_FOLDER_H
#define SS_STUDY_SOURCE_SCENARIO_FOLDER_H

#include "io/file/output_folder.h"
#include "io/scenario/file.h"

/** Set the format, leave the rest 0, and open `output` with ss_folder_open. */
typedef struct ss_scenario_folder {
    const ss_scenario_format *format;
    ss_output_folder output;
    size_t too_large; /* scenarios that do not fit in SteerSuite's world */
} ss_scenario_folder;

/** Writes SUBFOLDER/STEM.EXT, in which the scenario is called `name`. `subfolder` may be NULL. */
ss_status ss_scenario_folder_add(ss_scenario_folder *folder, const ss_scenario *scenario,
                                 const char *subfolder, const char *stem, const char *name,
                                 ss_error *err);

/** Keeps the files if `status` is SS_OK, and otherwise removes them. */
ss_status ss_scenario_folder_finish(ss_scenario_folder *folder, ss_status status,
                                    const ss_observer *observer, ss_error *err);

#endif

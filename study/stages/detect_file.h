/* Detecting behaviours in a trajectory file or in a study (docs/rules.md). */
#ifndef SS_STUDY_STAGES_DETECT_FILE_H
#define SS_STUDY_STAGES_DETECT_FILE_H

#include "analyze/behaviour/episode_log.h"
#include "core/text/table.h"
#include "study/stages/detect.h"

/** Takes a trajectory's episodes in place of a table, so that they need not fit in memory. */
typedef struct ss_episode_writer {
    ss_status (*write)(const void *context, const ss_rules *rules, ss_episode_log *log,
                       ss_error *err);
    const void *context;
} ss_episode_writer;

/** As ss_detect, but a trajectory's episodes go to `writer`, if there is one, and *table is NULL.
 */
ss_status ss_detect_to(const char *path, const ss_detect_options *given,
                       const ss_episode_writer *writer, const ss_observer *observer,
                       ss_table **table, ss_error *err);

#endif

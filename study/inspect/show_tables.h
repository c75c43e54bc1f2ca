/* The tables from which ss_show chooses. */
#ifndef SS_STUDY_INSPECT_SHOW_TABLES_H
#define SS_STUDY_INSPECT_SHOW_TABLES_H

#include "complexity/model/model.h"
#include "core/text/table.h"
#include "study/source/source.h"

/** A row for each category of the source's selection, or one for a loose file. */
ss_status ss_show_contents(ss_source *source, const ss_observer *observer, ss_table **table,
                           ss_error *err);

typedef enum ss_aspect {
    SS_ASPECT_FEATURES, /* what each feature adds to the complexity */
    SS_ASPECT_REASONS,  /* what each cause adds to the predicted difficulty */
    SS_ASPECT_MEETINGS, /* the pairs of agents with the most expected interactions */
    SS_ASPECT_AGENTS,
    SS_ASPECT_RESULTS, /* what the study has stored of each algorithm */
    SS_ASPECT_TRAITS,  /* what the prediction is made from */
    SS_ASPECT_COUNT
} ss_aspect;

/** Their names in lower case, then NULL. */
extern const char *const ss_aspect_names[SS_ASPECT_COUNT + 1];

/** One aspect of the scenario that ss_source_pick gave. Lists of agents and of their pairs stop
 *  after `most_rows`, with a note. */
ss_status ss_show_scenario(const ss_source *source, const ss_source_block *block, ss_aspect aspect,
                           const ss_model *model, size_t most_rows, const ss_observer *observer,
                           ss_table **table, ss_error *err);

#endif

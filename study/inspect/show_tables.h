/* The tables from which ss_show chooses. */
#ifndef SS_STUDY_INSPECT_SHOW_TABLES_H
#define SS_STUDY_INSPECT_SHOW_TABLES_H

#include "complexity/model/model.h"
#include "study/inspect/show.h"
#include "study/source/source.h"

/** A row for each category of the source's selection, or one for a loose file. */
ss_status ss_show_contents(ss_source *source, const ss_observer *observer, ss_table **table,
                           ss_error *err);

/** One aspect of the scenario that ss_source_pick gave. Lists of agents and of their pairs stop
 *  after `most_rows`, with a note. */
ss_status ss_show_scenario(const ss_source *source, const ss_source_block *block, ss_aspect aspect,
                           const ss_model *model, size_t most_rows, const ss_observer *observer,
                           ss_table **table, ss_error *err);

#endif

/* A source reads scenarios in blocks, from either a study or a scenario file. */
#ifndef SS_STUDY_SOURCE_SOURCE_H
#define SS_STUDY_SOURCE_SOURCE_H

#include "core/scenario/scenario.h"
#include "io/study/file.h"

typedef struct ss_source ss_source;

/** Detects the kind of file from its content. The observer must outlive the source. */
ss_status ss_source_open(const char *path, const ss_observer *observer, ss_source **out,
                         ss_error *err);
/** Likewise, with `agents` as for ss_scenario_file_read_rows. */
ss_status ss_source_open_rows(const char *path, size_t agents, const ss_observer *observer,
                              ss_source **out, ss_error *err);
void ss_source_close(ss_source *source); /* accepts NULL */

/** The study, or NULL for a scenario file. */
ss_study *ss_source_study(const ss_source *source);

/** Selects what `-s` names: "CATEGORY/INDEX", a stored set such as "CATEGORY/failure" (worst
 *  first), the indices "CATEGORY/FIRST-LAST", or a whole "CATEGORY". "CATEGORY/" may be left out:
 * an index then needs a scenario file or a study with one category, and a set or range is taken
 * from each category. NULL selects all. Reading restarts at the first selected scenario. An invalid
 * selection is SS_EUSAGE. */
ss_status ss_source_select(ss_source *source, const char *selection, ss_error *err);

/** How many scenarios are selected. */
size_t ss_source_count(const ss_source *source);

/** Scenarios of one category, not yet planned. They are valid until the next call on the source. */
typedef struct ss_source_block {
    const char *category; /* NULL for a scenario file */
    ss_scenario *const *scenarios;
    const size_t *rows; /* of each, in its category or file */
    size_t count;       /* 0 after the last block */
} ss_source_block;

ss_status ss_source_next(ss_source *source, ss_source_block *block, ss_error *err);

/** Selects exactly one scenario, plans its paths and returns it as a block. If the selection, which
 *  may be NULL, matches several, fails with SS_EUSAGE and explains how to use -s. */
ss_status ss_source_pick(ss_source *source, const char *selection, ss_source_block *block,
                         ss_error *err);

/** Returns CATEGORY/INDEX, or a scenario file's path, followed by /INDEX if it holds several. */
ss_name ss_source_name(const ss_source *source, const ss_source_block *block, size_t place);

#endif

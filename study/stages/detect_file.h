/* Detecting behaviours in a trajectory file or in a study (docs/rules.md). */
#ifndef SS_STUDY_STAGES_DETECT_FILE_H
#define SS_STUDY_STAGES_DETECT_FILE_H

#include "analyze/behaviour/episode_log.h"
#include "core/text/table.h"

/** Start from ss_detect_defaults(). Lists are texts with commas between the items. */
typedef struct ss_detect_options {
    size_t size; /* of this struct, so that later versions can add to it */
    /* Choosing the rules. */
    const char *rules, *sketch; /* files that replace the built-in rules, or NULL */
    bool built_in;              /* use the built-in rules as well as those files */
    const char *only, *except;  /* lists of rules */
    const char *let;            /* constants of the rules, such as "max_speed=3" */
    bool list;                  /* give the table of rules, and read no file */

    /* For a study. */
    const char *algorithms; /* NULL: all that have results */
    const char *categories; /* NULL: all that have sets */
    bool force;             /* count again even if counts are stored */
    int threads;            /* 0: all */

    /* For a trajectory. */
    bool summary; /* give each rule's total in place of the episodes */
    double every; /* s; if not 0, count the episodes that start in each such period */
    /** A list of rules, or "any". If one fires, or is named but cannot be checked, the call returns
     *  SS_EINPUT with the table. */
    const char *fail_on;

    /* Reading a trajectory. */
    const char *scenario;  /* the study or scenario file that was run, or NULL */
    const char *selection; /* which of its scenarios, as for ss_source_select */
    size_t agents;         /* rows of a MovingAI .scen in each scenario; 0: ten */
    double radius;       /* m, of all agents if there is no scenario; 0: as the file says, or 0.2 */
    double fps;          /* frame numbers a second; 0: as the file says */
    const char *unit;    /* "m", "cm" or "mm"; NULL: as the file says */
    const char *columns; /* such as "frame,id,x,y"; NULL: as the file says */
} ss_detect_options;

static inline ss_detect_options ss_detect_defaults(void)
{
    ss_detect_options options = {.size = sizeof options};
    return options;
}

/** Takes a trajectory's episodes in place of a table, so that they need not fit in memory. */
typedef struct ss_episode_writer {
    ss_status (*write)(const void *context, const ss_rules *rules, ss_episode_log *log,
                       ss_error *err);
    const void *context;
} ss_episode_writer;

/** For a trajectory, *table has a row for each episode, or is NULL if `writer` takes them. `writer`
 *  may be NULL. For a study, the counts are stored and *table is its table of behaviours. */
ss_status ss_detect_file(const char *path, const ss_detect_options *given,
                         const ss_episode_writer *writer, const ss_observer *observer,
                         ss_table **table, ss_error *err);

#endif

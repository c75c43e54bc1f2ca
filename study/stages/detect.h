/* The options of `detect`, and the stage that counts behaviours in a study's hard sets. */
#ifndef SS_STUDY_STAGES_DETECT_H
#define SS_STUDY_STAGES_DETECT_H

#include "analyze/behaviour/episodes.h"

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
    const char *run;     /* the one run to read, of a file that has several; or NULL */
} ss_detect_options;

static inline ss_detect_options ss_detect_defaults(void)
{
    ss_detect_options options = {.size = sizeof options};
    return options;
}

/** Runs each algorithm again on the failure and challenge sets, and stores the counts for the table
 * of behaviours. options->threads is at least 1. */
ss_status ss_detect_in_study(const char *path, const ss_rules *rules,
                             const ss_detect_options *options, const ss_observer *observer,
                             ss_error *err);

#endif

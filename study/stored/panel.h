/* A panel is the set of algorithms whose mean result measures how hard a scenario is. */
#ifndef SS_STUDY_STORED_PANEL_H
#define SS_STUDY_STORED_PANEL_H

#include "study/stored/repeats.h"

#define SS_DEFAULT_PANEL "orca,ppr,egocentric"

enum { SS_MAX_PANEL = 64 };

typedef struct ss_panel {
    const char *names[SS_MAX_PANEL]; /* owned by the study */
    size_t count;
} ss_panel;

/** Parses a comma-separated list. Each algorithm must have results in the category. */
ss_status ss_panel_parse(ss_study *study, const char *category, const char *list, ss_panel *panel,
                         ss_error *err);

/** Takes the listed algorithms that have results, and returns whether all of them do. */
bool ss_panel_pick(ss_study *study, const char *category, const char *list, ss_panel *panel);

/** All algorithms that have results, up to SS_MAX_PANEL. */
ss_panel ss_panel_of_all(ss_study *study, const char *category);

bool ss_panel_has(const ss_panel *panel, const char *name);

/** The names with commas between, or NULL if memory ran out. Free it. */
char *ss_panel_text(const ss_panel *panel);

/** Each scenario's mean over the panel and the repeats of a result. Free *values. */
ss_status ss_panel_read(ss_study *study, const char *category, const ss_panel *panel,
                        ss_result result, double **values, ss_error *err);

/** The most repeats that a member has. */
size_t ss_panel_repeats(ss_study *study, const char *category, const ss_panel *panel);

/** Each scenario's panel quality on the even repeats, and then each one's on the odd repeats. It is
 *  NULL unless every member has two repeats or more. Free *halves. */
ss_status ss_panel_read_halves(ss_study *study, const char *category, const ss_panel *panel,
                               double **halves, ss_error *err);

/** Fails unless two stored results, each in its own study, were made under the same protocol, or
 * each by all agents or a robot with no limits. */
ss_status ss_check_protocols(ss_study *const studies[2], const char *category,
                             const char *const names[2], ss_error *err);

#endif

/* Reads and writes SteerSuite's test-case XML (docs/scenario-files.md). Its z axis is our y. */
#ifndef SS_IO_SCENARIO_STEERSUITE_STEERSUITE_H
#define SS_IO_SCENARIO_STEERSUITE_STEERSUITE_H

#include "io/scenario/file.h"

/** The area that SteerSuite simulates, regardless of a file's <worldBounds>. */
#define SS_STEERSUITE_WORLD ((ss_box){-100, -100, 100, 100})

/* These implement ss_scenario_format. */
bool ss_steersuite_recognises(const ss_text *text);
ss_status ss_steersuite_read(const char *path, ss_text *text, const ss_observer *observer,
                             ss_scenario_list *list, ss_error *err);
void ss_steersuite_write(FILE *file, const ss_scenario *scenario, const char *name);

/** The <direction> written for an agent: its heading or, if that is NAN, toward its first goal. */
ss_vec2 ss_steersuite_direction(double heading, ss_vec2 start, ss_box first_goal);

#endif

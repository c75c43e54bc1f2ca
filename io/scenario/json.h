/* Scenarios as JSON (docs/scenario-files.md). The functions implement ss_scenario_format. */
#ifndef SS_IO_SCENARIO_JSON_H
#define SS_IO_SCENARIO_JSON_H

#include "io/scenario/file.h"

bool ss_json_recognises(const ss_text *text);
ss_status ss_json_read(const char *path, ss_text *text, const ss_observer *observer,
                       ss_scenario_list *list, ss_error *err);
void ss_json_write(FILE *file, const ss_scenario *scenario, const char *name);

#endif

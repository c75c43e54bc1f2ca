/* Scenarios as JSON (docs/scenario-files.md). The functions implement ss_scenario_format. */
#ifndef SS_IO_SCENARIO_JSON_H
#define SS_IO_SCENARIO_JSON_H

#include "io/scenario/file.h"

bool ss_json_recognises(const ss_text *text);
ss_status ss_json_read(const char *path, ss_text *text, const ss_observer *observer,
                       ss_scenario_list *list, ss_error *err);
void ss_json_write(FILE *file, const ss_scenario *scenario, const char *name);

/** Also writes the time limit and each agent's path, of a planned scenario. Reading ignores them.
 */
void ss_json_write_with_paths(FILE *file, const ss_scenario *scenario, const char *name);

/** Whether a text is a scenario with no agents, which can only serve as a floor plan. */
bool ss_json_is_map(const ss_text *text);
ss_status ss_json_read_map(const char *path, const ss_text *text, ss_map *map, ss_error *err);

#endif

/* The Moving AI Lab's grid maps (.map) and lists of tasks on them (.scen): docs/maps.md. */
#ifndef SS_IO_SCENARIO_MAPS_MOVINGAI_H
#define SS_IO_SCENARIO_MAPS_MOVINGAI_H

#include "core/map/grid.h"
#include "core/scenario/scenario.h"
#include "io/file/text.h"

enum { SS_MOVINGAI_AGENTS = 10 }; /* rows in a scenario, unless the user says otherwise */

/** Whether a text begins as a .map does, or as a .scen does. */
bool ss_movingai_is_map(const ss_text *text);
bool ss_movingai_is_scen(const ss_text *text);

/** Reads a .map as cells of 1 m. The cell in column x of row y covers x to x + 1 and y to y + 1. */
ss_status ss_movingai_read_grid(const char *path, ss_grid *grid, ss_error *err);
/** Likewise from the file's text, which it modifies. */
ss_status ss_movingai_parse_grid(const char *path, ss_text *text, ss_grid *grid, ss_error *err);

/** Appends a scenario for every `agents` rows of a .scen, whose maps are in the same folder.
 *  Scenarios on one map share it. Rows with a blocked cell or no path are skipped with a warning.
 *  Modifies the text. Messages begin "PATH:LINE:". */
ss_status ss_movingai_read(const char *path, ss_text *text, size_t agents,
                           const ss_observer *observer, ss_scenario_list *list, ss_error *err);

/** Fails at the current line of a reader that has the members `path`, `lines` and `err`. */
#define ss_fail_line(r, format, ...)                                                               \
    ss_fail((r)->err, SS_EINPUT, "%s:%zu: " format, (r)->path, (r)->lines.number, __VA_ARGS__)

#endif

/* Scenario files of any format. */
#ifndef SS_IO_SCENARIO_FILE_H
#define SS_IO_SCENARIO_FILE_H

#include "core/scenario/scenario.h"
#include "io/file/text.h"

#include <stdio.h>

typedef struct ss_scenario_format {
    const char *name;      /* as in --format */
    const char *extension; /* with its dot */
    /** Whether a text is meant to be of this format, judged by how it begins. */
    bool (*recognises)(const ss_text *text);
    /** Appends the text's scenarios, and may change the text. Messages begin "PATH:LINE:". */
    ss_status (*read)(const char *path, ss_text *text, const ss_observer *observer,
                      ss_scenario_list *list, ss_error *err);
    /** Writes what `read` turns back into the same scenario; the caller checks the stream. */
    void (*write)(FILE *file, const ss_scenario *scenario, const char *name);
} ss_scenario_format;

/** Those that can be written. Ends with NULL. */
extern const ss_scenario_format *const ss_scenario_formats[];

/** An unknown name is SS_EUSAGE, with a suggestion. */
ss_status ss_scenario_format_find(const char *name, const ss_scenario_format **format,
                                  ss_error *err);

/** Appends the scenarios of a file, whose format is told from its content: at least one, each with
 *  at least one agent, not yet planned. Each has the file's name, without its folder, as its
 *  source, and its place in the list as its index. On failure the list is as it was. */
ss_status ss_scenario_file_read(const char *path, const ss_observer *observer,
                                ss_scenario_list *list, ss_error *err);

/** Likewise, with so many rows of a MovingAI .scen in each scenario; 0 is the default. */
ss_status ss_scenario_file_read_rows(const char *path, size_t agents, const ss_observer *observer,
                                     ss_scenario_list *list, ss_error *err);

#endif

/* The list of scenario file formats, and reading a file in any of them. */
#ifndef SS_IO_SCENARIO_FILE_H
#define SS_IO_SCENARIO_FILE_H

#include "core/scenario/scenario.h"
#include "io/file/text.h"

#include <stdio.h>

typedef struct ss_scenario_format {
    const char *name;      /* as in --format */
    const char *extension; /* with its dot */
    /** Whether the start of a text looks like this format. */
    bool (*recognises)(const ss_text *text);
    /** Appends the text's scenarios, and may change the text. Messages begin "PATH:LINE:". */
    ss_status (*read)(const char *path, ss_text *text, const ss_observer *observer,
                      ss_scenario_list *list, ss_error *err);
    /** Writes text that `read` parses to the same scenario. The caller checks the stream. */
    void (*write)(FILE *file, const ss_scenario *scenario, const char *name);
} ss_scenario_format;

/** The formats that can be written, followed by NULL. */
extern const ss_scenario_format *const ss_scenario_formats[];

/** Finds a format by name or extension. An unknown name fails with SS_EUSAGE and a suggestion. */
ss_status ss_scenario_format_find(const char *name, const ss_scenario_format **format,
                                  ss_error *err);

/** Detects a file's format from its content and appends its scenarios: at least one, each with an
 *  agent, and no paths planned. Each gets the file's base name as its source, and its position in
 *  the list as its index. On failure the list is unchanged. */
ss_status ss_scenario_file_read(const char *path, const ss_observer *observer,
                                ss_scenario_list *list, ss_error *err);

/** The same, with `agents` rows of a MovingAI .scen in each scenario, or the default if it is 0. */
ss_status ss_scenario_file_read_rows(const char *path, size_t agents, const ss_observer *observer,
                                     ss_scenario_list *list, ss_error *err);

#endif

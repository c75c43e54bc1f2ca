#include "io/scenario_file.h"

#include "core/limits.h"
#include "io/json.h"
#include "io/steersuite.h"

#include <stdlib.h>
#include <string.h>

static const ss_scenario_format json = {"json", ".json", ss_json_recognises, ss_json_read,
                                        ss_json_write};
static const ss_scenario_format steersuite = {"steersuite", ".xml", ss_steersuite_recognises,
                                              ss_steersuite_read, ss_steersuite_write};

const ss_scenario_format *const ss_scenario_formats[] = {&json, &steersuite, NULL};

static ss_status read_text(const char *path, ss_text *text, const ss_observer *observer,
                           ss_scenario_list *list, ss_error *err)
{
    size_t blanks = strspn(text->bytes, " \t\n");
    if (blanks == text->length)
        return ss_fail(err, SS_EINPUT, "%s:1: the file is empty", path);
    for (const ss_scenario_format *const *format = ss_scenario_formats; *format; format++)
        if ((*format)->recognises(text))
            return (*format)->read(path, text, observer, list, err);
    const char *start = text->bytes + blanks;
    int shown = 0;
    while (shown < 20 && start[shown] >= ' ' && start[shown] <= '~')
        shown++;
    return ss_fail(err, SS_EINPUT,
                   "%s:%zu: this is not a scenario file: it begins with '%.*s', where JSON has '{' "
                   "and SteerSuite XML has '<'",
                   path, ss_text_line_at(text, blanks), shown, start);
}

ss_status ss_scenario_file_read(const char *path, const ss_observer *observer,
                                ss_scenario_list *list, ss_error *err)
{
    ss_text text;
    SS_TRY(ss_text_read(path, SS_MAX_SCENARIO_BYTES, &text, err));
    size_t first = list->count;
    ss_status status = read_text(path, &text, observer, list, err);
    ss_text_free(&text);
    const char *slash = strrchr(path, '/');
    for (size_t i = first; i < list->count && status == SS_OK; i++) {
        list->items[i]->index = (int64_t)i;
        list->items[i]->source = strdup(slash ? slash + 1 : path);
        if (!list->items[i]->source)
            status = ss_fail_memory(err);
    }
    while (status != SS_OK && list->count > first)
        ss_scenario_free(list->items[--list->count]);
    return status;
}

#include "io/scenario/file.h"

#include "core/base/array.h"
#include "core/base/limits.h"
#include "core/text/suggest.h"
#include "io/scenario/csv.h"
#include "io/scenario/json.h"
#include "io/scenario/maps/movingai.h"
#include "io/scenario/steersuite/steersuite.h"

#include <string.h>
#include <strings.h>

static const ss_scenario_format json = {"json", ".json", ss_json_recognises, ss_json_read,
                                        ss_json_write};
static const ss_scenario_format steersuite = {"steersuite", ".xml", ss_steersuite_recognises,
                                              ss_steersuite_read, ss_steersuite_write};
static const ss_scenario_format csv = {"csv", ".csv", ss_scenario_csv_recognises,
                                       ss_scenario_csv_read, ss_scenario_csv_write};

const ss_scenario_format *const ss_scenario_formats[] = {&json, &steersuite, &csv, NULL};

ss_status ss_scenario_format_find(const char *name, const ss_scenario_format **format,
                                  ss_error *err)
{
    const char *names[SS_COUNT(ss_scenario_formats) - 1];
    for (size_t i = 0; i < SS_COUNT(names); i++) {
        *format = ss_scenario_formats[i];
        names[i] = (*format)->name;
        if (strcasecmp(name, names[i]) == 0 || strcasecmp(name, (*format)->extension + 1) == 0)
            return SS_OK;
    }
    return ss_fail_unknown(err, SS_EUSAGE, "format", name, names, SS_COUNT(names));
}

static ss_status read_text(const char *path, ss_text *text, size_t agents,
                           const ss_observer *observer, ss_scenario_list *list, ss_error *err)
{
    size_t blanks = strspn(text->bytes, " \t\n");
    if (blanks == text->length)
        return ss_fail(err, SS_EINPUT, "%s:1: the file is empty", path);
    if (ss_movingai_is_scen(text))
        return ss_movingai_read(path, text, agents ? agents : SS_MOVINGAI_AGENTS, observer, list,
                                err);
    if (agents)
        ss_warn(observer, "%s: --agents is not used, as this is no MovingAI .scen file", path);
    for (const ss_scenario_format *const *format = ss_scenario_formats; *format; format++)
        if ((*format)->recognises(text))
            return (*format)->read(path, text, observer, list, err);
    if (ss_movingai_is_map(text))
        return ss_fail(err, SS_EINPUT,
                       "%s:1: a MovingAI map has no agents; give the .scen file that goes with it",
                       path);
    const char *start = text->bytes + blanks;
    int shown = 0;
    while (shown < 20 && start[shown] >= ' ' && start[shown] <= '~')
        shown++;
    return ss_fail(
        err, SS_EINPUT,
        "%s:%zu: this is not a scenario file: it begins with '%.*s', where JSON has '{', "
        "SteerSuite XML '<', a MovingAI .scen 'version', and CSV a header with x, y, "
        "goal_x and goal_y",
        path, ss_text_line_at(text, blanks), shown, start);
}

ss_status ss_scenario_file_read(const char *path, const ss_observer *observer,
                                ss_scenario_list *list, ss_error *err)
{
    return ss_scenario_file_read_rows(path, 0, observer, list, err);
}

ss_status ss_scenario_file_read_rows(const char *path, size_t agents, const ss_observer *observer,
                                     ss_scenario_list *list, ss_error *err)
{
    ss_text text;
    SS_TRY(ss_text_read(path, SS_MAX_SCENARIO_BYTES, &text, err));
    size_t first = list->count;
    ss_status status = read_text(path, &text, agents, observer, list, err);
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

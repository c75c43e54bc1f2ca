#include "study/stored/panel.h"

#include "robot/model/protocol.h"
#include "sim/algorithm.h"

#include <stdlib.h>
#include <string.h>

static const char *stored_name(ss_study *study, const char *category, const char *name)
{
    const char *stored;
    for (size_t i = 0; (stored = ss_study_result(study, category, i)); i++)
        if (strcmp(stored, name) == 0)
            return stored;
    return NULL;
}

bool ss_panel_has(const ss_panel *panel, const char *name)
{
    for (size_t i = 0; i < panel->count; i++)
        if (strcmp(panel->names[i], name) == 0)
            return true;
    return false;
}

static bool add_member(ss_panel *panel, const char *name)
{
    if (!name || panel->count == SS_MAX_PANEL || ss_panel_has(panel, name))
        return false;
    panel->names[panel->count++] = name;
    return true;
}

bool ss_panel_pick(ss_study *study, const char *category, const char *list, ss_panel *panel)
{
    bool all = true;
    panel->count = 0;
    for (ss_name name; ss_next_name(&list, SS_BLANKS_KEPT, &name);)
        all &= add_member(panel, stored_name(study, category, name.text));
    return all;
}

ss_panel ss_panel_of_all(ss_study *study, const char *category)
{
    ss_panel panel = {0};
    for (size_t i = 0, count = ss_study_algorithm_count(study, category); i < count; i++)
        add_member(&panel, ss_study_algorithm(study, category, i));
    return panel;
}

char *ss_panel_text(const ss_panel *panel)
{
    size_t bytes = 1;
    for (size_t i = 0; i < panel->count; i++)
        bytes += strlen(panel->names[i]) + 1;
    char *text = calloc(bytes, 1), *end = text;
    for (size_t i = 0; text && i < panel->count; i++)
        end = stpcpy(stpcpy(end, i > 0 ? "," : ""), panel->names[i]);
    return text;
}

static ss_status refuse_absent(ss_study *study, const char *category, const char *name,
                               ss_error *err)
{
    ss_panel all = ss_panel_of_all(study, category);
    char *present = ss_panel_text(&all);
    if (!present)
        return ss_fail_memory(err);
    ss_error_set(err,
                 "%s: %s has no results of %s; run 'steerspace simulate %s -a %s' first, or choose "
                 "from those it has (in analyze, with --panel): %s",
                 ss_study_path(study), category, name, ss_study_path(study), name, present);
    free(present);
    return SS_EINPUT;
}

/* Release 1.0.0 had only these two kinds of result, and let a user name them together. */
static bool is_released_protocol(const char *key)
{
    return !*key || ss_protocol_key_is_unlimited(key);
}

ss_status ss_check_protocols(ss_study *const studies[2], const char *category,
                             const char *const names[2], ss_error *err)
{
    const char *first = ss_study_result_protocol(studies[0], category, names[0]);
    const char *second = ss_study_result_protocol(studies[1], category, names[1]);
    if (strcmp(first, second) == 0 || (is_released_protocol(first) && is_released_protocol(second)))
        return SS_OK;
    return ss_fail(err, SS_EUSAGE,
                   "%s and %s cannot be ranked together, as their protocols differ (%s against "
                   "%s); robots are ranked by 'steerspace analyze %s --table robots'",
                   names[0], names[1], *first ? first : "all agents",
                   *second ? second : "all agents", ss_study_path(studies[*first ? 0 : 1]));
}

static ss_status check_members(ss_study *study, const char *category, const ss_panel *panel,
                               ss_error *err)
{
    for (size_t i = 1; i < panel->count; i++)
        SS_TRY(ss_check_protocols((ss_study *[]){study, study}, category,
                                  (const char *[]){panel->names[0], panel->names[i]}, err));
    return SS_OK;
}

ss_status ss_panel_parse(ss_study *study, const char *category, const char *list, ss_panel *panel,
                         ss_error *err)
{
    if (ss_panel_pick(study, category, list, panel))
        return check_members(study, category, panel, err);
    /* The list may spell a name differently from the study, such as "orca:horizon=3.0". */
    ss_algorithm_list algorithms = {0};
    ss_status status = ss_algorithms_parse(list, &algorithms, err);
    panel->count = 0;
    for (size_t i = 0; status == SS_OK && i < algorithms.count; i++) {
        const char *name = ss_algorithm_name(algorithms.items[i]);
        if (i == SS_MAX_PANEL)
            status = ss_fail(err, SS_EUSAGE, "a panel has at most %d algorithms", SS_MAX_PANEL);
        else if (!add_member(panel, stored_name(study, category, name)))
            status = refuse_absent(study, category, name, err);
    }
    ss_algorithms_free(&algorithms);
    return status;
}

ss_status ss_panel_read(ss_study *study, const char *category, const ss_panel *panel,
                        ss_result result, double **values, ss_error *err)
{
    size_t count = ss_study_scenario_count(study, category);
    double *means = calloc(count + 1, sizeof *means);
    ss_status status = means ? SS_OK : ss_fail_memory(err);
    for (size_t member = 0; status == SS_OK && member < panel->count; member++) {
        double *own = NULL;
        status =
            ss_result_means(study, category, panel->names[member], result, SIZE_MAX, &own, err);
        for (size_t i = 0; status == SS_OK && i < count; i++)
            means[i] += own[i];
        free(own);
    }
    for (size_t i = 0; status == SS_OK && i < count; i++)
        means[i] /= (double)panel->count;
    if (status != SS_OK)
        free(means);
    *values = status == SS_OK ? means : NULL;
    return status;
}

size_t ss_panel_repeats(ss_study *study, const char *category, const ss_panel *panel)
{
    size_t most = 1;
    for (size_t member = 0; member < panel->count; member++) {
        size_t own = ss_study_repeat_count(study, category, panel->names[member]);
        most = own > most ? own : most;
    }
    return most;
}

ss_status ss_panel_read_halves(ss_study *study, const char *category, const ss_panel *panel,
                               double **halves, ss_error *err)
{
    *halves = NULL;
    for (size_t member = 0; member < panel->count; member++)
        if (ss_study_repeat_count(study, category, panel->names[member]) < 2)
            return SS_OK;
    size_t count = ss_study_scenario_count(study, category), repeats = 0;
    double *means = calloc(2 * count + 1, sizeof *means);
    ss_status status = means ? SS_OK : ss_fail_memory(err);
    for (size_t member = 0; status == SS_OK && member < panel->count; member++) {
        double *own = NULL;
        status = ss_result_read(study, category, panel->names[member], SS_RESULT_QUALITY, &own,
                                &repeats, err);
        for (size_t k = 0; status == SS_OK && k < repeats; k++) {
            size_t half = k % 2, runs = (repeats + 1 - half) / 2 * panel->count;
            for (size_t row = 0; row < count; row++)
                means[half * count + row] += own[row * repeats + k] / (double)runs;
        }
        free(own);
    }
    if (status != SS_OK)
        free(means);
    *halves = status == SS_OK ? means : NULL;
    return status;
}

#include "study/robots/results.h"

#include "core/motion/outcome.h"
#include "robot/episode/dynamic_window.h"
#include "study/stored/revision.h"

#include <stdlib.h>
#include <string.h>

ss_robot_entry ss_robot_entry_of(const ss_robot_rules *rules, const char *name)
{
    const char *built_in = ss_robot_rules_robot(rules);
    int64_t revision =
        rules->planner ? ss_algorithm_revision(rules->planner) : SS_DYNAMIC_WINDOW_REVISION;
    return (ss_robot_entry){rules->protocol, name ? name : built_in, built_in ? revision : 0,
                            rules->ticks / (1 / SS_TIME_STEP)};
}

int64_t ss_robot_revision_built_in(const char *name)
{
    return strcmp(name, SS_DYNAMIC_WINDOW) == 0 ? SS_DYNAMIC_WINDOW_REVISION
                                                : ss_revision_built_in(name);
}

static ss_name join(const char *group, const char *member)
{
    ss_name path;
    snprintf(path.text, sizeof path.text, "%.*s%s%.255s", (int)sizeof path.text - 257, group,
             member ? "/" : "", member ? member : "");
    return path;
}

static ss_name protocol_group(const ss_protocol *protocol)
{
    return join("robots", ss_protocol_key(protocol).text);
}

ss_name ss_robot_result_name(const ss_robot_entry *entry, const char *column)
{
    return join(join(protocol_group(&entry->protocol).text, entry->name).text, column);
}

/* Returns false for a group that is no protocol's, such as one that a user added. */
static bool read_protocol(ss_study *study, const char *category, const char *group,
                          ss_protocol *protocol)
{
    const char *kinematics = ss_study_get_text(study, category, group, "kinematics", "");
    *protocol = (ss_protocol){
        .people = ss_study_get_text(study, category, group, "people", ""),
        .people_revision = ss_study_get_integer(study, category, group, "people_revision", 1),
        .yielding = ss_study_get_integer(study, category, group, "yielding", 0) != 0,
        .limits = {strcmp(kinematics, "unicycle") == 0,
                   ss_study_get_real(study, category, group, "max_speed", 0),
                   ss_study_get_real(study, category, group, "max_acceleration", 0),
                   ss_study_get_real(study, category, group, "max_turn_rate",
                                     ss_robot_defaults().max_turn_rate)}};
    return strcmp(protocol_group(protocol).text, group) == 0;
}

bool ss_robot_entry_at(ss_study *study, const char *category, size_t place, ss_robot_entry *entry)
{
    const char *key;
    for (size_t i = 0; (key = ss_study_member(study, category, "robots", i)); i++) {
        const ss_name group = join("robots", key);
        if (!read_protocol(study, category, group.text, &entry->protocol))
            continue;
        for (size_t k = 0; (entry->name = ss_study_member(study, category, group.text, k)); k++) {
            const ss_name own = join(group.text, entry->name);
            entry->revision = ss_study_get_integer(study, category, own.text, "revision", 0);
            entry->time_step = ss_study_get_real(study, category, own.text, "time_step", 0);
            if (entry->time_step > 0 && place-- == 0)
                return true;
        }
    }
    return false;
}

bool ss_has_robots(ss_study *study)
{
    ss_robot_entry entry;
    const char *category;
    for (size_t i = 0; (category = ss_study_category(study, i)); i++)
        if (ss_robot_entry_at(study, category, 0, &entry))
            return true;
    return false;
}

ss_status ss_robot_results_check(ss_study *study, const char *category, const ss_robot_entry *entry,
                                 size_t count, bool force, ss_error *err)
{
    const size_t most_bytes = 240; /* of both names, so that every path fits in an ss_name */
    const char *path = ss_study_path(study);
    const ss_name key = ss_protocol_key(&entry->protocol);
    SS_TRY(ss_study_check_name("robot", entry->name, err));
    SS_TRY(ss_study_check_name("protocol", key.text, err));
    if (strlen(key.text) + strlen(entry->name) > most_bytes)
        return ss_fail(err, SS_EUSAGE,
                       "the names of the robot and its protocol have over %zu bytes", most_bytes);
    size_t scenarios = ss_study_scenario_count(study, category);
    if (count != scenarios)
        return ss_fail(
            err, SS_EUSAGE,
            "%s: %zu of the %zu scenarios of %s are chosen, and a study holds results "
            "for all or none; to store a set's, make it a study with 'steerspace extract'",
            path, count, scenarios, category);
    if (!force && ss_study_has(study, category, ss_robot_result_name(entry, NULL).text))
        return ss_fail(err, SS_EINPUT,
                       "%s already has results of the robot %s for %s; use --force, or force=True "
                       "in Python, to replace them",
                       path, entry->name, category);
    return SS_OK;
}

ss_status ss_robot_entry_write(ss_study *study, const char *category, const ss_robot_entry *entry,
                               ss_error *err)
{
    const ss_protocol *protocol = &entry->protocol;
    const ss_robot_limits *limits = &protocol->limits;
    const ss_name shared = protocol_group(protocol), own = ss_robot_result_name(entry, NULL);
    const char *group = shared.text;
    SS_TRY(ss_study_set_text(study, category, group, "people", protocol->people, err));
    SS_TRY(ss_study_set_integer(study, category, group, "people_revision",
                                protocol->people_revision, err));
    SS_TRY(ss_study_set_integer(study, category, group, "yielding", protocol->yielding, err));
    SS_TRY(ss_study_set_text(study, category, group, "kinematics",
                             limits->unicycle ? "unicycle" : "holonomic", err));
    SS_TRY(ss_study_set_real(study, category, group, "max_speed", limits->speed, err));
    SS_TRY(
        ss_study_set_real(study, category, group, "max_acceleration", limits->acceleration, err));
    if (limits->unicycle)
        SS_TRY(ss_study_set_real(study, category, group, "max_turn_rate", limits->turn_rate, err));
    if (entry->revision > 0)
        SS_TRY(ss_study_set_integer(study, category, own.text, "revision", entry->revision, err));
    return ss_study_set_real(study, category, own.text, "time_step", entry->time_step, err);
}

ss_status ss_robot_results_write(ss_study *study, const char *category, const ss_robot_entry *entry,
                                 const ss_robot_result *results, ss_error *err)
{
    size_t count = ss_study_scenario_count(study, category);
    double *reals = calloc(count + 1, sizeof *reals);
    uint8_t *flags = calloc(count + 1, sizeof *flags);
    ss_study_outdate(study, category, ss_robot_result_name(entry, NULL).text);
    ss_status status =
        reals && flags ? ss_robot_entry_write(study, category, entry, err) : ss_fail_memory(err);
    for (size_t m = 0; status == SS_OK && m < SS_ROBOT_MEASURES; m++) {
        for (size_t row = 0; row < count; row++) {
            reals[row] = results[row].values[m];
            flags[row] = reals[row] != 0;
        }
        const ss_name name = ss_robot_result_name(entry, ss_robot_measures[m].column.name);
        bool is_flag = ss_robot_measure_is_flag(m);
        const ss_dataset dataset = {name.text, is_flag ? SS_BYTE : SS_REAL, 0,
                                    ss_robot_measures[m].units};
        status =
            ss_study_write(study, category, dataset, count, is_flag ? (void *)flags : reals, err);
    }
    free(reals);
    free(flags);
    return status;
}

ss_status ss_robot_results_write_stepped(ss_study *study, const char *category, const char *name,
                                         const ss_protocol *protocol,
                                         const ss_robot_result *results, bool force, ss_error *err)
{
    const ss_name group = ss_result_name(name, NULL);
    const ss_robot_entry entry = {*protocol, name, 0, SS_TIME_STEP};
    SS_TRY(ss_robot_results_check(study, category, &entry, ss_study_scenario_count(study, category),
                                  force, err));
    SS_TRY(ss_study_set_text(study, category, group.text, "others", protocol->people, err));
    SS_TRY(ss_study_set_text(study, category, group.text, "protocol",
                             ss_protocol_key(protocol).text, err));
    return ss_robot_results_write(study, category, &entry, results, err);
}

ss_status ss_robot_results_read(ss_study *study, const char *category, const ss_robot_entry *entry,
                                size_t first, size_t count, ss_robot_result *results, ss_error *err)
{
    double *values = calloc(count + 1, sizeof *values);
    ss_status status = values ? SS_OK : ss_fail_memory(err);
    for (size_t m = 0; status == SS_OK && m < SS_ROBOT_MEASURES; m++) {
        const ss_name name = ss_robot_result_name(entry, ss_robot_measures[m].column.name);
        const ss_dataset dataset = {.name = name.text, .type = SS_REAL};
        status = ss_study_read(study, category, dataset, first, count, values, err);
        if (status == SS_OK)
            status = ss_study_check_values(study, category, dataset, first, count, values, err);
        for (size_t i = 0; i < count; i++)
            results[i].values[m] = values[i];
    }
    free(values);
    return status;
}

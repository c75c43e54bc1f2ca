#include "study/tables/robot_behaviours.h"

#include "analyze/behaviour/detector.h"
#include "io/study/rows/scenarios.h"
#include "robot/model/measures.h"
#include "study/tables/behaviours.h"

#include <stdlib.h>
#include <string.h>

/* One robot's episodes that end in one way. */
typedef struct ending {
    size_t count, kept;
    size_t first_row;           /* of those that are kept */
    size_t fired[SS_MAX_RULES]; /* the kept runs in which each rule fires for the robot */
} ending;

static bool has_robot(const ss_episode *episode)
{
    for (size_t i = 0; i < episode->agent_count; i++)
        if (episode->agents[i] == 0)
            return true;
    return false;
}

static ss_status count_run(ss_stored_at at, const ss_trajectory *run, const ss_rules *rules,
                           ending *ended, ss_error *err)
{
    ss_scenario_list list = {0};
    ss_episodes episodes = {0};
    ss_status status = ss_study_read_scenarios(at.study, at.category, at.row, 1, &list, err);
    if (status == SS_OK)
        status = ss_scenario_plan(list.items[0], err);
    if (status == SS_OK)
        status = ss_episodes_find(rules, run, list.items[0], &episodes, err);
    bool fires[SS_MAX_RULES] = {0};
    for (size_t i = 0; i < episodes.count; i++)
        fires[episodes.items[i].rule] |= has_robot(&episodes.items[i]);
    for (size_t rule = 0; rule < ss_rules_count(rules); rule++)
        ended->fired[rule] += fires[rule];
    if (ended->kept++ == 0)
        ended->first_row = at.row;
    free(episodes.items);
    ss_scenario_list_free(&list);
    return status;
}

static ss_status count_ending(ss_stored_at at, const ss_kept_robot *robot, ss_episode_end end,
                              const ss_rules *rules, const ss_observer *observer, ending *ended,
                              ss_error *err)
{
    double *ends_so = NULL;
    ss_status status = ss_study_read_column(
        at.study, at.category, ss_kept_robot_dataset(robot, ss_episode_end_name(end)).text, 0,
        &ends_so, err);
    size_t count = ss_study_scenario_count(at.study, at.category);
    for (at.row = 0; status == SS_OK && at.row < count; at.row++) {
        if (ends_so[at.row] == 0)
            continue;
        ended->count++;
        ss_trajectory run = {0};
        status = ss_kept_read(at.study, at.category, robot->group.text, at.row, &run, err);
        if (status == SS_OK && run.count > 0)
            status = count_run(at, &run, rules, ended, err);
        if (status == SS_OK)
            status = ss_progress(observer, "detecting", at.row, count, err);
        ss_trajectory_free(&run);
    }
    free(ends_so);
    return status;
}

static ss_status add_ending(ss_stored_at at, const ss_kept_robot *robot, ss_episode_end end,
                            const ss_rules *rules, const ss_observer *observer, ss_table *table,
                            size_t *failures, ss_error *err)
{
    ending ended = {0};
    SS_TRY(count_ending(at, robot, end, rules, observer, &ended, err));
    *failures += ended.count;
    if (ended.kept < ended.count)
        ss_table_add_note(table, "%s: %zu of the %zu %ss of %s have kept runs.", at.category,
                          ended.kept, ended.count, ss_episode_end_name(end), robot->name.text);
    if (ended.kept == 0)
        return SS_OK;
    const char *names[SS_MAX_RULES];
    const ss_behaviour_counts counts = {names, ss_rules_count(rules), NULL};
    for (size_t rule = 0; rule < counts.rule_count; rule++)
        names[rule] = ss_rules_name(rules, rule);
    ss_table_put_text(table, at.category);
    ss_table_put_empty(table);
    const ss_category_results place = {.study = at.study, .category = at.category};
    SS_TRY(ss_category_results_put_name(&place, ended.first_row, table, err));
    ss_table_put_text(table, ss_episode_end_name(end));
    ss_table_put_text(table, robot->name.text);
    ss_table_put_integer(table, (int64_t)ended.kept);
    ss_table_put_format(table, "before a %s: %s", ss_episode_end_name(end),
                        ss_behaviours_commonest(&counts, ended.fired, ended.kept).text);
    return SS_OK;
}

static bool is_named(const ss_algorithm_list *named, const char *name)
{
    for (size_t i = 0; named && i < named->count; i++)
        if (strcmp(ss_algorithm_name(named->items[i]), name) == 0)
            return true;
    return !named;
}

ss_status ss_robot_behaviours_add(ss_study *study, const char *category, const ss_rules *rules,
                                  const ss_algorithm_list *named, const ss_observer *observer,
                                  ss_table *table, ss_error *err)
{
    const ss_stored_at at = {study, category, 0};
    ss_kept_robot robot;
    for (size_t i = 0; ss_kept_robot_at(study, category, i, &robot); i++) {
        if (!is_named(named, robot.name.text))
            continue;
        ss_table_add_note(table,
                          "A robot's shares are of its kept runs that end so, and count only "
                          "what the robot takes part in.");
        if (strchr(robot.name.text, '@'))
            ss_table_add_note(table, "%s is %s.", robot.name.text, robot.group.text);
        size_t failures = 0;
        for (ss_episode_end end = SS_EPISODE_COLLISION; end <= SS_EPISODE_TIMEOUT; end++)
            SS_TRY(add_ending(at, &robot, end, rules, observer, table, &failures, err));
        if (failures == 0)
            ss_table_add_note(table, "%s: the robot %s never fails.", category, robot.name.text);
    }
    return SS_OK;
}

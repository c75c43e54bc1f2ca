/* Checking robots' stored results, and running the built-in robots again. */
#include "io/study/rows/scenarios.h"
#include "robot/env/robot.h"
#include "study/robots/results.h"
#include "study/stored/revision.h"
#include "study/verify/audit.h"

#include <stdlib.h>

/* Only built-in names pass this, so parsing them never loads a plug-in. */
static bool can_run_again(const ss_robot_entry *entry)
{
    int64_t people = ss_revision_built_in(entry->protocol.people);
    return people > 0 && people == entry->protocol.people_revision && entry->revision > 0 &&
           ss_robot_revision_built_in(entry->name) == entry->revision;
}

bool ss_audit_note_robots(const ss_audit *audit)
{
    bool any = false;
    ss_robot_entry entry;
    for (size_t i = 0; ss_robot_entry_at(audit->study, audit->category, i, &entry); i++)
        if (can_run_again(&entry))
            any = true;
        else
            ss_table_add_note(audit->notes,
                              "The robot %s was not run again: it or its people are not built in, "
                              "or are of another revision.",
                              entry.name);
    return any;
}

static void check_plausible(const ss_audit_block *block, const ss_robot_entry *entry,
                            const ss_robot_result *stored)
{
    for (size_t i = 0; i < block->scenarios.count; i++) {
        const double *values = stored[i].values;
        double endings =
            values[SS_ROBOT_SUCCESS] + values[SS_ROBOT_COLLISION] + values[SS_ROBOT_TIMEOUT];
        if (endings != 1 || values[SS_ROBOT_SPL] > values[SS_ROBOT_SUCCESS])
            ss_differences_add(block->found, ss_robot_result_name(entry, "success").text,
                               block->scenarios.items[i]->index,
                               "not possible with this collision, timeout and SPL",
                               values[SS_ROBOT_SUCCESS], NAN);
    }
}

static ss_status run_again(const ss_robot_entry *entry, ss_scenario *const *scenarios, size_t count,
                           ss_robot_result *results, ss_error *err)
{
    const ss_robot_limits *limits = &entry->protocol.limits;
    const ss_robot_options options = {.size = sizeof options,
                                      .people = entry->protocol.people,
                                      .yielding = entry->protocol.yielding,
                                      .unicycle = limits->unicycle,
                                      .max_speed = limits->speed,
                                      .max_acceleration = limits->acceleration,
                                      .max_turn_rate = limits->turn_rate,
                                      .time_step = entry->time_step,
                                      .range = ss_robot_defaults().range};
    ss_algorithm_list list = {0};
    ss_status status = ss_robots_parse(&options, entry->name, &list, err);
    if (status == SS_OK && count > 0)
        status = ss_robot_run(ss_algorithm_robot(list.items[0]), scenarios, count, NULL, results,
                              NULL, err);
    ss_algorithms_free(&list);
    return status;
}

/* `stored` and `again` have room for the block. */
static ss_status check_entry(const ss_audit_block *block, const ss_robot_entry *entry,
                             ss_robot_result *stored, ss_robot_result *again, ss_error *err)
{
    const ss_audit *audit = block->audit;
    SS_TRY(ss_robot_results_read(audit->study, audit->category, entry, block->first,
                                 block->scenarios.count, stored, err));
    check_plausible(block, entry, stored);
    if (!can_run_again(entry))
        return SS_OK;
    ss_scenario *sample[SS_BLOCK_SCENARIOS];
    size_t count = 0;
    for (size_t i = 0; i < block->scenarios.count; i++)
        if (block->sampled[block->first + i]) {
            stored[count] = stored[i];
            sample[count++] = block->scenarios.items[i];
        }
    SS_TRY(run_again(entry, sample, count, again, err));
    for (size_t m = 0; m < SS_ROBOT_MEASURES; m++) {
        const ss_name name = ss_robot_result_name(entry, ss_robot_measures[m].column.name);
        for (size_t i = 0; i < count; i++)
            ss_differences_check(block->found, name.text, sample[i]->index, "run again",
                                 stored[i].values[m], again[i].values[m]);
    }
    return SS_OK;
}

ss_status ss_audit_robots(const ss_audit_block *block, ss_error *err)
{
    size_t count = block->scenarios.count;
    ss_robot_result *results = calloc(2 * count + 1, sizeof *results);
    ss_status status = results ? SS_OK : ss_fail_memory(err);
    ss_robot_entry entry;
    for (size_t i = 0; status == SS_OK &&
                       ss_robot_entry_at(block->audit->study, block->audit->category, i, &entry);
         i++)
        status = check_entry(block, &entry, results, results + count, err);
    free(results);
    return status;
}

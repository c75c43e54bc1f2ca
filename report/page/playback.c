#include "report/page/playback.h"

#include "analyze/metrics/contacts.h"
#include "analyze/metrics/run_warnings.h"
#include "core/base/array.h"
#include "study/parallel/dispatch.h"

#include <stdlib.h>
#include <string.h>

static ss_episode episode_of(const ss_collision *collision, size_t rule)
{
    bool is_pair = collision->other != SIZE_MAX, swaps = collision->other < collision->agent;
    return (ss_episode){.rule = (uint32_t)rule,
                        .agent_count = is_pair ? 2 : 1,
                        .agents = {(int64_t)(swaps ? collision->other : collision->agent),
                                   (int64_t)(swaps ? collision->agent : collision->other)},
                        .start = collision->start,
                        .end = collision->end};
}

/* The rule "collision" ignores slight overlaps, which in a recording are noise. A simulated run's
 * time line must show every collision that its outcome counts, so those replace the rule's. */
static ss_status count_every_collision(ss_playback_run *run, const ss_scenario *scenario,
                                       const ss_rules *rules, ss_error *err)
{
    size_t rule = 0, kept = 0;
    while (rule < ss_rules_count(rules) && strcmp(ss_rules_name(rules, rule), "collision") != 0)
        rule++;
    if (rule == ss_rules_count(rules))
        return SS_OK;
    ss_episodes *episodes = &run->episodes;
    for (size_t i = 0; i < episodes->count; i++)
        if (episodes->items[i].rule != rule)
            episodes->items[kept++] = episodes->items[i];
    ss_places places = {0};
    ss_status status = ss_collision_places(scenario, &run->trajectory, &places, err);
    if (status == SS_OK && !SS_RESERVE(episodes->items, episodes->capacity, kept + places.count))
        status = ss_fail_memory(err);
    episodes->count = status == SS_OK ? kept + places.count : 0;
    /* Both lists are in order of their start; merging from the end needs no further room. */
    for (size_t left = places.count, to = episodes->count; status == SS_OK && left > 0;)
        if (kept > 0 && episodes->items[kept - 1].start > places.items[left - 1].start)
            episodes->items[--to] = episodes->items[--kept];
        else
            episodes->items[--to] = episode_of(&places.items[--left], rule);
    free(places.items);
    return status;
}

static ss_status judge_witness(const ss_witness *witness, const ss_scenario *scenario,
                               const ss_rules *rules, ss_playback_run *run, ss_error *err)
{
    *run = (ss_playback_run){.algorithm = "witness", .is_witness = true};
    SS_TRY(ss_score_witness(scenario, witness, &run->trajectory, &run->outcome, err));
    SS_TRY(ss_episodes_find(rules, &run->trajectory, scenario, &run->episodes, err));
    return count_every_collision(run, scenario, rules, err);
}

ss_status ss_playback_of_runs(ss_stored_at at, ss_scenario *scenario, const ss_witness *witness,
                              const ss_playback_options *options, ss_packet *packet, ss_error *err)
{
    const ss_algorithm_list *algorithms = options->algorithms;
    const ss_rules *rules = options->rules;
    size_t first = witness->agent_count > 0, count = first;
    ss_playback_run *runs = calloc(algorithms->count + 2, sizeof *runs);
    if (!runs)
        return ss_fail_memory(err);
    ss_status status = first ? judge_witness(witness, scenario, rules, runs, err) : SS_OK;
    for (size_t i = 0; status == SS_OK && i < algorithms->count; i++) {
        if (first && ss_stands_for_witness(at.study, algorithms->items[i]))
            continue;
        ss_playback_run *run = &runs[count++];
        run->algorithm = ss_algorithm_name(algorithms->items[i]);
        status = ss_stored_run(at, scenario, algorithms->items[i], options->threads,
                               options->observer, &run->trajectory, &run->outcome, err);
        if (status == SS_OK && run->trajectory.count < scenario->agent_count) {
            count--;
            continue;
        }
        if (status == SS_OK)
            status = ss_episodes_find(rules, &run->trajectory, scenario, &run->episodes, err);
        if (status == SS_OK)
            status = count_every_collision(run, scenario, rules, err);
    }
    if (status == SS_OK && (count > 0 || algorithms->count == 0))
        status = ss_playback_pack(&(ss_playback){scenario, runs, count, rules, options->plan},
                                  packet, err);
    for (size_t i = 0; i < count; i++) {
        ss_trajectory_free(&runs[i].trajectory);
        free(runs[i].episodes.items);
    }
    free(runs);
    return status;
}

/* Detects on a shallow copy of the tracks, whose ids are replaced by their indices. */
static ss_status find_episodes(ss_playback_run *run, const ss_scenario *scenario,
                               const ss_rules *rules, ss_error *err)
{
    ss_trajectory numbered = run->trajectory;
    numbered.tracks = calloc(numbered.count + 1, sizeof *numbered.tracks);
    if (!numbered.tracks)
        return ss_fail_memory(err);
    for (size_t i = 0; i < numbered.count; i++) {
        numbered.tracks[i] = run->trajectory.tracks[i];
        numbered.tracks[i].id = (int64_t)i;
    }
    ss_status status = ss_episodes_find(rules, &numbered, scenario, &run->episodes, err);
    free(numbered.tracks);
    return status;
}

ss_status ss_playback_of_recording(const char *path, const ss_trajectory *trajectory,
                                   const ss_trajectory_options *reading, const ss_rules *rules,
                                   ss_packet *packet, ss_error *err)
{
    const ss_scenario *scenario = reading->scenario;
    ss_playback_run run = {.trajectory = *trajectory};
    if (scenario) {
        ss_assessment assessment;
        SS_TRY(ss_assess(trajectory, scenario, &assessment, err));
        run.outcome = assessment.outcome;
        ss_warn_of_run(path, trajectory, scenario, &assessment, reading->observer);
        ss_assessment_free(&assessment);
    }
    ss_status status = find_episodes(&run, scenario, rules, err);
    if (status == SS_OK)
        status = ss_playback_pack(&(ss_playback){scenario, &run, 1, rules, NULL}, packet, err);
    free(run.episodes.items);
    return status;
}

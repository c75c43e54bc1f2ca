#include "analyze/behaviour/detector.h"

#include "analyze/behaviour/match/matcher.h"
#include "core/base/array.h"

#include <stdio.h>
#include <stdlib.h>

#define SKETCH_CELL 2.0 /* m: the cell size of the search for a sketch's other agents */

typedef struct detector {
    ss_detect_context shared;
    struct {
        ss_sequence *sequence;
        ss_matcher *matcher;
    } matchers[SS_MAX_RULES];
    size_t count;
    const ss_observer *observer;
    ss_detection *detection;
} detector;

static ss_status on_tick(void *context, ss_error *err)
{
    detector *d = context;
    const ss_clock *clock = &d->shared.state.clock;
    SS_TRY(ss_tick_state_measure(&d->shared.state, err));
    SS_TRY(ss_agent_pairs_measure(&d->shared.pairs, err));
    for (size_t i = 0; i < d->count; i++)
        SS_TRY(d->matchers[i].matcher ? ss_matcher_tick(d->matchers[i].matcher, err)
                                      : ss_sequence_tick(d->matchers[i].sequence, err));
    size_t present = 0;
    for (size_t lane = 0; lane < clock->lane_count; lane++)
        present += clock->present[lane];
    d->detection->agent_seconds += (double)present * clock->tick;
    return ss_progress(d->observer, "detecting", (uint64_t)((double)clock->now * clock->tick), 0,
                       err);
}

static void warn_of_skipped(const detector *d, unsigned need, const char *what)
{
    const ss_rules *rules = d->shared.rules;
    char names[512] = "";
    size_t length = 0;
    for (size_t rule = 0; rule < rules->count && length < sizeof names; rule++)
        if (d->detection->lacking[rule] & need)
            length += (size_t)snprintf(names + length, sizeof names - length, "%s%s",
                                       length ? ", " : "", rules->names[rule]);
    if (length > 0)
        ss_warn(d->observer, "no %s are given, so these rules are skipped: %s", what, names);
}

/* A rule counts as skipped only if each of its patterns needs data that is missing. */
static void find_skipped(detector *d, unsigned lacking)
{
    const ss_rules *rules = d->shared.rules;
    for (size_t i = 0; i < rules->pattern_count; i++)
        d->detection->lacking[rules->patterns[i].rule] |= rules->patterns[i].needs & lacking;
    for (size_t i = 0; i < rules->pattern_count; i++)
        if (!(rules->patterns[i].needs & lacking))
            d->detection->lacking[rules->patterns[i].rule] = 0;
    warn_of_skipped(d, SS_NEEDS_GOALS, "goals");
    warn_of_skipped(d, SS_NEEDS_OBSTACLES, "obstacles");
}

static bool has_pair_windows(const ss_rule_program *program, const ss_pattern *pattern)
{
    bool marks[SS_MAX_TERMS] = {0};
    for (size_t i = 0; i < pattern->step_count; i++)
        marks[pattern->steps[i].condition] = true;
    ss_rule_program_close(program, marks);
    for (size_t i = 0; i < program->count; i++)
        if (marks[i] && program->terms[i].scope == SS_SCOPE_PAIR)
            return true;
    return false;
}

static ss_status plan(detector *d, unsigned lacking, ss_error *err)
{
    ss_detect_context *shared = &d->shared;
    const ss_rules *rules = shared->rules;
    double pair_range = 0;
    for (size_t i = 0; i < rules->pattern_count; i++) {
        const ss_pattern *pattern = &rules->patterns[i];
        if (pattern->needs & lacking)
            continue;
        size_t place = d->count++;
        SS_TRY(pattern->sketch
                   ? ss_matcher_create(shared, pattern, &d->matchers[place].matcher, err)
                   : ss_sequence_create(shared, pattern, &d->matchers[place].sequence, err));
        if (pattern->role_count == 1)
            continue;
        shared->state.range =
            ss_max(shared->state.range, pattern->sketch ? SKETCH_CELL : pattern->near);
        if (has_pair_windows(&rules->program, pattern))
            pair_range = ss_max(pair_range, pattern->near);
    }
    SS_TRY(ss_agent_pairs_plan(&shared->pairs, &shared->state, &rules->program, pair_range,
                               shared->wanted, err));
    return ss_tick_state_plan(&shared->state, &rules->program, shared->wanted, err);
}

static unsigned find_lacking(const ss_frame *first, const ss_map *map)
{
    bool has_goals = false;
    for (size_t i = 0; i < first->count; i++)
        has_goals |= !isnan(first->people[i].intent.goal.x);
    return (has_goals ? 0U : SS_NEEDS_GOALS) | (map ? 0U : SS_NEEDS_OBSTACLES);
}

static ss_status run(detector *d, ss_frames *frames, ss_error *err)
{
    ss_tick_state *state = &d->shared.state;
    ss_frame frame;
    SS_TRY(ss_frames_next(frames, &frame, err));
    state->map = ss_frames_map(frames);
    unsigned lacking = find_lacking(&frame, state->map);
    if (d->detection->people == 0)
        find_skipped(d, lacking);
    SS_TRY(plan(d, lacking, err));
    d->detection->start = ss_min(d->detection->start, frame.time);
    while (frame.count > 0) {
        d->detection->end = ss_max(d->detection->end, frame.time);
        SS_TRY(ss_clock_feed(&state->clock, &frame, err));
        SS_TRY(ss_frames_next(frames, &frame, err));
    }
    d->detection->people += state->clock.person_count;
    return ss_clock_feed(&state->clock, &frame, err);
}

/* Adds what it reads of the current run to *detection. */
static ss_status detect_in_run(const ss_rules *rules, ss_frames *frames, ss_episode_sink sink,
                               const ss_observer *observer, ss_detection *detection, ss_error *err)
{
    bool wanted[SS_MAX_TERMS] = {0};
    detector d = {
        .shared = {.rules = rules, .state = {.range = -1}, .sink = sink, .wanted = wanted},
        .observer = observer,
        .detection = detection};
    d.shared.state.clock =
        (ss_clock){.tick = rules->tick,
                   .longest_gap = ss_min(ss_frames_longest_gap(frames), SS_LONGEST_BRIDGE),
                   .on_tick = on_tick,
                   .context = &d};
    ss_status status = run(&d, frames, err);
    for (size_t i = 0; i < d.count; i++) {
        ss_sequence_free(d.matchers[i].sequence);
        ss_matcher_free(d.matchers[i].matcher);
    }
    free(d.shared.batch);
    ss_agent_pairs_free(&d.shared.pairs);
    ss_tick_state_free(&d.shared.state);
    return status;
}

typedef struct run_sink {
    ss_episode_sink outer;
    size_t run;
} run_sink;

static ss_status pass_with_run(void *context, const ss_episode *episode, ss_error *err)
{
    const run_sink *sink = context;
    ss_episode marked = *episode;
    marked.run = sink->run;
    return sink->outer.take(sink->outer.context, &marked, err);
}

ss_status ss_detect_frames(const ss_rules *rules, ss_frames *frames, ss_episode_sink sink,
                           const ss_observer *observer, ss_detection *detection, ss_error *err)
{
    *detection = (ss_detection){.start = INFINITY, .end = -INFINITY};
    double longest_gap = ss_frames_longest_gap(frames);
    if (isfinite(longest_gap) && longest_gap > SS_LONGEST_BRIDGE)
        ss_warn(observer, "the rules do not follow anyone between rows over %g s apart",
                SS_LONGEST_BRIDGE);
    run_sink marking = {sink, 0};
    for (bool more = true; more; marking.run++) {
        SS_TRY(detect_in_run(rules, frames, (ss_episode_sink){pass_with_run, &marking}, observer,
                             detection, err));
        SS_TRY(ss_frames_next_run(frames, &more, err));
    }
    return SS_OK;
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

int ss_episode_compare(const void *a, const void *b)
{
    const ss_episode *first = a, *second = b;
    int order = ORDER(first->run, second->run);
    order = order ? order : ORDER(first->start, second->start);
    order = order ? order : ORDER(first->rule, second->rule);
    order = order ? order : ORDER(first->agent_count, second->agent_count);
    for (size_t i = 0; !order && i < first->agent_count; i++)
        order = ORDER(first->agents[i], second->agents[i]);
    return order ? order : ORDER(first->end, second->end);
}

void ss_episodes_sort(ss_episodes *episodes)
{
    if (episodes->count > 1)
        qsort(episodes->items, episodes->count, sizeof *episodes->items, ss_episode_compare);
}

ss_status ss_episodes_append(void *list, const ss_episode *episode, ss_error *err)
{
    ss_episodes *episodes = list;
    if (!SS_RESERVE(episodes->items, episodes->capacity, episodes->count + 1))
        return ss_fail_memory(err);
    episodes->items[episodes->count++] = *episode;
    return SS_OK;
}

ss_status ss_episodes_find(const ss_rules *rules, const ss_trajectory *trajectory,
                           const ss_scenario *scenario, ss_episodes *episodes, ss_error *err)
{
    ss_frames *frames = NULL;
    ss_detection detection;
    episodes->count = 0;
    SS_TRY(ss_frames_replay(trajectory, scenario, &frames, err));
    ss_status status = ss_detect_frames(
        rules, frames, (ss_episode_sink){ss_episodes_append, episodes}, NULL, &detection, err);
    ss_frames_close(frames);
    ss_episodes_sort(episodes);
    return status;
}

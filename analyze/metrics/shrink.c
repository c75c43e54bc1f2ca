#include "analyze/metrics/shrink.h"

typedef enum kind { AGENTS, OBSTACLES } kind;

/* The agents or obstacles from `first` to one before `end`. */
typedef struct cut {
    kind of;
    size_t first, end;
} cut;

static size_t count_of(const ss_scenario *scenario, kind of)
{
    return of == AGENTS ? scenario->agent_count : scenario->map->obstacle_count;
}

static bool is_cut(cut removed, kind of, size_t item)
{
    return removed.of == of && item >= removed.first && item < removed.end;
}

static ss_status copy_obstacle(const ss_map *from, size_t item, ss_map *to, ss_error *err)
{
    const ss_obstacle *obstacle = &from->obstacles[item];
    if (obstacle->shape == SS_SHAPE_POLYGON)
        return ss_map_add_polygon(to, from->vertices + obstacle->first_vertex,
                                  obstacle->vertex_count, err);
    /* A circle is kept as its box, which a centre and radius would not give back exactly. */
    SS_TRY(ss_map_add_box(to, obstacle->box, err));
    to->obstacles[to->obstacle_count - 1].shape = obstacle->shape;
    return SS_OK;
}

/* Makes a planned copy without the items in `removed`. Free *out whether or not this fails. */
static ss_status copy_without(const ss_scenario *from, cut removed, ss_scenario **out,
                              ss_error *err)
{
    ss_scenario *copy = *out = ss_scenario_create(removed.of == AGENTS ? from->map : NULL);
    if (!copy)
        return ss_fail_memory(err);
    copy->index = from->index;
    for (size_t i = 0; removed.of == OBSTACLES && i < from->map->obstacle_count; i++)
        if (!is_cut(removed, OBSTACLES, i))
            SS_TRY(copy_obstacle(from->map, i, copy->map, err));
    for (size_t i = 0; i < from->agent_count; i++) {
        const ss_agent *agent = &from->agents[i];
        if (!is_cut(removed, AGENTS, i))
            SS_TRY(ss_scenario_add_agent(copy, *agent, from->goals + agent->first_goal,
                                         agent->goal_count, err));
    }
    return ss_scenario_plan(copy, err);
}

/* Replaces *scenario with a copy that lacks those items, if the copy still fails. */
static ss_status try_cut(const ss_shrinker *shrinker, cut removed, ss_scenario **scenario,
                         bool *made, ss_error *err)
{
    ss_scenario *smaller = NULL;
    *made = false;
    if (removed.of == AGENTS && removed.first == 0 && shrinker->keeps_reference)
        removed.first = 1;
    size_t count = removed.end - removed.first;
    if (count == 0 || (removed.of == AGENTS && count == (*scenario)->agent_count))
        return SS_OK;
    ss_status status = copy_without(*scenario, removed, &smaller, err);
    if (status == SS_OK)
        status = shrinker->fails(shrinker->context, smaller, made, err);
    ss_scenario_free(*made ? *scenario : smaller);
    if (*made)
        *scenario = smaller;
    return status;
}

/* Tries to remove each run of `length` items, from the end, so the reference agent is tried
 * last. */
static ss_status try_cuts(const ss_shrinker *shrinker, kind of, size_t length,
                          ss_scenario **scenario, bool *changed, ss_error *err)
{
    for (size_t total = count_of(*scenario, of), end = total; end > 0;) {
        cut removed = {of, end > length ? end - length : 0, end};
        bool made = false;
        SS_TRY(ss_progress(shrinker->observer, "shrinking", total - end, total, err));
        SS_TRY(try_cut(shrinker, removed, scenario, &made, err));
        *changed |= made;
        end = removed.first;
    }
    return SS_OK;
}

static ss_status reduce(const ss_shrinker *shrinker, ss_scenario **scenario, ss_error *err)
{
    size_t lengths[] = {[AGENTS] = ((*scenario)->agent_count + 1) / 2,
                        [OBSTACLES] = (*scenario)->map->obstacle_count + 1};
    for (bool repeat = true; repeat;) {
        repeat = lengths[AGENTS] > 1 || lengths[OBSTACLES] > 1;
        for (kind of = AGENTS; of <= OBSTACLES; of++) {
            SS_TRY(try_cuts(shrinker, of, lengths[of], scenario, &repeat, err));
            size_t left = count_of(*scenario, of);
            lengths[of] = left > 0 ? ((lengths[of] < left ? lengths[of] : left) + 1) / 2 : 1;
        }
    }
    return SS_OK;
}

ss_status ss_shrink_scenario(const ss_shrinker *shrinker, const ss_scenario *scenario,
                             ss_scenario **out, ss_error *err)
{
    ss_status status = copy_without(scenario, (cut){AGENTS, 0, 0}, out, err);
    if (status == SS_OK)
        status = reduce(shrinker, out, err);
    if (status != SS_OK) {
        ss_scenario_free(*out);
        *out = NULL;
    }
    return status;
}

#include "complexity/traits/traits.h"

#include "complexity/traits/encounters.h"
#include "core/base/array.h"
#include "core/math/pcg.h"
#include "core/math/trig.h"
#include "core/motion/outcome.h"

#include <stdlib.h>
#include <string.h>

const ss_trait_label ss_trait_labels[SS_TRAIT_COUNT] = {
    [SS_T_AGENTS] = {"agents", "agents that walk"},
    [SS_T_RADIUS] = {"radius", "radius in m"},
    [SS_T_SPEED] = {"speed", "desired speed in m/s"},
    [SS_T_GOALS] = {"goals", "goals in sequence"},
    [SS_T_INITIAL_SPEED] = {"initial_speed", "initial speed, as a share of the desired"},
    [SS_T_FACING_AWAY] = {"facing_away", "facing away from the path at first, 0 to 1"},
    [SS_T_LENGTH] = {"length", "length of the walk in diameters"},
    [SS_T_DETOUR] = {"detour", "share of the path that is detour"},
    [SS_T_TURNING] = {"turning", "turning along the path in radians"},
    [SS_T_TIGHTNESS] = {"tightness", "tightness of the narrowest gap, 0 to 1"},
    [SS_T_ONCOMING] = {"oncoming", "oncoming agents met"},
    [SS_T_CROSSING] = {"crossing", "crossing agents met"},
    [SS_T_TOGETHER] = {"together", "agents that walk alongside"},
    [SS_T_DEPTH] = {"depth", "summed depth of unsteered collisions, 1 where centres meet"},
    [SS_T_EARLINESS] = {"earliness", "how deep and early the worst collision is, 0 to 1"},
    [SS_T_CRAMPED] = {"cramped", "lack of clearance at the worst collision, 0 to 1"},
    [SS_T_CROWDING] = {"crowding", "most agents close by at once"},
    [SS_T_BOTTLENECK] = {"bottleneck", "most agents close by at once in a narrow place"},
    [SS_T_LANE] = {"lane", "longest stretch too narrow for two, 0 to 1"},
    [SS_T_RETREAT] = {"retreat", "way back that lets an oncoming agent pass, 0 to 1"},
    [SS_T_DEAD_END] = {"dead_end", "starts in a lane that is closed behind it, 0 to 1"},
    [SS_T_DURATION] = {"duration", "time of the walk, as a share of the longest"},
};

/* Unlike ss_bend, this still grows as the path doubles back. */
static inline ss_quad turn_between(const ss_trait_job *job, const ss_walk *walk, ptrdiff_t from,
                                   ptrdiff_t to)
{
    return job->enabled[SS_CAUSE_BENDS] *
           ss_quad_length(ss_quad_sub(ss_walk_facing(walk, from), ss_walk_facing(walk, to)));
}

static inline ss_quad tightness_at(const ss_trait_job *job, const float *tightness)
{
    return job->enabled[SS_CAUSE_WALLS] * ss_quad_at(tightness);
}

static bool add_four_stretches(const ss_trait_job *job, const ss_walk *walk, ptrdiff_t k,
                               ss_quad weight, ss_items *rows)
{
    const ss_neighbourhood *neighbourhood = &job->neighbourhood[k / SS_QUAD];
    ss_quad left = tightness_at(job, walk->left + k), right = tightness_at(job, walk->right + k);
    ss_quad soon_left = tightness_at(job, walk->left + k + 2);
    ss_quad soon_right = tightness_at(job, walk->right + k + 2);
    ss_quad coming = ss_bend(job, walk, k, k + 3), scale = 4 / (2 + neighbourhood->crowding);
    ss_quad tick = (float)k + SS_QUAD_LANES;
    const ss_quad row[SS_STRETCH_WIDTH] = {
        weight,
        /* The walls here, and a little farther on. */
        2 * ss_quad_max(left, right) - 1,
        2 * ss_quad_min(left, right),
        2 * tightness_at(job, walk->ahead + k),
        2 * ss_quad_max(soon_left, soon_right) - 1,
        2 * ss_quad_min(soon_left, soon_right),
        /* The path's turns, which indicate the shape of the obstacle. */
        2 * turn_between(job, walk, k - 1, k + 1),
        2 * turn_between(job, walk, k, k + 3),
        2 * turn_between(job, walk, k + 2, k + 5),
        2 * coming * (left - right),
        4 * coming * ss_bend(job, walk, k - 3, k),
        /* Where in the walk it lies. */
        2 * ss_nearness(tick * walk->stride) - 1,
        2 * ss_nearness(ss_quad_abs(walk->end - tick) * walk->stride) - 1,
        /* The crowding there, and whether it pushes the agent toward the wall. */
        scale * neighbourhood->crowding,
        scale * neighbourhood->against,
        scale * neighbourhood->aside * (right - left),
        scale * neighbourhood->ahead,
    };
    return ss_items_add(rows, row, SS_STRETCH_WIDTH);
}

static bool add_stretches(const ss_trait_job *job, const ss_walk *walk, ss_items *rows,
                          float traits[SS_TRAIT_COUNT])
{
    ss_quad turning = {0}, narrowest = {0}, crowding = {0}, bottleneck = {0}, lane = {0};
    for (ptrdiff_t k = 0; k < walk->steps; k += SS_QUAD) {
        ss_quad left = tightness_at(job, walk->left + k);
        ss_quad right = tightness_at(job, walk->right + k);
        ss_quad present = ss_steps_before(walk->end, k), turn = turn_between(job, walk, k, k + 1);
        ss_quad narrow = present * ss_quad_min(left, right);
        ss_quad load = job->neighbourhood[k / SS_QUAD].crowding;
        turning += present * turn;
        narrowest = ss_quad_max(narrowest, narrow);
        crowding = ss_quad_max(crowding, load);
        bottleneck = ss_quad_max(bottleneck, narrow * load);
        lane = ss_quad_max(lane, ss_quad_at(walk->lane_ahead + k));
        ss_quad notable = ss_quad_max(ss_quad_max(left, right),
                                      ss_quad_max(tightness_at(job, walk->ahead + k), turn));
        ss_quad weight = ss_quad_clamp(4 * notable - 0.8F, 0, 1) * present * walk->stride;
        if (ss_quad_greatest(weight) > 0 && !add_four_stretches(job, walk, k, weight, rows))
            return false;
    }
    traits[SS_T_TURNING] = ss_quad_sum(turning);
    traits[SS_T_TIGHTNESS] = ss_quad_greatest(narrowest);
    traits[SS_T_CROWDING] = ss_quad_greatest(crowding);
    traits[SS_T_BOTTLENECK] = ss_quad_greatest(bottleneck);
    traits[SS_T_LANE] = ss_quad_greatest(ss_lane_trait(job, lane));
    traits[SS_T_DEAD_END] = job->enabled[SS_CAUSE_WALLS] * walk->dead_end[0];
    traits[SS_T_DURATION] = walk->end / job->timetable->latest_end;
    return true;
}

static void describe_route(const ss_scenario *scenario, size_t agent, const ss_trait_job *job,
                           ss_subject *subject)
{
    const ss_agent *walker = &scenario->agents[agent];
    const ss_route *route = &scenario->routes[agent];
    double straight = 0, effort = 0; /* m; J/kg */
    const ss_turn *from = route->path.turns;
    for (size_t leg = 0; leg < walker->goal_count; leg++) {
        const ss_turn *to = &route->path.turns[route->goal_turn[leg]];
        double speed = scenario->goals[walker->first_goal + leg].speed;
        straight += ss_distance(from->enter, to->enter);
        effort += (to->enter_distance - from->enter_distance) *
                  (SS_EFFORT_STANDING / speed + SS_EFFORT_WALKING * speed);
        from = to;
    }
    double length = route->path.length, walk = ss_least_walk(scenario, agent);
    ss_vec2 first = ss_path_first_direction(&route->path);
    double facing = ss_dot(ss_direction(walker->heading), first) / ss_max(ss_length(first), 1e-300);
    float *traits = subject->traits;
    traits[SS_T_RADIUS] = (float)walker->radius;
    traits[SS_T_SPEED] = (float)(length / route->duration);
    traits[SS_T_GOALS] = (float)walker->goal_count;
    traits[SS_T_INITIAL_SPEED] = (float)(walker->initial_speed / walker->speed);
    traits[SS_T_FACING_AWAY] = (float)ss_max((1 - facing) / 2, 0);
    traits[SS_T_LENGTH] = (float)(walk / (2 * walker->radius));
    traits[SS_T_DETOUR] = (float)(job->enabled[SS_CAUSE_BENDS] * ss_max(1 - straight / length, 0));
    subject->pace_quality = (float)ss_agent_quality(scenario, agent, effort * walk / length);
}

static bool add_subject(const ss_scenario *scenario, size_t agent, size_t walkers,
                        ss_trait_job *job, ss_traits *traits)
{
    ss_subject *subject = &traits->subjects[traits->count++];
    *subject = (ss_subject){.traits[SS_T_AGENTS] = (float)walkers};
    describe_route(scenario, agent, job, subject);
    if (!ss_encounters_find(job, agent, &traits->items[SS_ENCOUNTERS], subject->traits) ||
        !add_stretches(job, &job->timetable->walks[agent], &traits->items[SS_STRETCHES],
                       subject->traits))
        return false;
    for (size_t kind = 0; kind < SS_ITEM_KINDS; kind++)
        subject->ends[kind] = (uint32_t)traits->items[kind].rows;
    return true;
}

/* Picks the next subject at random from one of `subjects` equal ranges of the walking agents. A
 * fixed stride could coincide with the order in which groups are listed. */
static size_t choose_walker(size_t subject, size_t subjects, size_t walkers, ss_pcg *random)
{
    size_t first = subject * walkers / subjects, end = (subject + 1) * walkers / subjects;
    return end > first + 1 ? first + ss_pcg_next(random) % (end - first) : first;
}

static bool add_subjects(const ss_scenario *scenario, size_t walkers, ss_trait_job *job,
                         ss_traits *traits)
{
    size_t subjects = walkers < SS_MOST_SUBJECTS ? walkers : SS_MOST_SUBJECTS;
    if (!SS_RESERVE(traits->subjects, traits->capacity, subjects))
        return false;
    ss_pcg random = ss_pcg_seeded(1, 1);
    size_t chosen = choose_walker(0, subjects, walkers, &random);
    for (size_t agent = 0, walker = 0; traits->count < subjects; agent++) {
        if (job->timetable->walks[agent].steps == 0 || walker++ != chosen)
            continue;
        if (!add_subject(scenario, agent, walkers, job, traits))
            return false;
        chosen = choose_walker(traits->count, subjects, walkers, &random);
    }
    return true;
}

ss_status ss_traits_find(const ss_scenario *scenario, const ss_timetable *timetable,
                         unsigned causes, ss_traits *traits, ss_error *err)
{
    size_t walkers = 0, stranded = 0;
    for (size_t i = 0; i < scenario->agent_count; i++) {
        walkers += timetable->walks[i].steps > 0;
        stranded += scenario->routes[i].path.count == 0;
    }
    traits->count = traits->items[SS_ENCOUNTERS].rows = traits->items[SS_STRETCHES].rows = 0;
    traits->walking = (double)walkers / ss_max((double)scenario->agent_count, 1);
    traits->stranded = (double)stranded / ss_max((double)scenario->agent_count, 1);
    if (walkers == 0)
        return SS_OK;
    size_t quads = (size_t)timetable->most_steps / SS_QUAD + 1;
    ss_trait_job job = {.timetable = timetable,
                        .neighbourhood = malloc(quads * sizeof(ss_neighbourhood))};
    for (size_t cause = 0; cause < SS_CAUSE_COUNT; cause++)
        job.enabled[cause] = (float)(causes >> cause & 1);
    bool done = job.neighbourhood && add_subjects(scenario, walkers, &job, traits);
    free(job.neighbourhood);
    free(job.passes);
    return done ? SS_OK : ss_fail_memory(err);
}

ss_status ss_traits_of(const ss_scenario *scenario, ss_traits *traits, ss_error *err)
{
    ss_timetable timetable;
    SS_TRY(ss_timetable_make(scenario, &timetable, err));
    ss_status status = ss_traits_find(scenario, &timetable, SS_ALL_CAUSES, traits, err);
    ss_timetable_free(&timetable);
    return status;
}

void ss_traits_mean(const ss_traits *traits, double means[SS_TRAIT_COUNT])
{
    for (size_t t = 0; t < SS_TRAIT_COUNT; t++) {
        double sum = 0;
        for (size_t i = 0; i < traits->count; i++)
            sum += traits->subjects[i].traits[t];
        means[t] = traits->count > 0 ? sum / (double)traits->count : 0;
    }
}

size_t ss_traits_bytes(const ss_traits *traits)
{
    size_t numbers = traits->items[SS_ENCOUNTERS].capacity + traits->items[SS_STRETCHES].capacity;
    return traits->capacity * sizeof(ss_subject) + numbers * sizeof(float);
}

static void *copy_of(const void *values, size_t bytes)
{
    void *copy = malloc(bytes + 1);
    return copy && bytes > 0 ? memcpy(copy, values, bytes) : copy;
}

bool ss_traits_copy(const ss_traits *traits, ss_traits *copy)
{
    *copy = *traits;
    copy->capacity = copy->count;
    copy->subjects = copy_of(traits->subjects, copy->count * sizeof(ss_subject));
    bool fits = copy->subjects != NULL;
    for (size_t kind = 0; kind < SS_ITEM_KINDS; kind++) {
        ss_items *items = &copy->items[kind];
        items->capacity = items->rows * ss_item_width(kind);
        items->values = copy_of(items->values, items->capacity * sizeof(float));
        fits &= items->values != NULL;
    }
    return fits;
}

void ss_traits_free(ss_traits *traits)
{
    free(traits->subjects);
    for (size_t kind = 0; kind < SS_ITEM_KINDS; kind++)
        free(traits->items[kind].values);
    *traits = (ss_traits){0};
}

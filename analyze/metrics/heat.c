#include "analyze/metrics/heat.h"

#include "analyze/metrics/contacts.h"
#include "core/base/array.h"
#include "core/math/geometry.h"
#include "core/motion/outcome.h"

#include <stdlib.h>

enum { REACH = 2, PLACE_SPACING = 8, CENTRE_REACH = 5 }; /* cells */

#define STALL_SHARE 0.25 /* of the desired speed */
#define START_TIME 1.0   /* s that an agent may take to get going */

/* Returns NULL if memory ran out. */
static ss_heat_cell *cell_at(ss_heat *heat, int32_t x, int32_t y)
{
    uint64_t key = (uint64_t)(uint32_t)x << 32 | (uint32_t)y;
    const ss_key_entry *known = ss_key_find(&heat->places, key);
    if (known)
        return &heat->cells[known->place];
    ss_key_entry *added = SS_RESERVE(heat->cells, heat->capacity, heat->count + 1)
                              ? ss_key_add(&heat->places, key)
                              : NULL;
    if (!added)
        return NULL;
    added->place = heat->count;
    heat->cells[heat->count] = (ss_heat_cell){x, y, .last_agent = SIZE_MAX};
    return &heat->cells[heat->count++];
}

static int32_t cell_along(const ss_heat *heat, double coordinate)
{
    return (int32_t)ss_clamp(round(coordinate / heat->cell_size), INT32_MIN + REACH,
                             INT32_MAX - REACH);
}

static bool is_same_cell(const ss_heat *heat, ss_vec2 a, ss_vec2 b)
{
    return cell_along(heat, a.x) == cell_along(heat, b.x) &&
           cell_along(heat, a.y) == cell_along(heat, b.y);
}

/* `agent` is SIZE_MAX for amounts that count nobody as passing. Returns false if memory ran out. */
static bool add_around(ss_heat *heat, ss_vec2 at, size_t agent,
                       const double amounts[SS_HEAT_MEASURES])
{
    for (int32_t dy = -REACH; dy <= REACH; dy++)
        for (int32_t dx = -REACH; dx <= REACH; dx++) {
            if (dx * dx + dy * dy > REACH * REACH + 1)
                continue;
            ss_heat_cell *cell =
                cell_at(heat, cell_along(heat, at.x) + dx, cell_along(heat, at.y) + dy);
            if (!cell)
                return false;
            cell->passing += agent != SIZE_MAX && agent != cell->last_agent;
            cell->last_agent = agent;
            for (int measure = 0; measure < SS_HEAT_MEASURES; measure++)
                cell->sums[measure] += amounts[measure];
        }
    return true;
}

/* How far along the path the point nearest to `position` lies, given where it was a step ago. It
 * moves at most three steps' lengths, so that it cannot jump to a later stretch of the path. */
static double follow_path(const ss_path *path, double along, ss_vec2 position, double step)
{
    const double probe = 1e-4; /* m */
    double from = ss_clamp(along, 0, ss_max(path->length - probe, 0));
    ss_vec2 here = ss_path_point(path, from),
            forward = ss_sub(ss_path_point(path, from + probe), here);
    return ss_clamp(
        from + ss_clamp(ss_dot(ss_sub(position, here), forward) / probe, -3 * step, 3 * step), 0,
        path->length);
}

static bool add_track(ss_heat *heat, const ss_scenario *scenario, size_t agent,
                      const ss_track *track)
{
    const ss_path *path = &scenario->routes[agent].path;
    const double effort_a_metre = 2 * sqrt(SS_EFFORT_STANDING * SS_EFFORT_WALKING);
    double along = 0, amounts[SS_HEAT_MEASURES] = {0};
    for (size_t k = 1; path->count > 0 && k < track->count; k++) {
        const ss_sample *before = &track->samples[k - 1], *now = &track->samples[k];
        double time = now->time - before->time, step = ss_distance(before->position, now->position);
        double reached = follow_path(path, along, now->position, step), speed = step / time;
        amounts[SS_HEAT_EFFORT] += time * (SS_EFFORT_STANDING + SS_EFFORT_WALKING * speed * speed) -
                                   effort_a_metre * (reached - along);
        along = reached;
        if (now->time > START_TIME && speed < STALL_SHARE * scenario->agents[agent].speed)
            amounts[SS_HEAT_STALL] += time;
        if (k + 1 < track->count && is_same_cell(heat, now->position, now[1].position))
            continue;
        if (!add_around(heat, now->position, agent, amounts))
            return false;
        amounts[SS_HEAT_EFFORT] = amounts[SS_HEAT_STALL] = 0;
    }
    return true;
}

ss_status ss_heat_of_run(const ss_scenario *scenario, const ss_trajectory *run, ss_heat *heat,
                         ss_error *err)
{
    for (size_t agent = 0; agent < run->count; agent++)
        if (!add_track(heat, scenario, agent, &run->tracks[agent]))
            return ss_fail_memory(err);
    ss_places collisions = {0};
    ss_status status = ss_collision_places(scenario, run, &collisions, err);
    for (size_t i = 0; i < collisions.count && status == SS_OK; i++) {
        double amounts[SS_HEAT_MEASURES] = {[SS_HEAT_COLLISIONS] =
                                                collisions.items[i].other == SIZE_MAX ? 1 : 2};
        if (!add_around(heat, collisions.items[i].place, SIZE_MAX, amounts))
            status = ss_fail_memory(err);
    }
    free(collisions.items);
    return status;
}

ss_status ss_heat_add_run(ss_heat *total, const ss_heat *run, int64_t index, ss_error *err)
{
    for (const ss_heat_cell *added = run->cells; added < run->cells + run->count; added++) {
        ss_heat_cell *cell = cell_at(total, added->x, added->y);
        if (!cell)
            return ss_fail_memory(err);
        cell->passing += added->passing;
        for (int measure = 0; measure < SS_HEAT_MEASURES; measure++) {
            cell->sums[measure] += added->sums[measure];
            if (added->sums[measure] > cell->worst_sum[measure]) {
                cell->worst_sum[measure] = added->sums[measure];
                cell->worst_index[measure] = index;
            }
        }
    }
    return SS_OK;
}

void ss_heat_free(ss_heat *heat)
{
    free(heat->cells);
    free(heat->places.entries);
    *heat = (ss_heat){.cell_size = heat->cell_size};
}

double ss_heat_value(const ss_heat_cell *cell, ss_heat_measure measure)
{
    return ss_max(cell->sums[measure], 0) / (double)(cell->passing + SS_HEAT_EXTRA_AGENTS);
}

static ss_vec2 centre_of(const ss_heat *heat, const ss_heat_cell *cell)
{
    return ss_scale((ss_vec2){cell->x, cell->y}, heat->cell_size);
}

/* Agents wait on both sides of a door, so the mean of where the trouble is lies in the door. */
static ss_vec2 centre_of_trouble(const ss_heat *heat, ss_heat_measure measure, ss_vec2 centre)
{
    for (int round = 0; round < 3; round++) {
        ss_vec2 shift = {0, 0};
        double total = 0;
        for (const ss_heat_cell *cell = heat->cells; cell < heat->cells + heat->count; cell++) {
            ss_vec2 offset = ss_sub(centre_of(heat, cell), centre);
            double weight = ss_length(offset) <= CENTRE_REACH * heat->cell_size
                                ? ss_max(cell->sums[measure], 0)
                                : 0;
            shift = ss_add(shift, ss_scale(offset, weight));
            total += weight;
        }
        if (total > 0)
            centre = ss_add(centre, ss_scale(shift, 1 / total));
    }
    return centre;
}

static bool is_near_place(const ss_heat *heat, ss_vec2 point, const ss_heat_place *places,
                          size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (ss_min(ss_distance(point, places[i].centre),
                   ss_distance(point, centre_of(heat, places[i].cell))) <=
            PLACE_SPACING * heat->cell_size)
            return true;
    return false;
}

size_t ss_heat_worst_places(const ss_heat *heat, ss_heat_measure measure, ss_heat_place *places,
                            size_t most)
{
    /* Few agents pass the fringes of the trouble, and those are the ones that were pushed there. */
    size_t count = 0, all_passing = 0;
    for (size_t i = 0; i < heat->count; i++)
        all_passing += heat->cells[i].passing;
    for (; count < most; count++) {
        const ss_heat_cell *worst = NULL;
        for (const ss_heat_cell *cell = heat->cells; cell < heat->cells + heat->count; cell++)
            if (4 * cell->passing * heat->count >= all_passing &&
                ss_heat_value(cell, measure) > (worst ? ss_heat_value(worst, measure) : 0) &&
                !is_near_place(heat, centre_of(heat, cell), places, count))
                worst = cell;
        if (!worst)
            break;
        ss_vec2 peak = centre_of(heat, worst), centre = centre_of_trouble(heat, measure, peak);
        places[count] =
            (ss_heat_place){is_near_place(heat, centre, places, count) ? peak : centre, worst};
    }
    return count;
}

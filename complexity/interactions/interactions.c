#include "complexity/interactions/interactions.h"

#include "complexity/interactions/thresholds.h"
#include "core/base/array.h"
#include "core/math/geometry.h"

#include <stdlib.h>

#define FEW_AGENTS 24     /* up to this many, testing each pair is faster than sorting */
#define BATCH_SIZE 200000 /* interactions, after which a batch ends at the next whole second */

typedef struct scan {
    ss_interactions *found;
    ss_interaction_sink *sink; /* NULL to keep all */
    void *context;
    ss_error *err;
} scan;

static inline bool waypoints_interact(const ss_waypoint *a, const ss_waypoint *b)
{
    return (fabs(a->time - b->time) < SS_NEAR_TIME) &
           (ss_distance_squared(a->position, b->position) <
            SS_INTERACTION_DISTANCE * SS_INTERACTION_DISTANCE);
}

static inline ss_status record(const scan *job, const ss_waypoint *a, const ss_waypoint *b)
{
    ss_interactions *found = job->found;
    if (found->count == SS_MAX_INTERACTIONS)
        return ss_fail(job->err, SS_EINPUT,
                       "the crowd is too dense to rate: over %d expected interactions at once",
                       SS_MAX_INTERACTIONS);
    if (!SS_RESERVE(found->items, found->capacity, found->count + 1))
        return ss_fail_memory(job->err);
    bool ordered = a->agent < b->agent;
    found->items[found->count++] =
        (ss_interaction){ss_scale(ss_add(a->position, b->position), 0.5),
                         (a->time + b->time) / 2,
                         {ordered ? a->agent : b->agent, ordered ? b->agent : a->agent}};
    return SS_OK;
}

/* Records the interactions between two agents, each given by its waypoints in order of time. */
static ss_status scan_pair(const scan *job, const ss_waypoint *a, const ss_waypoint *a_end,
                           const ss_waypoint *b, const ss_waypoint *b_end)
{
    for (; a < a_end; a++) {
        while (b < b_end && b->time < a->time - 1)
            b++;
        for (const ss_waypoint *other = b; other < b_end && other->time < a->time + 1; other++)
            if (waypoints_interact(a, other))
                SS_TRY(record(job, a, other));
    }
    return SS_OK;
}

static ss_status scan_few(const scan *job, const ss_waypoints *waypoints)
{
    const ss_waypoint *starts[FEW_AGENTS + 1];
    size_t agents = 0;
    for (size_t i = 0; i < waypoints->count; i++)
        if (i == 0 || waypoints->items[i].agent != waypoints->items[i - 1].agent)
            starts[agents++] = &waypoints->items[i];
    starts[agents] = waypoints->items + waypoints->count;
    for (size_t a = 0; a < agents; a++)
        for (size_t b = a + 1; b < agents; b++)
            SS_TRY(scan_pair(job, starts[a], starts[a + 1], starts[b], starts[b + 1]));
    return SS_OK;
}

/* A crowd's waypoints are sorted by whole second, then by row of 2 m, then by x. */
typedef struct place {
    double second, row, x;
    const ss_waypoint *waypoint;
} place;

static inline bool comes_before(const place *a, const place *b)
{
    if (a->second != b->second)
        return a->second < b->second;
    return a->row != b->row ? a->row < b->row : a->x < b->x;
}

static int compare_places(const void *left, const void *right)
{
    const place *a = left, *b = right;
    if (comes_before(a, b))
        return -1;
    return comes_before(b, a) || a->waypoint > b->waypoint ? 1 : -1;
}

/* A waypoint's later partners lie in five ranges of the array, whose starts only advance. */
static ss_status scan_sorted(const scan *job, const place *places, const place *end)
{
    static const struct {
        double seconds, rows;
    } runs[] = {{0, 0}, {0, 1}, {1, -1}, {1, 0}, {1, 1}};
    const place *starts[] = {places, places, places, places, places};
    for (const place *at = places; at < end; at++) {
        if (job->sink && job->found->count >= BATCH_SIZE && at->second != at[-1].second) {
            SS_TRY(job->sink(job->context, job->found, at->second, job->err));
            job->found->count = 0;
        }
        for (size_t i = 0; i < SS_COUNT(runs); i++) {
            place low = {at->second + runs[i].seconds, at->row + runs[i].rows, at->x - 2, NULL};
            place high = {low.second, low.row, at->x + 2, NULL};
            while (starts[i] < end && (starts[i] <= at || comes_before(starts[i], &low)))
                starts[i]++;
            for (const place *other = starts[i]; other < end && comes_before(other, &high); other++)
                if (waypoints_interact(at->waypoint, other->waypoint) &&
                    at->waypoint->agent != other->waypoint->agent)
                    SS_TRY(record(job, at->waypoint, other->waypoint));
        }
    }
    return SS_OK;
}

static ss_status scan_all(const scan *job, const ss_waypoints *waypoints)
{
    job->found->count = 0;
    if (waypoints->count == 0)
        return SS_OK;
    if (waypoints->items[waypoints->count - 1].agent < FEW_AGENTS)
        return scan_few(job, waypoints);
    place *places = calloc(waypoints->count, sizeof *places);
    if (!places)
        return ss_fail_memory(job->err);
    for (size_t i = 0; i < waypoints->count; i++) {
        const ss_waypoint *at = &waypoints->items[i];
        places[i] = (place){floor(at->time), floor(at->position.y / 2), at->position.x, at};
    }
    qsort(places, waypoints->count, sizeof *places, compare_places);
    ss_status status = scan_sorted(job, places, places + waypoints->count);
    free(places);
    return status;
}

ss_status ss_interactions_find(const ss_waypoints *waypoints, ss_interactions *interactions,
                               ss_error *err)
{
    return scan_all(&(scan){.found = interactions, .err = err}, waypoints);
}

ss_status ss_interactions_scan(const ss_waypoints *waypoints, ss_interaction_sink *sink,
                               void *context, ss_error *err)
{
    ss_interactions batch = {0};
    ss_status status = scan_all(&(scan){&batch, sink, context, err}, waypoints);
    if (status == SS_OK)
        status = sink(context, &batch, INFINITY, err);
    ss_interactions_free(&batch);
    return status;
}

void ss_interactions_free(ss_interactions *interactions)
{
    free(interactions->items);
    *interactions = (ss_interactions){0};
}

bool ss_agents_interact(const ss_scenario *scenario, size_t a, size_t b)
{
    size_t a_count = ss_waypoint_count(scenario, a), b_count = ss_waypoint_count(scenario, b);
    for (size_t i = 0, first = 0; i < a_count; i++) {
        ss_waypoint own = ss_waypoint_at(scenario, a, i);
        for (size_t j = first; j < b_count; j++) {
            ss_waypoint other = ss_waypoint_at(scenario, b, j);
            if (waypoints_interact(&own, &other))
                return true;
            if (other.time > own.time + 1)
                break;
            if (other.time < own.time - SS_NEAR_TIME)
                first = j + 1;
        }
    }
    return false;
}

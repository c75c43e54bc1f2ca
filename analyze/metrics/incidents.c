#include "analyze/metrics/incidents.h"

#include "core/base/array.h"
#include "core/motion/outcome.h"

#include <stdlib.h>

/* An agent in one frame. A contact is new unless it was there in the frame before; frame 0 has
 * none by definition, so `before` is NULL in frame 1. */
typedef struct walker {
    const ss_track *track;
    size_t agent, frame;
    double radius, left;
    ss_vec2 now;
    const ss_vec2 *before;
} walker;

typedef struct search {
    const ss_map *map;
    const walker *walker;
    ss_places *places;
} search;

/* A contact of `a` that begins in its present frame and lasts until `last`. */
static bool add_place(ss_places *places, ss_vec2 place, const walker *a, size_t other, size_t last)
{
    if (!SS_RESERVE(places->items, places->capacity, places->count + 1))
        return false;
    const ss_sample *samples = a->track->samples;
    places->items[places->count++] =
        (ss_collision){place, a->agent, other, samples[a->frame].time, samples[last].time};
    return true;
}

static bool note_obstacle(void *context, size_t obstacle)
{
    const search *s = context;
    const walker *a = s->walker;
    double reach = a->radius - SS_COLLISION_DEPTH;
    if (ss_obstacle_distance(s->map, obstacle, a->now) >= reach ||
        (a->before && ss_obstacle_distance(s->map, obstacle, *a->before) < reach))
        return true;
    size_t last = a->frame;
    while (last + 1 < a->track->count &&
           ss_obstacle_distance(s->map, obstacle, a->track->samples[last + 1].position) < reach)
        last++;
    return add_place(s->places, a->now, a, SIZE_MAX, last);
}

static bool note_pair(const walker *a, const walker *b, ss_places *places)
{
    double reach = a->radius + b->radius - SS_COLLISION_DEPTH;
    if (fabs(a->now.y - b->now.y) >= reach || ss_distance(a->now, b->now) >= reach ||
        (a->before && ss_distance(*a->before, *b->before) < reach))
        return true;
    double share = a->radius / (a->radius + b->radius);
    size_t last = a->frame;
    while (last + 1 < a->track->count && last + 1 < b->track->count &&
           ss_distance(a->track->samples[last + 1].position, b->track->samples[last + 1].position) <
               reach)
        last++;
    return add_place(places, ss_add(a->now, ss_scale(ss_sub(b->now, a->now), share)), a, b->agent,
                     last);
}

/* Drops those who have gone, and sorts the rest by their left edges: quickly, as they nearly are.
 */
static size_t advance(walker *walkers, size_t count, size_t frame)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        walker next = walkers[i];
        if (frame >= next.track->count)
            continue;
        next.frame = frame;
        next.now = next.track->samples[frame].position;
        next.before = frame > 1 ? &next.track->samples[frame - 1].position : NULL;
        next.left = next.now.x - next.radius;
        size_t place = kept++;
        for (; place > 0 && walkers[place - 1].left > next.left; place--)
            walkers[place] = walkers[place - 1];
        walkers[place] = next;
    }
    return kept;
}

static bool sweep(const ss_map *map, const walker *walkers, size_t count, ss_places *places)
{
    for (size_t i = 0; i < count; i++) {
        const walker *a = &walkers[i];
        for (size_t j = i + 1; j < count && walkers[j].left < a->now.x + a->radius; j++)
            if (!note_pair(a, &walkers[j], places))
                return false;
        if (!ss_map_visit(map, ss_box_grow(ss_box_at(a->now), a->radius), note_obstacle,
                          &(search){map, a, places}))
            return false;
    }
    return true;
}

ss_status ss_collision_places(const ss_scenario *scenario, const ss_trajectory *trajectory,
                              ss_places *places, ss_error *err)
{
    size_t count = trajectory->count;
    walker *walkers = calloc(count + 1, sizeof *walkers);
    if (!walkers)
        return ss_fail_memory(err);
    for (size_t i = 0; i < count; i++)
        walkers[i] = (walker){
            .track = &trajectory->tracks[i], .agent = i, .radius = scenario->agents[i].radius};
    bool done = true;
    for (size_t frame = 1; done && count > 0; frame++) {
        count = advance(walkers, count, frame);
        done = sweep(scenario->map, walkers, count, places);
    }
    free(walkers);
    return done ? SS_OK : ss_fail_memory(err);
}

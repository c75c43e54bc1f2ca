#include "analyze/metrics/contacts.h"

#include "analyze/metrics/long_steps.h"
#include "core/base/array.h"
#include "core/math/geometry.h"
#include "core/motion/frame_cursor.h"
#include "core/motion/outcome.h"

#include <stdlib.h>
#include <string.h>

/* s: a period up to this long is tested at its end alone, as the simulator tests its steps */
#define SHORT_PERIOD (1.002 * SS_TIME_STEP)

enum { FEW_DISCS = 12 }; /* up to here, trying all pairs is faster than the grid */

typedef struct finder {
    const ss_map *map;
    size_t track_count;
    ss_frame_cursor cursor;
    double tested; /* s: the end of the last period */
    ss_disc *discs;
    size_t disc_count;
    bool *has_disc; /* for each track */
    ss_disc_grid grid;
    ss_contact_log log;
    ss_long_steps long_steps;
} finder;

/* Records an overlap at the end of a short period. `b` and `other` are as in ss_overlap_span. */
static void overlap(finder *f, ss_disc *a, ss_disc *b, uint64_t other, double depth)
{
    a->depth = ss_max(a->depth, depth);
    b->depth = ss_max(b->depth, depth);
    if (ss_is_collision(depth))
        ss_contact_log_add(&f->log, &(ss_overlap_span){a, b, other, ss_max(a->since, b->since),
                                                       f->cursor.time, depth, true, true});
}

static void try_pair(finder *f, ss_disc *a, ss_disc *b)
{
    double reach = a->radius + b->radius, squared = ss_distance_squared(a->centre, b->centre);
    if (squared < reach * reach && ss_levels_meet(a->level, b->level))
        overlap(f, a, b, b->track, reach - sqrt(squared));
}

typedef struct disc_query {
    finder *finder;
    ss_disc *disc;
} disc_query;

static bool try_neighbour(void *context, size_t other)
{
    const disc_query *query = context;
    try_pair(query->finder, query->disc, &query->finder->discs[other]);
    return true;
}

/* Each disc is tried against those that were added to the grid before it. */
static void try_pairs_by_grid(finder *f)
{
    double largest = 0;
    for (size_t i = 0; i < f->disc_count; i++)
        largest = ss_max(largest, f->discs[i].radius);
    ss_disc_grid_reset(&f->grid, f->disc_count, largest);
    for (size_t i = 0; i < f->disc_count && !ss_contact_log_is_full(&f->log); i++) {
        ss_disc *a = &f->discs[i];
        ss_disc_grid_visit(&f->grid, a->centre, try_neighbour, &(disc_query){f, a});
        ss_disc_grid_add(&f->grid, i, a->centre, a->radius);
    }
}

static void try_pairs(finder *f)
{
    if (f->disc_count > FEW_DISCS) {
        try_pairs_by_grid(f);
        return;
    }
    for (size_t i = 0; i < f->disc_count; i++)
        for (size_t k = 0; k < i; k++)
            try_pair(f, &f->discs[i], &f->discs[k]);
}

static bool try_obstacle(void *context, size_t obstacle)
{
    const disc_query *query = context;
    finder *f = query->finder;
    ss_disc *a = query->disc;
    overlap(f, a, a, f->track_count + obstacle,
            a->radius - ss_obstacle_distance(f->map, obstacle, a->centre));
    return !ss_contact_log_is_full(&f->log);
}

static bool try_crossing(void *context, size_t obstacle)
{
    const disc_query *query = context;
    finder *f = query->finder;
    const ss_disc *a = query->disc;
    ss_vec2 from = a->before;
    if (!ss_is_collision(a->radius - ss_obstacle_distance(f->map, obstacle, from)) &&
        !ss_is_collision(a->radius - ss_obstacle_distance(f->map, obstacle, a->centre)) &&
        ss_obstacle_breached(f->map, obstacle, from, a->centre))
        ss_contact_log_add(&f->log, &(ss_overlap_span){a, a, f->track_count + obstacle, a->since,
                                                       f->cursor.time, a->radius, false, false});
    return !ss_contact_log_is_full(&f->log);
}

/* In a file, even a short step can jump an obstacle, and touch it in neither of its rows. */
static void try_jump(finder *f, ss_disc *d)
{
    if (f->cursor.tracks[d->track].longest_gap > 0 &&
        ss_distance_squared(d->before, d->centre) > d->radius * d->radius)
        ss_map_visit(f->map, ss_segment_box((ss_segment){d->before, d->centre}), try_crossing,
                     &(disc_query){f, d});
}

/* Whether the agent walks on from sample `k` to another. */
static bool walks_on(const ss_track *track, size_t k)
{
    return k + 1 < track->count && !ss_track_has_gap(track, k);
}

/* Moves the discs to the current time, and removes those of agents that have left. */
static void place_discs(finder *f)
{
    size_t kept = 0;
    for (size_t i = 0; i < f->disc_count; i++) {
        ss_disc d = f->discs[i];
        const ss_track *track = &f->cursor.tracks[d.track];
        d.sample = f->cursor.played[d.track] - 1;
        const ss_sample *last = &track->samples[d.sample];
        d.before = d.centre;
        d.centre = last->position;
        d.level = ss_track_level(track, d.sample);
        d.depth = 0;
        if (!ss_same_time(last->time, f->cursor.time)) {
            f->has_disc[d.track] = walks_on(track, d.sample);
            if (!f->has_disc[d.track])
                continue;
            double share = (f->cursor.time - last->time) / (last[1].time - last->time);
            d.centre = ss_point_along(d.centre, ss_sub(last[1].position, d.centre), share);
            d.level = ss_level_between(d.level, ss_track_level(track, d.sample + 1), share);
        }
        f->discs[kept++] = d;
    }
    f->disc_count = kept;
}

static void test_end_of_period(finder *f)
{
    try_pairs(f);
    for (ss_disc *d = f->discs; d < f->discs + f->disc_count; d++) {
        if (f->map->obstacle_count > 0) {
            ss_map_visit(f->map, ss_box_grow(ss_box_at(d->centre), d->radius), try_obstacle,
                         &(disc_query){f, d});
            try_jump(f, d);
        }
        f->log.contacts[d->track].overlap += d->depth * (f->cursor.time - d->since);
    }
}

/* Tests the time from the last frame that was tested up to the current one. */
static ss_status test_period(finder *f, ss_error *err)
{
    bool is_short = f->cursor.time - f->tested <= SHORT_PERIOD;
    ss_contact_log_next_period(&f->log);
    if (!is_short)
        ss_long_steps_test(&f->long_steps, f->discs, f->disc_count, f->tested, f->cursor.time);
    place_discs(f);
    if (is_short)
        test_end_of_period(f);
    f->tested = f->cursor.time;
    for (size_t i = 0; i < f->disc_count; i++)
        f->discs[i].since = f->tested;
    if (f->log.out_of_memory)
        return ss_fail_memory(err);
    if (ss_contact_log_is_full(&f->log))
        return ss_fail(err, SS_EINPUT,
                       "more than %d pairs overlap at %g s; check --unit and --radius",
                       SS_MAX_CONTACTS, f->cursor.time);
    return SS_OK;
}

/* Adds a disc for each agent that enters, and updates the count of agents between two samples. */
static void add_entering(finder *f, size_t *interpolated)
{
    for (size_t i = 0; i < f->cursor.count; i++) {
        uint32_t number = f->cursor.now[i];
        const ss_track *track = &f->cursor.tracks[number];
        size_t k = f->cursor.played[number] - 1;
        *interpolated += walks_on(track, k);
        *interpolated -= k > 0 && walks_on(track, k - 1);
        if (!f->has_disc[number])
            f->discs[f->disc_count++] = (ss_disc){.centre = track->samples[k].position,
                                                  .radius = track->radius,
                                                  .since = f->cursor.time,
                                                  .track = number,
                                                  .sample = k};
        f->has_disc[number] = true;
    }
}

/* If tracks are sampled at different times, each sample is a frame of its own. To keep the time
 * linear, a period ends only once the new samples number a quarter of the agents present. */
static ss_status test_frames(finder *f, ss_error *err)
{
    size_t interpolated = 0, moved = 0;
    ss_frame_cursor_advance(&f->cursor);
    add_entering(f, &interpolated); /* overlaps in the first frame are not counted */
    f->tested = f->cursor.time;
    for (ss_frame_cursor_advance(&f->cursor); f->cursor.count > 0;
         ss_frame_cursor_advance(&f->cursor)) {
        add_entering(f, &interpolated);
        moved += f->cursor.count;
        if (4 * moved < interpolated)
            continue;
        SS_TRY(test_period(f, err));
        moved = 0;
    }
    return SS_OK;
}

static ss_status find(const ss_track *tracks, size_t count, const ss_map *map,
                      ss_contacts *contacts, uint32_t *collisions, ss_places *places, ss_error *err)
{
    memset(contacts, 0, count * sizeof *contacts);
    finder f = {.map = map,
                .track_count = count,
                .discs = calloc(count + 1, sizeof *f.discs),
                .has_disc = calloc(count + 1, sizeof *f.has_disc),
                .log = {.contacts = contacts, .places = places}};
    f.long_steps = (ss_long_steps){
        .tracks = tracks, .track_count = count, .map = map, .log = &f.log, .grid = &f.grid};
    ss_status status = f.discs && f.has_disc ? ss_frame_cursor_begin(&f.cursor, tracks, count, err)
                                             : ss_fail_memory(err);
    if (status == SS_OK)
        status = ss_disc_grid_init(&f.grid, count, SS_PERSON_RADIUS, err);
    if (status == SS_OK)
        status = test_frames(&f, err);
    *collisions = f.log.collisions;
    ss_frame_cursor_end(&f.cursor);
    free(f.discs);
    free(f.has_disc);
    ss_disc_grid_free(&f.grid);
    ss_long_steps_free(&f.long_steps);
    free(f.log.open.entries);
    free(f.log.previous.entries);
    return status;
}

ss_status ss_contacts_find(const ss_track *tracks, size_t count, const ss_map *map,
                           ss_contacts *contacts, uint32_t *collisions, ss_error *err)
{
    return find(tracks, count, map, contacts, collisions, NULL, err);
}

static int by_start_then_left_to_right(const void *first, const void *second)
{
    const ss_collision *a = first, *b = second;
    const double keys[][2] = {{a->start, b->start},
                              {a->left_edges[0], b->left_edges[0]},
                              {(double)a->agent, (double)b->agent},
                              {a->left_edges[1], b->left_edges[1]},
                              {(double)a->other, (double)b->other},
                              {a->end, b->end}};
    for (size_t i = 0; i < SS_COUNT(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

ss_status ss_collision_places(const ss_scenario *scenario, const ss_trajectory *trajectory,
                              ss_places *places, ss_error *err)
{
    size_t count = trajectory->count;
    ss_track *tracks = calloc(count + 1, sizeof *tracks);
    ss_contacts *contacts = calloc(count + 1, sizeof *contacts);
    for (size_t i = 0; tracks && i < count; i++) {
        tracks[i] = trajectory->tracks[i];
        tracks[i].radius = scenario->agents[i].radius;
    }
    ss_status status = tracks && contacts ? find(tracks, count, scenario->map, contacts,
                                                 &(uint32_t){0}, places, err)
                                          : ss_fail_memory(err);
    if (places->count > 0)
        qsort(places->items, places->count, sizeof *places->items, by_start_then_left_to_right);
    free(tracks);
    free(contacts);
    return status;
}

typedef struct step_query {
    const ss_map *map;
    ss_segment step;
} step_query;

static bool keeps_out(void *context, size_t obstacle)
{
    const step_query *query = context;
    return !ss_obstacle_breached(query->map, obstacle, query->step.from, query->step.to);
}

bool ss_track_breaches(const ss_track *track, const ss_map *map)
{
    for (size_t i = 1; map->obstacle_count > 0 && i < track->count; i++) {
        step_query query = {map, {track->samples[i - 1].position, track->samples[i].position}};
        if (!ss_track_has_gap(track, i - 1) &&
            !ss_map_visit(map, ss_segment_box(query.step), keeps_out, &query))
            return true;
    }
    return false;
}

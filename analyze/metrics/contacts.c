#include "analyze/metrics/contacts.h"

#include "core/base/array.h"
#include "core/base/key_table.h"
#include "core/math/cell_grid.h"
#include "core/math/geometry.h"
#include "core/motion/frame_cursor.h"
#include "core/motion/outcome.h"

#include <stdlib.h>
#include <string.h>

#define LONGEST_GAP 1.0 /* s: an agent is absent during a longer gap in its samples */

enum {
    FEW_DISCS = 12,        /* up to here, trying all pairs is faster than the grid */
    MAX_CONTACTS = 2000000 /* in one frame */
};

/* An agent that is present in the current frame. */
typedef struct disc {
    ss_vec2 centre;
    double radius, depth; /* m; the deepest overlap in this frame */
    double since;         /* s: when it was last tested */
    uint32_t track;
} disc;

typedef struct finder {
    const ss_map *map;
    size_t track_count;
    ss_frame_cursor cursor;
    disc *discs;
    size_t disc_count;
    bool *has_disc; /* for each track */
    ss_disc_grid grid;
    ss_key_table open, previous; /* when the collisions of this frame and the last began */
    ss_contacts *contacts;
    ss_places *places; /* if set, it is filled in place of `contacts` */
    uint32_t collisions;
    bool out_of_memory;
} finder;

static void note_collision(finder *f, const disc *who, bool is_new, double lasted, double depth)
{
    ss_contacts *contacts = &f->contacts[who->track];
    contacts->collisions += is_new;
    contacts->longest = ss_max(contacts->longest, lasted);
    contacts->deepest = ss_max(contacts->deepest, depth);
}

static double left_edge(const disc *d)
{
    return d->centre.x - d->radius;
}

/* Adds a new collision to the list, or makes the one that was open a frame ago last until now. */
static void list_collision(finder *f, const disc *a, const disc *b, const ss_key_entry *before,
                           ss_key_entry *now)
{
    ss_places *places = f->places;
    now->place = before ? before->place : places->count;
    if (before) {
        places->items[now->place].end = f->cursor.time;
    } else if (SS_RESERVE(places->items, places->capacity, places->count + 1)) {
        const disc *left = left_edge(a) < left_edge(b) ? a : b, *right = left == a ? b : a;
        double share = left->radius / (left->radius + right->radius);
        places->items[places->count++] = (ss_collision){
            ss_add(left->centre, ss_scale(ss_sub(right->centre, left->centre), share)),
            left->track,
            a == b ? SIZE_MAX : right->track,
            f->cursor.time,
            f->cursor.time,
            {left_edge(left), a == b ? INFINITY : left_edge(right)}};
    } else {
        f->out_of_memory = true;
    }
}

/* Records an overlap of `a` with `other`: a track's index, or the number of tracks plus an
 * obstacle's index. For an obstacle, `b` is `a`. */
static void overlap(finder *f, disc *a, disc *b, uint64_t other, double depth)
{
    a->depth = ss_max(a->depth, depth);
    b->depth = ss_max(b->depth, depth);
    if (!ss_is_collision(depth))
        return;
    uint64_t pair = a->track < other ? (uint64_t)a->track << 32 | other : other << 32 | a->track;
    const ss_key_entry *before = ss_key_find(&f->previous, pair);
    ss_key_entry *now = ss_key_add(&f->open, pair);
    if (!now) {
        f->out_of_memory = true;
        return;
    }
    if (f->places) {
        list_collision(f, a, b, before, now);
        return;
    }
    now->real = before ? before->real : ss_max(a->since, b->since);
    f->collisions += !before;
    note_collision(f, a, !before, f->cursor.time - now->real, depth);
    if (b != a)
        note_collision(f, b, !before, f->cursor.time - now->real, depth);
}

static void try_pair(finder *f, disc *a, disc *b)
{
    double reach = a->radius + b->radius, squared = ss_distance_squared(a->centre, b->centre);
    if (squared < reach * reach)
        overlap(f, a, b, b->track, reach - sqrt(squared));
}

static bool must_stop(const finder *f)
{
    return f->out_of_memory || f->open.count > MAX_CONTACTS;
}

typedef struct disc_query {
    finder *finder;
    disc *disc;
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
    for (size_t i = 0; i < f->disc_count && !must_stop(f); i++) {
        disc *a = &f->discs[i];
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
    disc *a = query->disc;
    overlap(f, a, a, f->track_count + obstacle,
            a->radius - ss_obstacle_distance(f->map, obstacle, a->centre));
    return !must_stop(f);
}

/* Whether the gap after sample `k` is short enough for the position to be interpolated. */
static bool has_short_gap(const ss_track *track, size_t k)
{
    return k + 1 < track->count &&
           track->samples[k + 1].time - track->samples[k].time <= LONGEST_GAP;
}

/* Moves the discs to the current time, and removes those of agents that have left. */
static void place_discs(finder *f)
{
    size_t kept = 0;
    for (size_t i = 0; i < f->disc_count; i++) {
        disc d = f->discs[i];
        const ss_track *track = &f->cursor.tracks[d.track];
        size_t k = f->cursor.played[d.track] - 1;
        const ss_sample *last = &track->samples[k];
        d.centre = last->position;
        d.depth = 0;
        if (!ss_same_time(last->time, f->cursor.time)) {
            f->has_disc[d.track] = has_short_gap(track, k);
            if (!f->has_disc[d.track])
                continue;
            d.centre = ss_point_along(d.centre, ss_sub(last[1].position, d.centre),
                                      (f->cursor.time - last->time) / (last[1].time - last->time));
        }
        f->discs[kept++] = d;
    }
    f->disc_count = kept;
}

static ss_status test_frame(finder *f, ss_error *err)
{
    ss_key_table spare = f->previous;
    f->previous = f->open;
    f->open = spare;
    ss_key_clear(&f->open);
    place_discs(f);
    try_pairs(f);
    for (disc *d = f->discs; d < f->discs + f->disc_count; d++) {
        if (f->map->obstacle_count > 0)
            ss_map_visit(f->map, ss_box_grow(ss_box_at(d->centre), d->radius), try_obstacle,
                         &(disc_query){f, d});
        f->contacts[d->track].overlap += d->depth * (f->cursor.time - d->since);
        d->since = f->cursor.time;
    }
    if (f->out_of_memory)
        return ss_fail_memory(err);
    if (must_stop(f))
        return ss_fail(err, SS_EINPUT,
                       "more than %d pairs overlap at %g s; check --unit and --radius",
                       MAX_CONTACTS, f->cursor.time);
    return SS_OK;
}

/* Adds a disc for each agent that enters, and updates the count of agents between two samples. */
static void add_entering(finder *f, size_t *interpolated)
{
    for (size_t i = 0; i < f->cursor.count; i++) {
        uint32_t number = f->cursor.now[i];
        const ss_track *track = &f->cursor.tracks[number];
        size_t k = f->cursor.played[number] - 1;
        *interpolated += has_short_gap(track, k);
        *interpolated -= k > 0 && has_short_gap(track, k - 1);
        if (!f->has_disc[number])
            f->discs[f->disc_count++] =
                (disc){.radius = track->radius, .since = f->cursor.time, .track = number};
        f->has_disc[number] = true;
    }
}

/* If tracks are sampled at different times, each sample is a frame of its own. To keep the time
 * linear, a frame is tested only once the new samples number a quarter of the agents present. */
static ss_status test_frames(finder *f, ss_error *err)
{
    size_t interpolated = 0, moved = 0;
    ss_frame_cursor_advance(&f->cursor);
    add_entering(f, &interpolated); /* overlaps in the first frame are not counted */
    for (ss_frame_cursor_advance(&f->cursor); f->cursor.count > 0;
         ss_frame_cursor_advance(&f->cursor)) {
        add_entering(f, &interpolated);
        moved += f->cursor.count;
        if (4 * moved < interpolated)
            continue;
        SS_TRY(test_frame(f, err));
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
                .contacts = contacts,
                .places = places};
    ss_status status = f.discs && f.has_disc ? ss_frame_cursor_begin(&f.cursor, tracks, count, err)
                                             : ss_fail_memory(err);
    if (status == SS_OK)
        status = ss_disc_grid_init(&f.grid, count, SS_PERSON_RADIUS, err);
    if (status == SS_OK)
        status = test_frames(&f, err);
    *collisions = f.collisions;
    ss_frame_cursor_end(&f.cursor);
    free(f.discs);
    free(f.has_disc);
    ss_disc_grid_free(&f.grid);
    free(f.open.entries);
    free(f.previous.entries);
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
        if (!ss_map_visit(map, ss_segment_box(query.step), keeps_out, &query))
            return true;
    }
    return false;
}

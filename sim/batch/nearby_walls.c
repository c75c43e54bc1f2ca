#include "sim/batch/nearby_walls.h"

#include "core/map/index.h"

static const double RELIST_DISTANCE = 1.0; /* m; more means fewer but longer lists */
static const double CLIP_DISTANCE = 200;   /* m; walls are cut off here, to keep floats precise */

typedef struct wall_shape {
    ss_vec2 centre, axis, half;
    double rounding;
} wall_shape;

typedef struct wall_list {
    const ss_map *map;
    ss_vec2 place;
    double range; /* m: shrinks when the list overflows */
    double clip;  /* m from the agent at which walls are cut off */
    size_t count;
    wall_shape walls[SS_MAX_WALLS];
    struct {
        double distance;
        size_t wall_shape;
    } order[SS_MAX_WALLS];
} wall_list;

static void keep(wall_list *found, wall_shape candidate, double distance)
{
    if (distance >= found->range)
        return;
    size_t at = found->count, storage = found->count;
    if (found->count == SS_MAX_WALLS) {
        at--;
        found->range = ss_max(distance, found->order[at].distance);
        if (distance >= found->range)
            return;
        storage = found->order[at].wall_shape;
    } else {
        found->count++;
    }
    for (; at > 0 && found->order[at - 1].distance > distance; at--)
        found->order[at] = found->order[at - 1];
    found->order[at].distance = distance;
    found->order[at].wall_shape = storage;
    found->walls[storage] = candidate;
}

/* A test with no root or division. Its margin leaves the close cases to the exact distance. */
static inline bool may_be_in_range(void *context, ss_box box)
{
    const wall_list *found = context;
    double range = found->range + 1e-6;
    return ss_box_distance_squared(box, found->place) <= range * range;
}

static void keep_edge(wall_list *found, ss_vec2 from, ss_vec2 to)
{
    if (!may_be_in_range(found, ss_box_union(ss_box_at(from), ss_box_at(to))))
        return;
    double length = ss_distance(from, to);
    if (length == 0)
        return;
    ss_vec2 axis = ss_scale(ss_sub(to, from), 1 / length);
    double nearest = ss_clamp(ss_dot(ss_sub(found->place, from), axis), 0, length);
    double first = ss_max(nearest - found->clip, 0), last = ss_min(nearest + found->clip, length);
    wall_shape edge = {
        ss_add(from, ss_scale(axis, (first + last) / 2)), axis, {(last - first) / 2, 0}, 0};
    keep(found, edge, ss_distance(found->place, ss_add(from, ss_scale(axis, nearest))));
}

static void keep_box(wall_list *found, ss_box box)
{
    ss_vec2 nearest = ss_box_nearest(box, found->place);
    ss_box cut = {
        ss_max(box.xmin, nearest.x - found->clip), ss_max(box.ymin, nearest.y - found->clip),
        ss_min(box.xmax, nearest.x + found->clip), ss_min(box.ymax, nearest.y + found->clip)};
    ss_vec2 half = {(cut.xmax - cut.xmin) / 2, (cut.ymax - cut.ymin) / 2};
    keep(found, (wall_shape){ss_box_centre(cut), {1, 0}, half, 0},
         ss_distance(found->place, nearest));
}

static bool keep_obstacle(void *context, size_t number)
{
    wall_list *found = context;
    const ss_obstacle *obstacle = &found->map->obstacles[number];
    if (obstacle->shape == SS_SHAPE_BOX) {
        keep_box(found, obstacle->box);
    } else if (obstacle->shape == SS_SHAPE_CIRCLE) {
        wall_shape circle = {ss_box_centre(obstacle->box),
                             {1, 0},
                             {0, 0},
                             (obstacle->box.xmax - obstacle->box.xmin) / 2};
        keep(found, circle, ss_distance(found->place, circle.centre) - circle.rounding);
    } else {
        const ss_vec2 *vertices = &found->map->vertices[obstacle->first_vertex];
        for (size_t i = 0; i < obstacle->vertex_count; i++)
            keep_edge(found, vertices[i], vertices[i + 1 < obstacle->vertex_count ? i + 1 : 0]);
    }
    return true;
}

static void search_within(wall_list *found, double range)
{
    found->range = range;
    found->count = 0;
    /* Equally distant walls are listed as they are met, in an order fixed by the map alone. */
    ss_map_walk(found->map, (ss_vec2){0, 0}, may_be_in_range, keep_obstacle, found);
}

/* Where the last list overflowed, the next is sure to overflow within the last one's range plus the
 * distance moved. Searching no farther gives the same list, from far fewer walls. */
static double range_to_search(const ss_batch *batch, size_t slot, double wanted)
{
    double last = *ss_cell(batch, slot, SS_LISTED_RANGE), rounding = 1e-3 * batch->scale.metre;
    double moved = ss_distance(ss_cell_vector(batch, slot, SS_POSITION),
                               ss_cell_vector(batch, slot, SS_LISTED_AT));
    bool was_full = batch->walkers[slot].wall_count == SS_MAX_WALLS;
    return was_full ? ss_min(last + moved + rounding, wanted) : wanted;
}

static float *wall_cell(const ss_batch *batch, size_t slot, size_t number)
{
    size_t place = ss_slot_row(batch, slot) * batch->wall_capacity + number;
    return &batch->walls[place * SS_WALL_FIELDS * batch->lanes + ss_slot_lane(batch, slot)];
}

/* A row is as long as its longest list; the other lanes are padded. */
static void set_count(ss_batch *batch, size_t slot, size_t count)
{
    size_t row = ss_slot_row(batch, slot), first_slot = row * batch->lanes;
    batch->walkers[slot].wall_count = (uint32_t)count;
    uint32_t longest = 0;
    for (size_t lane = 0; lane < batch->lanes; lane++)
        if (batch->walkers[first_slot + lane].wall_count > longest)
            longest = batch->walkers[first_slot + lane].wall_count;
    for (size_t number = batch->row_wall_counts[row]; number < longest; number++)
        for (size_t lane = 0; lane < batch->lanes; lane++)
            wall_cell(batch, first_slot + lane, number)[SS_WALL_ROUNDING * batch->lanes] = -1;
    for (size_t number = count; number < longest; number++)
        wall_cell(batch, slot, number)[SS_WALL_ROUNDING * batch->lanes] = -1;
    batch->row_wall_counts[row] = longest;
}

void ss_nearby_walls_clear(ss_batch *batch, size_t slot)
{
    if (batch->walkers[slot].wall_count > 0)
        set_count(batch, slot, 0);
}

void ss_nearby_walls_save(const ss_batch *batch, size_t slot, float *saved)
{
    const float *cell = wall_cell(batch, slot, 0);
    for (size_t i = 0; i < (size_t)batch->walkers[slot].wall_count * SS_WALL_FIELDS; i++)
        saved[i] = cell[i * batch->lanes];
}

void ss_nearby_walls_restore(ss_batch *batch, size_t slot, const float *saved, size_t count)
{
    if (count == 0)
        return;
    set_count(batch, slot, count);
    float *cell = wall_cell(batch, slot, 0);
    for (size_t i = 0; i < count * SS_WALL_FIELDS; i++)
        cell[i * batch->lanes] = saved[i];
}

void ss_nearby_walls_gather(ss_batch *batch, size_t slot)
{
    const ss_batch_scenario *run = batch->walkers[slot].run;
    ss_vec2 local = ss_cell_vector(batch, slot, SS_POSITION);
    double seconds = ss_max(batch->senses.wall_time, 2 * SS_TIME_STEP);
    double sight = *ss_cell(batch, slot, SS_RADIUS) + batch->senses.wall_range +
                   seconds * *ss_cell(batch, slot, SS_SPEED);
    double usual_relist = RELIST_DISTANCE * batch->scale.metre;
    double clip = CLIP_DISTANCE * ss_max(batch->scale.metre, 1);
    double relist = run->few_walls ? clip / 2 : usual_relist;

    wall_list found; /* too large to clear each time */
    found.map = run->scenario->map;
    found.place = ss_add(run->origin, local);
    found.clip = clip;
    double range = range_to_search(batch, slot, sight + relist);
    search_within(&found, range);
    if (found.range == range && range < sight + relist)
        search_within(&found, sight + relist); /* the last list was exactly full */

    set_count(batch, slot, found.count);
    for (size_t i = 0; i < found.count; i++) {
        const wall_shape *near = &found.walls[found.order[i].wall_shape];
        ss_vec2 centre = ss_sub(near->centre, run->origin);
        const double values[SS_WALL_FIELDS] = {centre.x,      centre.y,     near->axis.x,
                                               near->axis.y,  near->half.x, near->half.y,
                                               near->rounding};
        float *cell = wall_cell(batch, slot, i);
        for (size_t field = 0; field < SS_WALL_FIELDS; field++)
            cell[field * batch->lanes] = (float)values[field];
    }
    ss_cell_set_vector(batch, slot, SS_LISTED_AT, local);
    *ss_cell(batch, slot, SS_LISTED_UNTIL) =
        (float)ss_clamp(found.range - sight, usual_relist / 4, relist);
    *ss_cell(batch, slot, SS_LISTED_RANGE) = (float)found.range;
}

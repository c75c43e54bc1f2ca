#include "sim/batch/nearby_walls.h"

static const double LEASH = 1.0;   /* m: a longer one gathers less often, but more pieces */
static const double HORIZON = 200; /* m: pieces are cut here, to keep their floats precise */

typedef struct piece {
    ss_vec2 centre, axis, half;
    double rounding;
} piece;

typedef struct gathering {
    const ss_map *map;
    ss_vec2 place;
    double cover; /* m: shrinks when the list overflows */
    size_t count;
    piece pieces[SS_MAX_WALLS];
    struct {
        double distance;
        size_t piece;
    } order[SS_MAX_WALLS];
} gathering;

static void keep(gathering *found, piece candidate, double distance)
{
    if (distance >= found->cover)
        return;
    size_t at = found->count, home = found->count;
    if (found->count == SS_MAX_WALLS) {
        at--;
        found->cover = ss_max(distance, found->order[at].distance);
        if (distance >= found->cover)
            return;
        home = found->order[at].piece;
    } else {
        found->count++;
    }
    for (; at > 0 && found->order[at - 1].distance > distance; at--)
        found->order[at] = found->order[at - 1];
    found->order[at].distance = distance;
    found->order[at].piece = home;
    found->pieces[home] = candidate;
}

static void keep_edge(gathering *found, ss_vec2 from, ss_vec2 to)
{
    double length = ss_distance(from, to);
    if (length == 0)
        return;
    ss_vec2 axis = ss_scale(ss_sub(to, from), 1 / length);
    double nearest = ss_clamp(ss_dot(ss_sub(found->place, from), axis), 0, length);
    double first = ss_max(nearest - HORIZON, 0), last = ss_min(nearest + HORIZON, length);
    piece edge = {
        ss_add(from, ss_scale(axis, (first + last) / 2)), axis, {(last - first) / 2, 0}, 0};
    keep(found, edge, ss_distance(found->place, ss_add(from, ss_scale(axis, nearest))));
}

static void keep_box(gathering *found, ss_box box)
{
    ss_vec2 nearest = ss_box_nearest(box, found->place);
    ss_box cut = {ss_max(box.xmin, nearest.x - HORIZON), ss_max(box.ymin, nearest.y - HORIZON),
                  ss_min(box.xmax, nearest.x + HORIZON), ss_min(box.ymax, nearest.y + HORIZON)};
    ss_vec2 half = {(cut.xmax - cut.xmin) / 2, (cut.ymax - cut.ymin) / 2};
    keep(found, (piece){ss_box_centre(cut), {1, 0}, half, 0}, ss_distance(found->place, nearest));
}

static bool keep_obstacle(void *context, size_t number)
{
    gathering *found = context;
    const ss_obstacle *obstacle = &found->map->obstacles[number];
    if (obstacle->shape == SS_SHAPE_BOX) {
        keep_box(found, obstacle->box);
    } else if (obstacle->shape == SS_SHAPE_CIRCLE) {
        piece circle = {ss_box_centre(obstacle->box),
                        {1, 0},
                        {0, 0},
                        (obstacle->box.xmax - obstacle->box.xmin) / 2};
        keep(found, circle, ss_distance(found->place, circle.centre) - circle.rounding);
    } else {
        const ss_vec2 *vertices = &found->map->vertices[obstacle->first_vertex];
        for (size_t i = 0; i < obstacle->vertex_count; i++)
            keep_edge(found, vertices[i], vertices[(i + 1) % obstacle->vertex_count]);
    }
    return true;
}

static float *piece_cell(const ss_batch *batch, size_t slot, size_t number)
{
    size_t place = ss_slot_row(batch, slot) * batch->piece_room + number;
    return &batch->pieces[place * SS_WALL_FIELDS * batch->lanes + ss_slot_lane(batch, slot)];
}

/* A row is as long as its longest list; the other lanes are padded. */
static void set_count(ss_batch *batch, size_t slot, size_t count)
{
    size_t row = ss_slot_row(batch, slot), first_slot = row * batch->lanes;
    batch->walkers[slot].piece_count = (uint32_t)count;
    uint32_t longest = 0;
    for (size_t lane = 0; lane < batch->lanes; lane++)
        if (batch->walkers[first_slot + lane].piece_count > longest)
            longest = batch->walkers[first_slot + lane].piece_count;
    for (size_t number = batch->row_pieces[row]; number < longest; number++)
        for (size_t lane = 0; lane < batch->lanes; lane++)
            piece_cell(batch, first_slot + lane, number)[SS_WALL_ROUNDING * batch->lanes] = -1;
    for (size_t number = count; number < longest; number++)
        piece_cell(batch, slot, number)[SS_WALL_ROUNDING * batch->lanes] = -1;
    batch->row_pieces[row] = longest;
}

void ss_nearby_walls_clear(ss_batch *batch, size_t slot)
{
    if (batch->walkers[slot].piece_count > 0)
        set_count(batch, slot, 0);
}

void ss_nearby_walls_gather(ss_batch *batch, size_t slot)
{
    const ss_batch_scenario *world = batch->walkers[slot].world;
    ss_vec2 local = ss_cell_vector(batch, slot, SS_POSITION);
    double seconds = ss_max(batch->senses.wall_time, 2 * SS_TIME_STEP);
    double sight = *ss_cell(batch, slot, SS_RADIUS) + batch->senses.wall_range +
                   seconds * *ss_cell(batch, slot, SS_SPEED);
    double leash = world->few_pieces ? HORIZON / 2 : LEASH;

    gathering found; /* too large to clear each time */
    found.map = world->scenario->map;
    found.place = ss_add(world->origin, local);
    found.cover = sight + leash;
    found.count = 0;
    ss_map_visit(found.map, ss_box_grow(ss_box_at(found.place), found.cover), keep_obstacle,
                 &found);

    set_count(batch, slot, found.count);
    for (size_t i = 0; i < found.count; i++) {
        const piece *near = &found.pieces[found.order[i].piece];
        ss_vec2 centre = ss_sub(near->centre, world->origin);
        const double values[SS_WALL_FIELDS] = {centre.x,      centre.y,     near->axis.x,
                                               near->axis.y,  near->half.x, near->half.y,
                                               near->rounding};
        float *cell = piece_cell(batch, slot, i);
        for (size_t field = 0; field < SS_WALL_FIELDS; field++)
            cell[field * batch->lanes] = (float)values[field];
    }
    ss_cell_set_vector(batch, slot, SS_ANCHOR, local);
    *ss_cell(batch, slot, SS_LEASH) = (float)ss_clamp(found.cover - sight, LEASH / 4, leash);
    *ss_cell(batch, slot, SS_COVER) = (float)found.cover;
}

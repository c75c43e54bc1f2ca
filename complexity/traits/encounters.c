#include "complexity/traits/encounters.h"

#include "core/base/array.h"

#include <string.h>

/* The unit of distance between two agents is the "contact": the sum of their radii. */
#define SIGHT 3.0F   /* a tick's weight falls to 0 at this distance */
#define MEETING 2.2F /* agents that never come nearer than this do not meet */
#define FADE 0.6F    /* an encounter's weight falls to 0 over this distance, up to MEETING */

/* Sums for four other agents that pass by. Each tick is weighted by how near the two agents are,
 * because the moment of least distance is ill-defined when they walk together. */
typedef struct ss_pass {
    const ss_walk *others[SS_QUAD];
    ss_quad least2;    /* contacts^2 */
    ss_quad seen;      /* the sum of the ticks' weights */
    ss_quad mass;      /* the same for enabled causes only; the weight in the sums below */
    ss_quad tick;      /* the time, in ticks */
    ss_quad2 offset;   /* where the other is, in contacts ahead and to the left */
    ss_quad2 facing;   /* where the other faces, likewise */
    ss_quad back_side; /* how far the agent is to the other's left */
} ss_pass;

bool ss_items_add(ss_items *items, const ss_quad *rows, size_t width)
{
    if (!SS_RESERVE(items->values, items->capacity, (items->rows + SS_QUAD) * width))
        return false;
    for (int lane = 0; lane < SS_QUAD; lane++) {
        if (!(rows[0][lane] > 0))
            continue;
        float *values = items->values + items->rows++ * width;
        values[0] = rows[0][lane];
        for (size_t i = 1; i < width; i += SS_QUAD)
            *(ss_quad *)(values + i) =
                (ss_quad){rows[i][lane], rows[i + 1][lane], rows[i + 2][lane], rows[i + 3][lane]};
    }
    return true;
}

/* How parallel two directions are, from their cosine: 1 up to 32 degrees and 0 from 57. */
static inline ss_quad alongside(ss_quad cosine)
{
    return ss_quad_clamp((cosine - 0.55F) * (1 / 0.3F), 0, 1);
}

static inline ss_quad enabled_share(const float *enabled, ss_quad cosine)
{
    float crossing = enabled[SS_CAUSE_CROSSING];
    return crossing + alongside(cosine) * (enabled[SS_CAUSE_TOGETHER] - crossing) +
           alongside(-cosine) * (enabled[SS_CAUSE_ONCOMING] - crossing);
}

static inline ss_quad2 seen_from(ss_quad2 facing, ss_quad2 vector)
{
    return (ss_quad2){ss_quad_dot(facing, vector), ss_quad_cross(facing, vector)};
}

/* Adds four ticks, one to each lane of the sums. */
static inline void add_ticks(const ss_trait_job *job, const ss_walk *own, ptrdiff_t k,
                             ss_quad2 offset, ss_quad weight, ss_pass *sums)
{
    ss_quad2 its = ss_walk_facing(sums->others[0], k), mine = ss_walk_facing(own, k);
    ss_quad2 place = seen_from(mine, offset), facing = seen_from(mine, its);
    sums->seen += weight;
    weight *= enabled_share(job->enabled, facing.x);
    sums->mass += weight;
    sums->tick += weight * ((float)k + SS_QUAD_LANES);
    sums->offset = ss_quad_along(sums->offset, place, weight);
    sums->facing = ss_quad_along(sums->facing, facing, weight);
    sums->back_side += weight * ss_quad_cross(offset, its);
    ss_neighbourhood *neighbourhood = &job->neighbourhood[(size_t)k / SS_QUAD];
    neighbourhood->crowding += weight;
    neighbourhood->against += weight * (1 - facing.x);
    neighbourhood->aside += weight * place.y;
    neighbourhood->ahead += weight * place.x;
}

static inline ss_quad2 offset_at(const ss_walk *own, const ss_walk *other, ptrdiff_t k,
                                 float per_contact)
{
    ss_vec2 starts = ss_sub(other->start, own->start);
    ss_quad2 walked = ss_quad_sub(ss_walk_place(other, k), ss_walk_place(own, k));
    return (ss_quad2){((float)starts.x + walked.x) * per_contact,
                      ((float)starts.y + walked.y) * per_contact};
}

/* Sums the pass of `other` and adds it to the neighbourhood, skipping ticks beyond SIGHT. */
static inline ss_pass follow(const ss_trait_job *job, const ss_walk *own, const ss_walk *other)
{
    ss_pass sums = {.others = {other}, .least2 = ss_quad_of(SIGHT * SIGHT)};
    float per_contact = 2 / (own->diameter + other->diameter);
    float end = own->end < other->end ? own->end : other->end;
    float closing = SS_QUAD * (own->fastest + other->fastest) * per_contact;
    for (ptrdiff_t k = 0; (float)k < end; k += SS_QUAD) {
        ss_quad2 offset = offset_at(own, other, k, per_contact);
        ss_quad distance2 = ss_quad_dot(offset, offset), present = ss_steps_before(end, k);
        if (ss_quad_greatest(SIGHT * SIGHT - distance2) <= 0) {
            if (distance2[3] > (SIGHT + closing) * (SIGHT + closing))
                k += SS_QUAD * (ptrdiff_t)ss_min((sqrtf(distance2[3]) - SIGHT) / closing, end);
            continue;
        }
        ss_quad2 step = ss_quad_sub(offset_at(own, other, k + 1, per_contact), offset);
        ss_quad share = -ss_quad_dot(offset, step) / (ss_quad_dot(step, step) + 1e-12F);
        ss_quad2 nearest =
            ss_quad_along(offset, step, ss_quad_min(ss_quad_clamp(share, 0, 1), present));
        sums.least2 = ss_quad_pick(
            present > 0, ss_quad_min(sums.least2, ss_quad_dot(nearest, nearest)), sums.least2);
        ss_quad weight = ss_quad_max(1 - distance2 * (1 / (SIGHT * SIGHT)), ss_quad_of(0));
        weight *= weight;
        add_ticks(job, own, k, offset, weight * weight * present, &sums);
    }
    return sums;
}

/* Sums the ticks' lanes into the next free lane of the passes. */
static inline bool keep_pass(ss_trait_job *job, const ss_walk *own, const ss_pass *sums)
{
    float least2 = -ss_quad_greatest(-sums->least2), mass = ss_quad_sum(sums->mass);
    if (least2 >= MEETING * MEETING || mass < 1e-6F)
        return true;
    size_t place = job->pass_count / SS_QUAD, lane = job->pass_count % SS_QUAD;
    if (!SS_RESERVE(job->passes, job->pass_capacity, place + 1))
        return false;
    ss_pass *passes = &job->passes[place];
    if (job->pass_count++ % SS_QUAD == 0) /* unused lanes get values that give a weight of 0 */
        *passes = (ss_pass){
            {own, own, own, own}, ss_quad_of(SIGHT * SIGHT), ss_quad_of(1), .mass = ss_quad_of(1)};
    passes->others[lane] = sums->others[0];
    passes->least2[lane] = least2;
    passes->seen[lane] = ss_quad_sum(sums->seen);
    passes->mass[lane] = mass;
    passes->tick[lane] = ss_quad_sum(sums->tick);
    passes->offset.x[lane] = ss_quad_sum(sums->offset.x);
    passes->offset.y[lane] = ss_quad_sum(sums->offset.y);
    passes->facing.x[lane] = ss_quad_sum(sums->facing.x);
    passes->facing.y[lane] = ss_quad_sum(sums->facing.y);
    passes->back_side[lane] = ss_quad_sum(sums->back_side);
    return true;
}

/* One agent's state at four encounters, interpolated between ticks. */
typedef struct walk_state {
    ss_quad left, right, bend, to_go, lane_behind, lane_ahead, dead_end, tie_break;
} walk_state;

static inline float between(float from, float to, float share)
{
    return from + (to - from) * share;
}

static inline void read_walk_state(const ss_trait_job *job, const ss_walk *walk, ptrdiff_t k,
                                   float share, int lane, walk_state *state)
{
    ss_quad bend = ss_bend(job, walk, k - 3, k + 3);
    state->left[lane] = between(walk->left[k], walk->left[k + 1], share);
    state->right[lane] = between(walk->right[k], walk->right[k + 1], share);
    state->bend[lane] = between(bend[0], bend[1], share);
    state->to_go[lane] = (walk->end - (float)k - share) * walk->stride;
    state->lane_behind[lane] = between(walk->lane_behind[k], walk->lane_behind[k + 1], share);
    state->lane_ahead[lane] = between(walk->lane_ahead[k], walk->lane_ahead[k + 1], share);
    state->tie_break[lane] = walk->tie_break;
    state->dead_end[lane] = between(walk->dead_end[k], walk->dead_end[k + 1], share);
}

/* The tightness on the side to which an agent would step. `side` is 1 if the other passes on its
 * left, -1 on its right, and 0 if dead ahead. */
static inline ss_quad side_tightness(const ss_trait_job *job, const walk_state *state, ss_quad side)
{
    return job->enabled[SS_CAUSE_WALLS] *
           (state->left + state->right + (state->right - state->left) * side) / 2;
}

/* 0 where an agent has room beside it for 1.5 of the other, whose diameter is `ratio` times its
 * own, and 1.5 where it has none. */
static inline ss_quad squeeze(const ss_trait_job *job, const walk_state *state, ss_quad ratio)
{
    ss_quad room = ss_spare_width(state->left, state->right) / ss_quad_min(ratio, ss_quad_of(2));
    return job->enabled[SS_CAUSE_WALLS] * ss_quad_clamp(1.5F - room, 0, 1.5F);
}

/* The values that are looked up for each of four encounters. */
typedef struct encounter_state {
    walk_state mine, its;
    ss_neighbourhood neighbourhood;
    ss_quad2 at_start; /* m to the other agent */
    ss_quad diameter, fastest;
} encounter_state;

static inline void read_neighbourhood(const ss_neighbourhood *neighbourhoods, size_t k, float share,
                                      int lane, ss_neighbourhood *neighbourhood)
{
    const ss_neighbourhood *from = &neighbourhoods[k / SS_QUAD],
                           *to = &neighbourhoods[(k + 1) / SS_QUAD];
    size_t a = k % SS_QUAD, b = (k + 1) % SS_QUAD;
    neighbourhood->crowding[lane] = between(from->crowding[a], to->crowding[b], share);
    neighbourhood->against[lane] = between(from->against[a], to->against[b], share);
    neighbourhood->aside[lane] = between(from->aside[a], to->aside[b], share);
    neighbourhood->ahead[lane] = between(from->ahead[a], to->ahead[b], share);
}

static encounter_state read_encounter_state(const ss_trait_job *job, const ss_walk *own,
                                            const ss_pass *passes, ss_quad tick)
{
    encounter_state all = {0};
#pragma GCC unroll 4
    for (int lane = 0; lane < SS_QUAD; lane++) {
        const ss_walk *other = passes->others[lane];
        ptrdiff_t last = (own->steps < other->steps ? own->steps : other->steps) - 1;
        ptrdiff_t k = tick[lane] < (float)last ? (ptrdiff_t)tick[lane] : last;
        float share = tick[lane] - (float)k;
        read_walk_state(job, own, k, share, lane, &all.mine);
        read_walk_state(job, other, k, share, lane, &all.its);
        read_neighbourhood(job->neighbourhood, (size_t)k, share, lane, &all.neighbourhood);
        all.at_start.x[lane] = (float)(other->start.x - own->start.x);
        all.at_start.y[lane] = (float)(other->start.y - own->start.y);
        all.diameter[lane] = other->diameter;
        all.fastest[lane] = other->fastest;
    }
    return all;
}

/* Leaves small values almost unchanged, and limits large ones to between -4 and 4. */
static inline ss_quad soft_limit(ss_quad value)
{
    return 4 * value / (4 + ss_quad_abs(value));
}

static void keep_greatest(float *trait, ss_quad values)
{
    *trait = ss_quad_greatest(ss_quad_max(ss_quad_of(*trait), values));
}

static bool describe(const ss_trait_job *job, const ss_walk *own, const ss_pass *passes,
                     ss_items *rows, float traits[SS_TRAIT_COUNT])
{
    ss_quad mean = 1 / passes->mass, least = ss_quad_root(passes->least2),
            tick = passes->tick * mean;
    ss_quad weight = ss_quad_clamp((MEETING - least) * (1 / FADE), 0, 1) *
                     ss_quad_min(passes->mass / passes->seen, 100 * passes->mass);
    ss_quad2 offset = {passes->offset.x * mean, passes->offset.y * mean};
    ss_quad2 facing = {passes->facing.x * mean, passes->facing.y * mean};
    ss_quad side = ss_quad_clamp(10 * offset.y, -1, 1);
    ss_quad back_side = ss_quad_clamp(10 * passes->back_side * mean, -1, 1);
    const encounter_state at = read_encounter_state(job, own, passes, tick);
    ss_quad2 first = {ss_quad_of(own->facing_x[0]), ss_quad_of(own->facing_y[0])};
    ss_quad2 start = seen_from(first, at.at_start);
    ss_quad contact = (own->diameter + at.diameter) / 2, apart = ss_quad_length(at.at_start);
    ss_quad depth = ss_quad_clamp(1 - least, 0, 1), early = ss_nearness(tick * own->stride);
    ss_quad own_tightness = side_tightness(job, &at.mine, side),
            other_tightness = side_tightness(job, &at.its, back_side);
    ss_quad own_retreat = ss_lane_trait(job, at.mine.lane_behind);
    ss_quad other_retreat = ss_lane_trait(job, at.its.lane_behind);
    ss_quad own_squeeze = squeeze(job, &at.mine, at.diameter / own->diameter);
    ss_quad other_squeeze = squeeze(job, &at.its, own->diameter / at.diameter);
    float walls = job->enabled[SS_CAUSE_WALLS];
    const ss_quad row[SS_ENCOUNTER_WIDTH] = {
        weight,
        /* How near, and for how long. */
        2 * depth,
        least - 1,
        soft_limit(passes->mass * (own->stride / 2)),
        /* From which direction, and who comes first. */
        facing.x,
        ss_quad_abs(facing.y),
        1 - ss_quad_length(facing),
        offset.x,
        ss_quad_abs(offset.y),
        facing.y * side,
        side * back_side,
        /* How early, and how near the goals. */
        2 * early - 1,
        2 * ss_nearness(at.mine.to_go) - 1,
        2 * ss_nearness(at.its.to_go) - 1,
        2 * ss_nearness(apart / contact) - 1,
        start.x / (contact + apart),
        start.y / (contact + apart) * side,
        /* The clearance on either side of each, and their paths' bends toward each other. */
        2 * own_tightness,
        2 * side_tightness(job, &at.mine, -side),
        2 * other_tightness,
        2 * side_tightness(job, &at.its, -back_side),
        2 * at.mine.bend * side,
        2 * at.its.bend * back_side,
        /* The other agents nearby. */
        soft_limit(at.neighbourhood.crowding) - 1,
        soft_limit(at.neighbourhood.against) - 1,
        soft_limit(at.neighbourhood.aside * side),
        soft_limit(at.neighbourhood.ahead),
        /* Who is faster, and who is larger. */
        (at.fastest - own->fastest) / (at.fastest + own->fastest),
        (at.diameter - own->diameter) / (2 * contact),
        /* Whether they can pass here, and how far each is from either end of its lane. */
        2 * own_squeeze,
        2 * other_squeeze,
        4 * own_retreat,
        4 * other_retreat,
        4 * ss_lane_trait(job, at.mine.lane_ahead),
        4 * ss_lane_trait(job, at.its.lane_ahead),
        2 * walls * at.mine.dead_end,
        2 * walls * at.its.dead_end,
        /* How far each could push the other along. */
        soft_limit(at.mine.to_go / 4 - 2),
        soft_limit(at.its.to_go / 4 - 2),
        /* Which of them pushes on longer in a deadlock. */
        (4 * at.mine.tie_break - 2) * own_squeeze,
        (4 * at.its.tie_break - 2) * other_squeeze,
    };
    ss_quad together = alongside(facing.x), oncoming = alongside(-facing.x);
    traits[SS_T_ONCOMING] += ss_quad_sum(weight * oncoming);
    traits[SS_T_CROSSING] += ss_quad_sum(weight * (1 - oncoming - together));
    traits[SS_T_TOGETHER] += ss_quad_sum(weight * together);
    traits[SS_T_DEPTH] += ss_quad_sum(weight * depth);
    keep_greatest(&traits[SS_T_EARLINESS], weight * depth * early);
    keep_greatest(&traits[SS_T_CRAMPED], weight * depth * (own_tightness + other_tightness) / 2);
    keep_greatest(&traits[SS_T_RETREAT],
                  weight * oncoming * ss_quad_min(own_retreat, other_retreat));
    return ss_items_add(rows, row, SS_ENCOUNTER_WIDTH);
}

bool ss_encounters_find(ss_trait_job *job, size_t agent, ss_items *rows,
                        float traits[SS_TRAIT_COUNT])
{
    const ss_timetable *timetable = job->timetable;
    const ss_walk *own = &timetable->walks[agent];
    memset(job->neighbourhood, 0, ((size_t)own->steps / SS_QUAD + 1) * sizeof *job->neighbourhood);
    job->pass_count = 0;
    for (size_t i = 0; i < timetable->count; i++) {
        if (i == agent || timetable->walks[i].steps == 0)
            continue;
        ss_pass sums = follow(job, own, &timetable->walks[i]);
        if (!keep_pass(job, own, &sums))
            return false;
    }
    for (size_t i = 0; i * SS_QUAD < job->pass_count; i++)
        if (!describe(job, own, &job->passes[i], rows, traits))
            return false;
    return true;
}

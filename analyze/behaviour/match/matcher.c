#include "analyze/behaviour/match/matcher.h"

#include "analyze/behaviour/match/likeness.h"
#include "core/base/array.h"

#include <stdlib.h>

#define RUNG 1.08              /* from one duration to the next */
#define MARKS_IN_SHORTEST 16   /* so many marks of a trail are in the shortest match */
#define MISS_PER_DOUBT 3.0     /* of the spread, for each unit that the similarity is under 1 */
#define SEARCH_SLACK 2.0       /* the first path alone places the others less well than all do */
#define STRAIGHTNESS_SLACK 3.0 /* likewise for each unit under 1 */

/* A point of a trail; for a curve, its value in x. */
typedef struct mark {
    ss_vec2 point;
    double along; /* the way walked so far; for a curve, the marks */
} mark;

struct ss_matcher {
    const ss_tick_state *world;
    const ss_pattern *pattern;
    const ss_sketch *sketch;
    ss_tracker tracker;
    int64_t stride;           /* ticks from one mark to the next */
    size_t shortest, longest; /* of a match, in strides */
    size_t depth;             /* marks in a trail; a power of two */
    mark *trails;             /* [lane][depth] */
    size_t trail_capacity;
    double straightness[SS_MAX_CAST], extent; /* of the drawing */
};

/* One duration's attempt to fill the cast. */
typedef struct attempt {
    const ss_matcher *matcher;
    size_t span; /* strides */
    ss_role_binding cast;
    size_t filled;
    ss_stroke walked[SS_MAX_CAST];
    ss_overlay overlay;
    double least_miss; /* m, for the role being filled */
} attempt;

static double straightness_of(const ss_stroke *stroke)
{
    double length = 0;
    for (size_t i = 1; i < SS_STROKE_POINTS; i++)
        length += ss_distance(stroke->points[i - 1], stroke->points[i]);
    return ss_distance(stroke->points[0], stroke->points[SS_STROKE_POINTS - 1]) / length;
}

ss_status ss_matcher_create(ss_watch *watch, const ss_pattern *pattern, ss_matcher **out,
                            ss_error *err)
{
    ss_matcher *m = *out = malloc(sizeof *m);
    if (!m)
        return ss_fail_memory(err);
    const ss_sketch *sketch = pattern->sketch;
    double tick = watch->rules->tick;
    double stride = ss_max(1, floor(sketch->shortest / MARKS_IN_SHORTEST / tick));
    *m = (ss_matcher){.world = &watch->world,
                      .pattern = pattern,
                      .sketch = sketch,
                      .stride = (int64_t)stride,
                      .shortest = (size_t)ss_max(2, round(sketch->shortest / tick / stride)),
                      .longest = (size_t)ss_max(2, round(sketch->longest / tick / stride)),
                      .extent = ss_strokes_extent(sketch->strokes, sketch->stroke_count)};
    for (m->depth = 2; m->depth <= m->longest;)
        m->depth *= 2;
    for (size_t i = 0; i < sketch->stroke_count; i++)
        m->straightness[i] = straightness_of(&sketch->strokes[i]);
    m->tracker = (ss_tracker){.casts = {.role_count = pattern->role_count, .unordered = true},
                              .clock = &watch->world.clock,
                              .memory = (int64_t)m->longest * m->stride + pattern->pause,
                              .sink = &watch->sink,
                              .rule = pattern->rule,
                              .pause = pattern->pause};
    watch->wanted[pattern->curve] = true;
    return SS_OK;
}

void ss_matcher_free(ss_matcher *matcher)
{
    if (!matcher)
        return;
    ss_role_bindings_free(&matcher->tracker.casts);
    free(matcher->trails);
    free(matcher);
}

static mark *mark_at(const ss_matcher *m, size_t lane, size_t newest, size_t back)
{
    return &m->trails[lane * m->depth + ((newest - back) & (m->depth - 1))];
}

static bool was_there(const ss_matcher *m, size_t lane, size_t strides_ago)
{
    const ss_clock *clock = &m->world->clock;
    return clock->present[lane] &&
           clock->now - (int64_t)strides_ago * m->stride >= clock->stays[lane].first;
}

static void extend_trail(ss_matcher *m, size_t lane)
{
    const ss_clock *clock = &m->world->clock;
    size_t newest = (size_t)(clock->now / m->stride);
    mark *next = mark_at(m, lane, newest, 0), *last = mark_at(m, lane, newest, 1);
    if (m->sketch->is_curve) {
        double value = ss_lanes_row(&m->world->agents, m->pattern->curve)[lane];
        *next = (mark){{value, 0}, (double)newest};
        return;
    }
    *next = (mark){ss_clock_position(clock, clock->now, lane), 0};
    if (was_there(m, lane, 1))
        next->along = last->along + ss_distance(last->point, next->point);
}

/* Spaces the agent's latest marks evenly. False where its ends alone show that it is unlike the
 * role's path. */
static bool trace(const attempt *a, size_t lane, size_t role, ss_stroke *stroke)
{
    const ss_matcher *m = a->matcher;
    size_t newest = (size_t)(m->world->clock.now / m->stride), back = a->span;
    const mark *first = mark_at(m, lane, newest, back), *last = mark_at(m, lane, newest, 0);
    double length = last->along - first->along;
    double unlike = fabs(ss_distance(first->point, last->point) / length - m->straightness[role]);
    if (!m->sketch->is_curve &&
        !(unlike <= STRAIGHTNESS_SLACK * (1 - m->sketch->similarity) + 0.05))
        return false;
    for (size_t i = 0; i < SS_STROKE_POINTS; i++) {
        double along = first->along + length * (double)i / (SS_STROKE_POINTS - 1);
        size_t leap = 1; /* doubles, and then halves, on the way to the last mark before `along` */
        while (leap < back && mark_at(m, lane, newest, back - leap)->along < along) {
            back -= leap;
            leap *= 2;
        }
        while ((leap /= 2) > 0)
            if (leap < back && mark_at(m, lane, newest, back - leap)->along < along)
                back -= leap;
        const mark *from = mark_at(m, lane, newest, back), *to = mark_at(m, lane, newest, back - 1);
        double share =
            to->along > from->along ? (along - from->along) / (to->along - from->along) : 0;
        stroke->points[i] = ss_add(from->point, ss_scale(ss_sub(to->point, from->point), share));
    }
    return true;
}

/* Steps are compared too, since loops strung along a line correlate well with the line itself. */
static bool is_alike(const attempt *a, size_t role)
{
    const ss_sketch *sketch = a->matcher->sketch;
    const ss_stroke *drawn = &sketch->strokes[role], *walked = &a->walked[role];
    return ss_overlay_correlation(&a->overlay, drawn, walked, false) >= sketch->similarity &&
           (sketch->is_curve ||
            ss_overlay_correlation(&a->overlay, drawn, walked, true) >= sketch->similarity);
}

static ss_vec2 expected_end(const attempt *a)
{
    const ss_stroke *drawn = &a->matcher->sketch->strokes[a->filled];
    return ss_overlay_place(&a->overlay, drawn->points[SS_STROKE_POINTS - 1]);
}

static void audition(void *context, const ss_grid_agent *spots, size_t count)
{
    attempt *a = context;
    ss_vec2 end = expected_end(a);
    for (size_t i = 0; i < count; i++) {
        uint32_t lane = spots[i].lane;
        ss_stroke walked;
        if (ss_distance(spots[i].position, end) > 2 * a->least_miss ||
            ss_role_binding_has(&a->cast, a->filled, lane) ||
            !was_there(a->matcher, lane, a->span) || !trace(a, lane, a->filled, &walked))
            continue;
        double miss =
            ss_overlay_miss(&a->overlay, &a->matcher->sketch->strokes[a->filled], &walked);
        if (miss < a->least_miss) {
            a->least_miss = miss;
            a->cast.lanes[a->filled] = lane;
            a->walked[a->filled] = walked;
        }
    }
}

static double allowed_miss(const attempt *a)
{
    return MISS_PER_DOUBT * (1 - a->matcher->sketch->similarity) * a->overlay.spread;
}

/* Each further path goes to the agent who best walked it, as the paths so far place it. */
static bool fill_cast(attempt *a)
{
    const ss_sketch *sketch = a->matcher->sketch;
    double scale = ss_length(a->overlay.factor);
    double slack = SEARCH_SLACK * MISS_PER_DOUBT * (1 - sketch->similarity) *
                   ss_max(a->overlay.spread, 0.3 * scale * a->matcher->extent);
    while (a->filled < sketch->stroke_count) {
        a->least_miss = slack;
        a->cast.lanes[a->filled] = SS_NOBODY;
        ss_neighbours_visit(&a->matcher->world->near, expected_end(a), 2 * slack, audition, a);
        if (a->cast.lanes[a->filled++] == SS_NOBODY)
            return false;
        a->overlay = ss_overlay_fit(sketch->strokes, a->walked, a->filled, sketch->may_turn);
    }
    for (size_t role = 0; a->filled > 1 && role < a->filled; role++)
        if (!is_alike(a, role) || ss_overlay_miss(&a->overlay, &sketch->strokes[role],
                                                  &a->walked[role]) > allowed_miss(a))
            return false;
    return true;
}

static bool matches(attempt *a, uint32_t lane)
{
    const ss_sketch *sketch = a->matcher->sketch;
    a->cast.lanes[0] = lane;
    a->filled = 1;
    if (!trace(a, lane, 0, &a->walked[0]))
        return false;
    a->overlay = ss_overlay_fit(sketch->strokes, a->walked, 1, sketch->may_turn);
    return ss_length(a->overlay.factor) * a->matcher->extent >= sketch->size && is_alike(a, 0) &&
           fill_cast(a);
}

static ss_status match_agent(ss_matcher *m, uint32_t lane, ss_error *err)
{
    attempt a;
    a.matcher = m;
    a.cast = (ss_role_binding){{0}};
    for (a.span = m->longest; a.span >= m->shortest; a.span = (size_t)((double)a.span / RUNG))
        if (was_there(m, lane, a.span) && matches(&a, lane))
            return ss_tracker_note(&m->tracker, &a.cast,
                                   m->world->clock.now - (int64_t)a.span * m->stride, err);
    return SS_OK;
}

ss_status ss_matcher_tick(ss_matcher *m, ss_error *err)
{
    const ss_clock *clock = &m->world->clock;
    SS_TRY(ss_tracker_sweep(&m->tracker, err));
    if (clock->now % m->stride != 0)
        return SS_OK;
    if (clock->lane_count * m->depth > SS_MAX_WATCH_BYTES / sizeof(mark))
        return ss_fail(err, SS_EINPUT, "a sketch would take over 4 GiB; narrow its duration");
    if (!SS_RESERVE(m->trails, m->trail_capacity, clock->lane_count * m->depth))
        return ss_fail_memory(err);
    for (size_t lane = 0; lane < clock->lane_count; lane++)
        if (clock->present[lane])
            extend_trail(m, lane);
    for (uint32_t lane = 0; lane < clock->lane_count; lane++)
        SS_TRY(match_agent(m, lane, err));
    return SS_OK;
}

#include "analyze/behaviour/match/matcher.h"

#include "analyze/behaviour/match/likeness.h"
#include "core/base/array.h"

#include <stdlib.h>

#define DURATION_RATIO 1.08    /* ratio of one duration tried to the next */
#define POINTS_IN_SHORTEST 16  /* trail points in the shortest match */
#define ERROR_SLACK 3.0        /* allowed error, in units of spread * (1 - similarity) */
#define SEARCH_SLACK 2.0       /* widens the search, as a fit to one path is less exact */
#define STRAIGHTNESS_SLACK 3.0 /* allowed difference, in units of 1 - similarity */

/* A point of an agent's trail, which is its recent history. For a curve, x holds the value. */
typedef struct trail_point {
    ss_vec2 point;
    double along; /* distance walked so far; for a curve, the point's number */
} trail_point;

struct ss_matcher {
    const ss_tick_state *state;
    const ss_pattern *pattern;
    const ss_sketch *sketch;
    ss_tracker tracker;
    int64_t stride;           /* ticks from one trail point to the next */
    size_t shortest, longest; /* of a match, in strides */
    size_t depth;             /* points in a trail; a power of two */
    trail_point *trails;      /* [lane][depth] */
    size_t trail_capacity;
    double straightness[SS_MAX_EPISODE_AGENTS], extent; /* of the drawing */
};

/* An attempt to bind an agent to each role, for one duration. */
typedef struct attempt {
    const ss_matcher *matcher;
    size_t span; /* strides */
    ss_role_binding binding;
    size_t filled;
    ss_stroke walked[SS_MAX_EPISODE_AGENTS];
    ss_overlay overlay;
    double least_error; /* m, for the role being filled */
} attempt;

static double straightness_of(const ss_stroke *stroke)
{
    double length = 0;
    for (size_t i = 1; i < SS_STROKE_POINTS; i++)
        length += ss_distance(stroke->points[i - 1], stroke->points[i]);
    return ss_distance(stroke->points[0], stroke->points[SS_STROKE_POINTS - 1]) / length;
}

ss_status ss_matcher_create(ss_detect_context *shared, const ss_pattern *pattern, ss_matcher **out,
                            ss_error *err)
{
    ss_matcher *m = *out = malloc(sizeof *m);
    if (!m)
        return ss_fail_memory(err);
    const ss_sketch *sketch = pattern->sketch;
    double tick = shared->rules->tick;
    double stride = ss_max(1, floor(sketch->shortest / POINTS_IN_SHORTEST / tick));
    *m = (ss_matcher){.state = &shared->state,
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
    m->tracker = (ss_tracker){.bindings = {.role_count = pattern->role_count, .unordered = true},
                              .clock = &shared->state.clock,
                              .memory = (int64_t)m->longest * m->stride + pattern->pause,
                              .sink = &shared->sink,
                              .rule = pattern->rule,
                              .pause = pattern->pause};
    shared->wanted[pattern->curve] = true;
    return SS_OK;
}

void ss_matcher_free(ss_matcher *matcher)
{
    if (!matcher)
        return;
    ss_role_bindings_free(&matcher->tracker.bindings);
    free(matcher->trails);
    free(matcher);
}

static trail_point *point_at(const ss_matcher *m, size_t lane, size_t newest, size_t back)
{
    return &m->trails[lane * m->depth + ((newest - back) & (m->depth - 1))];
}

static bool was_present(const ss_matcher *m, size_t lane, size_t strides_ago)
{
    const ss_clock *clock = &m->state->clock;
    return clock->present[lane] &&
           clock->now - (int64_t)strides_ago * m->stride >= clock->stays[lane].first;
}

static void extend_trail(ss_matcher *m, size_t lane)
{
    const ss_clock *clock = &m->state->clock;
    size_t newest = (size_t)(clock->now / m->stride);
    trail_point *next = point_at(m, lane, newest, 0), *last = point_at(m, lane, newest, 1);
    if (m->sketch->is_curve) {
        double value = ss_lanes_row(&m->state->agents, m->pattern->curve)[lane];
        *next = (trail_point){{value, 0}, (double)newest};
        return;
    }
    *next = (trail_point){ss_clock_position(clock, clock->now, lane), 0};
    if (was_present(m, lane, 1))
        next->along = last->along + ss_distance(last->point, next->point);
}

/* Resamples the agent's trail at even steps. Returns false early if its straightness (distance
 * between its ends over its length) differs too much from that of the role's path. */
static bool resample(const attempt *a, size_t lane, size_t role, ss_stroke *stroke)
{
    const ss_matcher *m = a->matcher;
    size_t newest = (size_t)(m->state->clock.now / m->stride), back = a->span;
    const trail_point *first = point_at(m, lane, newest, back),
                      *last = point_at(m, lane, newest, 0);
    double length = last->along - first->along;
    double unlike = fabs(ss_distance(first->point, last->point) / length - m->straightness[role]);
    if (!m->sketch->is_curve &&
        !(unlike <= STRAIGHTNESS_SLACK * (1 - m->sketch->similarity) + 0.05))
        return false;
    for (size_t i = 0; i < SS_STROKE_POINTS; i++) {
        double along = first->along + length * (double)i / (SS_STROKE_POINTS - 1);
        size_t jump = 1; /* exponential search for the last point before `along` */
        while (jump < back && point_at(m, lane, newest, back - jump)->along < along) {
            back -= jump;
            jump *= 2;
        }
        while ((jump /= 2) > 0)
            if (jump < back && point_at(m, lane, newest, back - jump)->along < along)
                back -= jump;
        const trail_point *from = point_at(m, lane, newest, back),
                          *to = point_at(m, lane, newest, back - 1);
        double share =
            to->along > from->along ? (along - from->along) / (to->along - from->along) : 0;
        stroke->points[i] = ss_add(from->point, ss_scale(ss_sub(to->point, from->point), share));
    }
    return true;
}

/* Also compares the steps between points, since a row of loops correlates well with a line. */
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

static void try_candidates(void *context, const ss_grid_agent *agents, size_t count)
{
    attempt *a = context;
    ss_vec2 end = expected_end(a);
    for (size_t i = 0; i < count; i++) {
        uint32_t lane = agents[i].lane;
        ss_stroke walked;
        if (ss_distance(agents[i].position, end) > 2 * a->least_error ||
            ss_role_binding_has(&a->binding, a->filled, lane) ||
            !ss_clock_can_meet(&a->matcher->state->clock, a->binding.lanes[0], lane) ||
            !was_present(a->matcher, lane, a->span) || !resample(a, lane, a->filled, &walked))
            continue;
        double error =
            ss_overlay_error(&a->overlay, &a->matcher->sketch->strokes[a->filled], &walked);
        if (error < a->least_error) {
            a->least_error = error;
            a->binding.lanes[a->filled] = lane;
            a->walked[a->filled] = walked;
        }
    }
}

static double allowed_error(const attempt *a)
{
    return ERROR_SLACK * (1 - a->matcher->sketch->similarity) * a->overlay.spread;
}

/* Binds each remaining role to the agent whose trail is closest to the role's path, under the
 * transform fitted to the roles bound so far. */
static bool bind_other_roles(attempt *a)
{
    const ss_sketch *sketch = a->matcher->sketch;
    double scale = ss_length(a->overlay.factor);
    double slack = SEARCH_SLACK * ERROR_SLACK * (1 - sketch->similarity) *
                   ss_max(a->overlay.spread, 0.3 * scale * a->matcher->extent);
    while (a->filled < sketch->stroke_count) {
        a->least_error = slack;
        a->binding.lanes[a->filled] = SS_NOBODY;
        ss_neighbours_visit(&a->matcher->state->near, expected_end(a), 2 * slack, try_candidates,
                            a);
        if (a->binding.lanes[a->filled++] == SS_NOBODY)
            return false;
        a->overlay = ss_overlay_fit(sketch->strokes, a->walked, a->filled, sketch->may_turn);
    }
    for (size_t role = 0; a->filled > 1 && role < a->filled; role++)
        if (!is_alike(a, role) || ss_overlay_error(&a->overlay, &sketch->strokes[role],
                                                   &a->walked[role]) > allowed_error(a))
            return false;
    return true;
}

static bool matches(attempt *a, uint32_t lane)
{
    const ss_sketch *sketch = a->matcher->sketch;
    a->binding.lanes[0] = lane;
    a->filled = 1;
    if (!resample(a, lane, 0, &a->walked[0]))
        return false;
    a->overlay = ss_overlay_fit(sketch->strokes, a->walked, 1, sketch->may_turn);
    return ss_length(a->overlay.factor) * a->matcher->extent >= sketch->size && is_alike(a, 0) &&
           bind_other_roles(a);
}

static ss_status match_agent(ss_matcher *m, uint32_t lane, ss_error *err)
{
    attempt a;
    a.matcher = m;
    a.binding = (ss_role_binding){{0}};
    for (a.span = m->longest; a.span >= m->shortest;
         a.span = (size_t)((double)a.span / DURATION_RATIO))
        if (was_present(m, lane, a.span) && matches(&a, lane))
            return ss_tracker_note(&m->tracker, &a.binding,
                                   m->state->clock.now - (int64_t)a.span * m->stride, err);
    return SS_OK;
}

ss_status ss_matcher_tick(ss_matcher *m, ss_error *err)
{
    const ss_clock *clock = &m->state->clock;
    SS_TRY(ss_tracker_expire(&m->tracker, err));
    if (clock->now % m->stride != 0)
        return SS_OK;
    if (clock->lane_count * m->depth > SS_MAX_WATCH_BYTES / sizeof(trail_point))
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

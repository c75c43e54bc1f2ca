/* The agents' walks as uniform quadratic B-splines in time.
 *
 * Span s of a walk lasts from knot s to knot s + 1, and is a weighted mean of control points s to
 * s + 2. The first differences of the control points bound the speed, and the second differences
 * give the acceleration. The first two points are fixed by the start and the initial velocity. */
#ifndef SS_PLAN_SPLINES_H
#define SS_PLAN_SPLINES_H

#include "plan/schedule.h"

enum { SS_FIXED_POINTS = 2 };

/** Starts as {0}; the owner frees `points`. */
typedef struct ss_splines {
    size_t count;
    size_t first[SS_MAX_JOINT_AGENTS + 1]; /* agent i owns points first[i] to first[i + 1] - 1 */
    ss_vec2 *points;
} ss_splines;

/** The weights of a span's three points, when a `share` of it has passed. */
static inline void ss_spline_weights(double share, double weights[3])
{
    weights[0] = (1 - share) * (1 - share) / 2;
    weights[1] = 0.5 + share * (1 - share);
    weights[2] = share * share / 2;
}

static inline ss_vec2 ss_spline_mix(const ss_vec2 *points, const double weights[3])
{
    return ss_add(ss_add(ss_scale(points[0], weights[0]), ss_scale(points[1], weights[1])),
                  ss_scale(points[2], weights[2]));
}

/** An agent that starts arrived has no spans. */
static inline size_t ss_spline_spans(const ss_splines *splines, size_t agent)
{
    return splines->first[agent + 1] - splines->first[agent] - SS_FIXED_POINTS;
}

/** The most spans that a walk may have. The last may end after the deadline. */
size_t ss_spline_span_limit(const ss_problem *problem);

/** Where an agent that has spans is after `knots`, which need not be whole. */
ss_vec2 ss_spline_position(const ss_splines *splines, size_t agent, double knots);

/** Splines that follow the schedules closely. */
ss_splines ss_splines_fit(ss_problem *problem, const ss_schedule *schedules);

/** Drops each walk's spans after its arrival, and adds spans to a walk that ends too soon. */
void ss_splines_retime(ss_problem *problem, ss_splines *splines);

/** Replaces `witness` by the positions at each step, up to each agent's arrival or the end of its
 *  spline. They are rounded to the micrometre, as in a trace. The result is not checked. */
void ss_splines_sample(ss_problem *problem, const ss_splines *splines, ss_witness *witness);

#endif

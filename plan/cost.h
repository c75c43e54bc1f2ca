/* What the optimiser minimises: the effort of all walks, plus a quadratic penalty for each rule of
 * a witness that they break or nearly break. */
#ifndef SS_PLAN_COST_H
#define SS_PLAN_COST_H

#include "plan/band.h"
#include "plan/splines.h"
#include "plan/walls.h"

typedef struct ss_cost {
    ss_problem *problem;
    const ss_splines *splines;
    double stiffness; /* of the penalties, as a multiple of the effort's */
    bool must_arrive; /* ending short of the last goal is penalised too */

    /* The results of ss_cost_evaluate. Each array has two rows for a control point. */
    double *gradient;
    ss_band_row *curvature; /* Gauss-Newton, without the terms that join two agents */
    double overlap;         /* the deepest, as a share of the distance that should be kept */

    ss_vec2 *positions;  /* SS_KNOT_TICKS for each control point */
    ss_wall_list *walls; /* likewise */
    double *strides;     /* for each control point: the most metres from the one before */
    size_t *goal_ticks;  /* for each goal of the scenario: when it must be touched */
    size_t capacity;     /* control points */
} ss_cost;

/** Call it whenever the splines have been fitted or retimed. It fixes when each goal is to be
 *  touched, and so which speed limit holds when. False if memory ran out. */
bool ss_cost_prepare(ss_cost *cost);

/** The cost at the splines' present points. */
double ss_cost_evaluate(ss_cost *cost);

void ss_cost_free(ss_cost *cost);

#endif

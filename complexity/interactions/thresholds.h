/* SteerPlex's distances and times. A value is near if it is below one of these. */
#ifndef SS_COMPLEXITY_INTERACTIONS_THRESHOLDS_H
#define SS_COMPLEXITY_INTERACTIONS_THRESHOLDS_H

/* Subtracted from each threshold, so that round-number layouts do not depend on rounding error. */
#define SS_THRESHOLD_MARGIN 1e-4

#define SS_INTERACTION_DISTANCE (2 - SS_THRESHOLD_MARGIN) /* m between waypoints */
#define SS_NEAR_DISTANCE (1.12 - SS_THRESHOLD_MARGIN)     /* m from an interaction */
#define SS_NEAR_TIME (1 - SS_THRESHOLD_MARGIN)            /* s, for both */

#endif

/* The witness planner, which plans all agents of a scenario together. See docs/witness.md. */
#ifndef SS_PLAN_JOINT_H
#define SS_PLAN_JOINT_H

#include "core/motion/witness.h"

typedef enum ss_joint_verdict {
    SS_JOINT_FOUND,
    SS_JOINT_NOT_FOUND,  /* which proves nothing */
    SS_JOINT_IMPOSSIBLE, /* a start overlaps something or is too fast, or a goal has no path */
    SS_JOINT_TOO_LARGE   /* past the limits in docs/witness.md; nothing was tried */
} ss_joint_verdict;

/** Looks for a witness for a planned scenario, on the calling thread. Calls may run in parallel.
 *  `effort` scales the bound on its work, and is usually 1. The result depends on the scenario and
 *  `effort` alone. If the verdict is SS_JOINT_FOUND, the witness has passed ss_witness_check and
 * the caller frees it; otherwise it is {0}. Fails only if memory runs out. */
ss_status ss_joint_plan(const ss_scenario *scenario, double effort, ss_witness *witness,
                        ss_joint_verdict *verdict, ss_error *err);

#endif

/* A scenario under construction, whose agents can be drawn again one at a time. */
#ifndef SS_GEN_SAMPLE_DRAFT_H
#define SS_GEN_SAMPLE_DRAFT_H

#include "core/math/cell_grid.h"
#include "gen/sample/draw.h"

/** The placement rules that a draft can break. A spec can turn some of them off. */
typedef enum ss_rule {
    SS_RULE_NONE, /* none is broken */
    SS_RULE_OBSTACLE_GAP,
    SS_RULE_START_CLEAR,
    SS_RULE_STARTS_APART,
    SS_RULE_GOAL_CLEAR,
    SS_RULE_GOALS_APART,
    SS_RULE_REACHABLE,
    SS_RULE_MEETING,
    SS_RULE_INTERACTION,
    SS_RULE_COLLISION,
    SS_RULES
} ss_rule;

/** What an agent keeps when it is drawn again, beside its radius, speed and group. */
typedef struct ss_agent_origin {
    const ss_spec_section *section;
    uint32_t copy;        /* which of the section's agents */
    ss_vec2 turn;         /* cosine and sine */
    size_t last_of_group; /* a group's agents follow one another */
} ss_agent_origin;

/** Starts as {.drawer = ...}. */
typedef struct ss_draft {
    ss_drawer drawer;
    ss_scenario *scenario;
    ss_agent_origin *origins; /* [agent_count] */
    ss_disc_grid starts, goals;
    ss_rule broken;  /* by the last call */
    int broken_line; /* of the section at fault */
    /* Work done so far, in units of roughly 10 ns. Limits use this instead of elapsed time, which
     * would make success depend on the machine. */
    uint64_t work;
} ss_draft;

/** Starts a new scenario that has only obstacles. `counts` has an entry for each section. */
ss_status ss_draft_begin(ss_draft *draft, const uint32_t *counts);

/** Adds the agents with their radii, speeds and turns, but no places yet. */
ss_status ss_draft_add_agents(ss_draft *draft, const uint32_t *counts);

/** Draws an agent's start and goals once, and plans its path if they are free. If this breaks a
 *  rule, it sets `broken` and leaves the agent unplaced. */
ss_status ss_draft_place(ss_draft *draft, size_t index);

/** Frees what the draft holds, its scenario too unless that was taken and set to NULL. */
void ss_draft_clear(ss_draft *draft);

#endif

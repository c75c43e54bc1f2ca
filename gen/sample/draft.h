/* A scenario in the making, whose agents can be drawn again one at a time. */
#ifndef SS_GEN_SAMPLE_DRAFT_H
#define SS_GEN_SAMPLE_DRAFT_H

#include "gen/sample/discs.h"
#include "gen/sample/draw.h"

/** The rules that every category keeps, or may keep. */
typedef enum ss_rule {
    SS_RULE_NONE, /* none is broken */
    SS_RULE_OBSTACLE_GAP,
    SS_RULE_START_CLEAR,
    SS_RULE_STARTS_APART,
    SS_RULE_GOAL_CLEAR,
    SS_RULE_GOALS_APART,
    SS_RULE_REACHABLE,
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
    ss_agent_origin *roles; /* [agent_count] */
    ss_discs starts, goals;
    ss_rule broken;  /* by the last call */
    int broken_line; /* of the section at fault */
    /* Effort so far, in units of roughly 10 ns. It stands in for a clock, which would make success
     * depend on the machine. */
    uint64_t work;
} ss_draft;

/** Drops the scenario and begins another with obstacles only. `counts` has one for each section. */
ss_status ss_draft_begin(ss_draft *draft, const uint32_t *counts);

/** Adds the agents with their radii, speeds and turns, but no places yet. */
ss_status ss_draft_add_agents(ss_draft *draft, const uint32_t *counts);

/** Draws an agent's start and goals once, and finds its path if they are free. Unless no rule is
 *  broken, the agent has no place afterwards. */
ss_status ss_draft_place(ss_draft *draft, size_t index);

/** Frees what the draft holds, its scenario too unless that was taken and set to NULL. */
void ss_draft_clear(ss_draft *draft);

#endif

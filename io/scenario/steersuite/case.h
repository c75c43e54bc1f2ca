/* A SteerSuite test case as its file gives it, before anything is drawn at random. */
#ifndef SS_IO_SCENARIO_STEERSUITE_CASE_H
#define SS_IO_SCENARIO_STEERSUITE_CASE_H

#include "core/scenario/scenario.h"
#include "io/syntax/xml_node.h"

/** An <agent>, or the identical agents of an <agentRegion>. */
typedef struct ss_case_agents {
    const xmlNode *node;
    ss_agent agent; /* first_goal indexes ss_case.goals; a negative group is not yet assigned */
    size_t count;
    ss_box region; /* for random starts; may be inverted */
    bool random_start, random_heading;
} ss_case_agents;

/** An <obstacleRegion>. */
typedef struct ss_case_squares {
    const xmlNode *node;
    size_t count;
    ss_box region;
    double size; /* m */
} ss_case_squares;

typedef struct ss_case {
    ss_xml xml;
    ss_box world;
    ss_map *map; /* the fixed obstacles */
    ss_case_agents *agents;
    size_t agents_count, agents_capacity;
    ss_case_squares *squares;
    size_t squares_count, squares_capacity;
    ss_goal *goals; /* a random one has NAN for its box */
    size_t goal_count, goal_capacity;
    size_t total_agents, total_goals, total_squares; /* once the regions are filled */
} ss_case;

/* Reads a point. If `random` is not NULL, the point may be random, which sets *random. */
ss_status ss_case_point(ss_xml *xml, const xmlNode *node, ss_vec2 *point, bool *random);
/** Reads a child's bounds as written, so a minimum may exceed its maximum. */
ss_status ss_case_region(ss_xml *xml, const xmlNode *parent, const char *name, ss_box *box);
/** Reads bounds, and swaps inverted ones with a warning. */
ss_status ss_case_box(ss_xml *xml, const xmlNode *node, ss_box *box);
ss_status ss_case_count(ss_xml *xml, const xmlNode *parent, const char *name, size_t most,
                        size_t *count);

/** Adds what a top-level element describes, if that is an obstacle or a region of them. */
ss_status ss_case_read_obstacle(ss_case *test, const xmlNode *node);

/** Fills the regions and draws the random goals, as SteerSuite does, and appends the result. */
ss_status ss_case_expand(ss_case *test, ss_scenario_list *list);

#endif

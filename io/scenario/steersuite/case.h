/* A SteerSuite test case as its file gives it, before anything is drawn at random. */
#ifndef SS_IO_SCENARIO_STEERSUITE_CASE_H
#define SS_IO_SCENARIO_STEERSUITE_CASE_H

#include "core/scenario/scenario.h"
#include "io/syntax/xml_node.h"

/** An <agent>, or the like agents of an <agentRegion>. */
typedef struct ss_case_agents {
    const xmlNode *node;
    ss_agent agent; /* its goals are the case's; a group below 0 is not yet chosen */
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

/* The shapes that elements are built from. A point may be random only if `random` is given. */
ss_status ss_case_point(ss_xml *xml, const xmlNode *node, ss_vec2 *point, bool *random);
/** As it is written, so perhaps inverted. */
ss_status ss_case_region(ss_xml *xml, const xmlNode *parent, const char *name, ss_box *box);
/** Turned the right way, with a warning. */
ss_status ss_case_box(ss_xml *xml, const xmlNode *node, ss_box *box);
ss_status ss_case_count(ss_xml *xml, const xmlNode *parent, const char *name, size_t most,
                        size_t *count);

/** Adds what a top-level element describes, if that is an obstacle or a region of them. */
ss_status ss_case_read_obstacle(ss_case *test, const xmlNode *node);

/** Fills the regions and draws the random goals, as SteerSuite does, and appends the result. */
ss_status ss_case_expand(ss_case *test, ss_scenario_list *list);

#endif

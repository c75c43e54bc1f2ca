/* A steering algorithm of your own, as a shared object (docs/plug-ins.md). It needs this header
 * alone, and links with nothing. Lengths are in metres and times in seconds. */
#ifndef STEERSPACE_PLUGIN_H
#define STEERSPACE_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

/** Later versions only add members at the ends of ss_plugin_agent, ss_plugin_scenario and
 * ss_plugin. */
#define SS_PLUGIN_VERSION 2

enum { SS_PLUGIN_MEMORY = 8 };

typedef struct ss_plugin_neighbour {
    double x, y, vx, vy, radius;
} ss_plugin_neighbour;

/** A box, a circle or one edge of a polygon, by its point nearest to the agent's centre. */
typedef struct ss_plugin_obstacle {
    double x, y;
} ss_plugin_obstacle;

typedef struct ss_plugin_agent {
    int id; /**< its index in the scenario; 0 is the reference agent */
    double time, time_step;
    double x, y, vx, vy, radius;
    double speed;          /**< desired */
    double heading;        /**< rad: the direction that it faced at the start */
    double goal_x, goal_y; /**< the nearest point of its current goal */
    double path_x, path_y; /**< the next point of its shortest path: head for this */

    /* For `steer` only: the agents (at most 32) and obstacles (at most 48) within range, nearest
     * first. */
    const ss_plugin_neighbour *neighbours;
    size_t neighbour_count;
    const ss_plugin_obstacle *obstacles;
    size_t obstacle_count;

    const double *parameters; /**< in the order of ss_plugin.parameters */
    double *memory;           /**< SS_PLUGIN_MEMORY numbers that this agent keeps; 0 at the start */

    void *state; /**< what `create` made for its scenario, or NULL */
    int present; /**< 0 if it has arrived and left, or is a robot that the others are not to see */
} ss_plugin_agent;

/** An obstacle: a polygon, or if it has no corners, a circle. A box is a polygon. */
typedef struct ss_plugin_shape {
    const double *corners; /**< x and y of each, counter-clockwise */
    size_t corner_count;
    double x, y, radius; /**< of a circle */
} ss_plugin_shape;

/** It stays valid from `create` to `destroy`. The agents are brought up to date for `steer_all`. */
typedef struct ss_plugin_scenario {
    int64_t index; /**< in its category or file; use it to seed random numbers */
    double time_step, time_limit;
    const ss_plugin_agent *const *agents; /**< by id */
    size_t agent_count;
    const ss_plugin_shape *shapes;
    size_t shape_count;
    const double *parameters;
} ss_plugin_scenario;

typedef struct ss_plugin_parameter {
    const char *name;
    double standard; /**< the default; to set another: -a ./mine.so:gain=2 */
} ss_plugin_parameter;

typedef struct ss_plugin {
    int version;      /**< SS_PLUGIN_VERSION */
    const char *name; /**< names its results: letters, digits, '-', '_' and '.' */
    double range;     /**< how far the agent sees, from its centre; 0 means 10 */
    /** Chooses the velocity for one step. Without `create`, several threads call it at once, for
     *  agents in any order. With it, one scenario's agents come one at a time, by rising id. */
    void (*steer)(const ss_plugin_agent *agent, double *vx, double *vy);
    const ss_plugin_parameter *parameters; /**< at most 16; may be NULL */
    size_t parameter_count;

    /* Version 2. Each may be NULL or 0, but give either `steer` or `steer_all`. */

    /** Starts a run of a scenario, and sets *state. Returns NULL, or a message that stops the
     *  command; it must outlive the call, and `destroy` does not follow. */
    const char *(*create)(const ss_plugin_scenario *scenario, void **state);
    void (*destroy)(void *state);
    /** Sets vx and vy of each agent for one step; they start as 0. Those of agents that are not
     *  present, or whose speed is 0 because they have no path, are ignored. */
    void (*steer_all)(void *state, const ss_plugin_scenario *scenario, double *velocities);
    int exclusive; /**< not 0: the process runs only one scenario at a time, for global state */
} ss_plugin;

#ifdef __cplusplus
extern "C" {
#endif

/** The only symbol that a plug-in must define. */
extern __attribute__((visibility("default"))) const ss_plugin ss_steering_plugin;

#ifdef __cplusplus
}
#endif

#endif

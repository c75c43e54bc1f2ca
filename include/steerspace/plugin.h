/* A steering algorithm of your own, as a shared object (docs/plug-ins.md). It needs this header
 * alone, and links with nothing. Lengths are in metres and times in seconds. */
#ifndef STEERSPACE_PLUGIN_H
#define STEERSPACE_PLUGIN_H

#include <stddef.h>

/** Later versions only add members at the ends of ss_plugin_agent and ss_plugin. */
#define SS_PLUGIN_VERSION 1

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

    /* The agents (at most 32) and obstacles (at most 48) within range, nearest first. */
    const ss_plugin_neighbour *neighbours;
    size_t neighbour_count;
    const ss_plugin_obstacle *obstacles;
    size_t obstacle_count;

    const double *parameters; /**< in the order of ss_plugin.parameters */
    double *memory;           /**< SS_PLUGIN_MEMORY numbers that this agent keeps; 0 at the start */
} ss_plugin_agent;

typedef struct ss_plugin_parameter {
    const char *name;
    double standard; /**< the default; to set another: -a ./mine.so:gain=2 */
} ss_plugin_parameter;

typedef struct ss_plugin {
    int version;      /**< SS_PLUGIN_VERSION */
    const char *name; /**< names its results: letters, digits, '-', '_' and '.' */
    double range;     /**< how far the agent sees, from its centre; 0 means 10 */
    /** Chooses the velocity for one step. Several threads call it concurrently, for different
     *  agents in any order, so it must keep state only in agent->memory. */
    void (*steer)(const ss_plugin_agent *agent, double *vx, double *vy);
    const ss_plugin_parameter *parameters; /**< at most 16; may be NULL */
    size_t parameter_count;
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

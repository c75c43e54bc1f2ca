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
    int id; /**< its place in the scenario; 0 is the reference agent */
    double time, time_step;
    double x, y, vx, vy, radius;
    double speed;          /**< desired */
    double heading;        /**< rad: the way that it faced at the start */
    double goal_x, goal_y; /**< the nearest point of its current goal */
    double path_x, path_y; /**< the next point of its shortest path: head for this */

    /* Those within the plug-in's range, nearest first: at most 32 and 48. */
    const ss_plugin_neighbour *neighbours;
    size_t neighbour_count;
    const ss_plugin_obstacle *obstacles;
    size_t obstacle_count;

    const double *parameters; /**< in the order of ss_plugin.parameters */
    double *memory;           /**< SS_PLUGIN_MEMORY numbers that this agent keeps; 0 at the start */
} ss_plugin_agent;

typedef struct ss_plugin_parameter {
    const char *name;
    double standard; /**< its value unless set, as in -a ./mine.so:gain=2 */
} ss_plugin_parameter;

typedef struct ss_plugin {
    int version;      /**< SS_PLUGIN_VERSION */
    const char *name; /**< its results stand under this: letters, digits, '-', '_' and '.' */
    double range;     /**< how far the agent sees, from its centre; 0 means 10 */
    /** Chooses the velocity for one step. Threads call it at once, for different agents in no set
     *  order, so it must keep state in agent->memory alone. */
    void (*steer)(const ss_plugin_agent *agent, double *vx, double *vy);
    const ss_plugin_parameter *parameters; /**< at most 16; may be NULL */
    size_t parameter_count;
} ss_plugin;

#ifdef __cplusplus
extern "C" {
#endif

/** The one thing that a plug-in defines. */
extern __attribute__((visibility("default"))) const ss_plugin ss_steering_plugin;

#ifdef __cplusplus
}
#endif

#endif

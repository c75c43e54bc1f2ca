/* A range sensor: rays from the robot's centre, evenly spread, that stop at people and obstacles.
 */
#ifndef SS_ROBOT_MODEL_LIDAR_H
#define SS_ROBOT_MODEL_LIDAR_H

#include "core/map/map.h"
#include "sim/agent_observation.h"

typedef struct ss_lidar {
    size_t rays;
    double range;        /* m */
    ss_vec2 *directions; /* [rays], in the robot's frame: straight ahead, then counter-clockwise */
} ss_lidar;

ss_status ss_lidar_create(size_t rays, double range, ss_lidar *lidar, ss_error *err);
void ss_lidar_free(ss_lidar *lidar);

/** Fills in each ray's length (m), which is the range if it meets nothing. The robot is the first
 *  body, and `heading` is a unit vector. People who no longer walk are not seen. */
void ss_lidar_scan(const ss_lidar *lidar, const ss_map *map, const ss_body *bodies, size_t count,
                   ss_vec2 heading, float *lengths);

#endif

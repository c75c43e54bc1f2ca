/* The RVO2 and HRVO libraries as peers to measure against, where they are installed. */
#ifndef SS_BENCH_PEER_H
#define SS_BENCH_PEER_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ss_peer_agent {
    float x, y;                       /* m */
    float vx, vy;                     /* m/s */
    float preferred_vx, preferred_vy; /* m/s */
    float radius, speed;              /* m, and m/s desired */
} ss_peer_agent;

typedef struct ss_peer_box {
    float xmin, ymin, xmax, ymax;
} ss_peer_box;

typedef struct ss_peer ss_peer;

/** RVO2 with the defaults of `orca`; NULL in a build without it. */
ss_peer *ss_peer_create(const ss_peer_agent *agents, size_t agent_count, const ss_peer_box *boxes,
                        size_t box_count);
/** Takes one step from the preferred velocities, and updates the positions and velocities. */
void ss_peer_step(ss_peer *peer, ss_peer_agent *agents);
void ss_peer_free(ss_peer *peer);

typedef struct ss_hrvo_peer ss_hrvo_peer;

/** The HRVO library with the defaults of `hrvo`; NULL in a build without it. It has no obstacles,
 *  and aims each agent at the centre of its goal by itself. */
ss_hrvo_peer *ss_hrvo_peer_create(const ss_peer_agent *agents, const ss_peer_box *goals,
                                  size_t count);
/** Takes one step, and updates the positions and velocities. */
void ss_hrvo_peer_step(ss_hrvo_peer *peer, ss_peer_agent *agents);
void ss_hrvo_peer_free(ss_hrvo_peer *peer);

#ifdef __cplusplus
}
#endif

#endif

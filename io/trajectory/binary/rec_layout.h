/* The binary layout of a SteerSuite recording. Its ground plane is x-z, and its z is our y. */
#ifndef SS_IO_TRAJECTORY_BINARY_REC_LAYOUT_H
#define SS_IO_TRAJECTORY_BINARY_REC_LAYOUT_H

#include <stdint.h>

/* The format has its writer's byte order, and all known writers are little-endian. */
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "recordings are read as they lie");

enum { SS_REC_MAGIC = 0x0f8c2951, SS_REC_VERSION = 2 };

/** The header is followed by the name, frames, cameras, obstacles and frame table. */
typedef struct ss_rec_header {
    uint32_t magic, version, header_bytes;
    uint32_t camera_bytes, obstacle_bytes, frame_bytes, table_bytes;
    uint32_t camera_count, obstacle_count, agent_count, frame_count;
    float duration; /* s */
    uint32_t name_offset, camera_offset, obstacle_offset, table_offset, frame_offset;
} ss_rec_header;

typedef struct ss_rec_vector {
    float x, up, z;
} ss_rec_vector;

typedef struct ss_rec_agent {
    uint8_t enabled, padding[3];
    ss_rec_vector position, facing, goal;
    float radius;
} ss_rec_agent;

typedef struct ss_rec_obstacle {
    float xmin, xmax, bottom, top, zmin, zmax;
} ss_rec_obstacle;

typedef struct ss_rec_table_entry {
    float time, step; /* s; the step is to the next frame */
    uint32_t offset;
} ss_rec_table_entry;

_Static_assert(sizeof(ss_rec_header) == 68 && sizeof(ss_rec_agent) == 44, "no padding is added");

#endif

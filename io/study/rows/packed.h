/* Scenarios packed as the study file stores them, with one column for each field. This form is
 * copied between files, threads and machines without building scenarios or planning paths. */
#ifndef SS_IO_STUDY_ROWS_PACKED_H
#define SS_IO_STUDY_ROWS_PACKED_H

#include "core/scenario/scenario.h"
#include "io/study/file.h"

#include <string.h>

/* The fields from SS_FIELD_SOURCE on are left empty where no scenario needs them. */
typedef enum ss_field {
    SS_FIELD_INDEX,
    SS_FIELD_AGENT_END, /* an _END field is the stored offsets without their leading 0 */
    SS_FIELD_OBSTACLE_RANGE,
    SS_FIELD_START,
    SS_FIELD_GOAL,
    SS_FIELD_RADIUS,
    SS_FIELD_SPEED,
    SS_FIELD_HEADING,
    SS_FIELD_INITIAL_SPEED,
    SS_FIELD_GROUP,
    SS_FIELD_PATH_LENGTH,
    SS_FIELD_BOX,
    SS_FIELD_SOURCE,
    SS_FIELD_SHAPE,
    SS_FIELD_VERTEX_END,
    SS_FIELD_VERTICES,
    SS_FIELD_GOAL_END,
    SS_FIELD_GOAL_BOX,
    SS_FIELD_GOAL_SPEED,
    SS_FIELD_COUNT
} ss_field;

extern const ss_dataset ss_fields[SS_FIELD_COUNT];

/** A growable byte buffer. Initialise it to {0}. */
typedef struct ss_bytes {
    uint8_t *data;
    size_t size, capacity;
} ss_bytes;

/** Appends `size` uninitialised bytes and returns their address, or NULL if memory ran out. */
void *ss_bytes_extend(ss_bytes *bytes, size_t size);

/** Appends a copy. False if memory ran out. */
static inline bool ss_bytes_add(ss_bytes *bytes, const void *from, size_t size)
{
    void *room = ss_bytes_extend(bytes, size);
    if (room && size > 0)
        memcpy(room, from, size);
    return room != NULL;
}

/** Initialise it to {0}; it can be refilled. Its offsets and ranges refer to its own rows. */
typedef struct ss_packed {
    ss_bytes fields[SS_FIELD_COUNT];
} ss_packed;

void ss_packed_clear(ss_packed *packed);
void ss_packed_free(ss_packed *packed);

size_t ss_field_row_bytes(ss_field field);
size_t ss_packed_rows(const ss_packed *packed, ss_field field);

/** The address of a row, which may be the one past the last. */
static inline void *ss_packed_at(const ss_packed *packed, ss_field field, size_t row)
{
    uint8_t *data = packed->fields[field].data;
    return data ? data + row * ss_field_row_bytes(field) : NULL;
}

/** Returns the start offset of `row` in an _END field. Its end is the start of row + 1. */
static inline size_t ss_packed_begin(const ss_packed *packed, ss_field ends, size_t row)
{
    return row ? (size_t)((const int64_t *)packed->fields[ends].data)[row - 1] : 0;
}

/** Replaces the content with scenarios whose paths have been planned. */
ss_status ss_pack(ss_packed *packed, ss_scenario *const *scenarios, size_t count, ss_error *err);

/** Replaces the content with rows of a study. Checks only offsets, ranges and indices. */
ss_status ss_study_read_packed(ss_study *study, const char *category, size_t first, size_t count,
                               ss_packed *packed, ss_error *err);

/** As ss_study_append_scenarios. What is stored does not depend on how the rows are divided among
 *  calls. With no rows, it still makes the datasets. */
ss_status ss_study_append_packed(ss_study *study, const char *category, const ss_packed *packed,
                                 ss_error *err);

#endif

/* The inside of an open study, for the io/study_*.c files alone.
 *
 * A study is a tree of groups and datasets, with their attributes, in memory. The values stay in
 * the file that was opened; new ones go, as compressed chunks in any order, to a nameless spool
 * file. Closing a transaction copies the chunks into a new HDF5 file in one fixed order. So no
 * thread waits for HDF5 to compress, and equal content gives equal bytes. */
#ifndef SS_IO_STUDY_TREE_H
#define SS_IO_STUDY_TREE_H

#include "core/map/map.h"
#include "io/hdf5/chunk_codec.h"
#include "io/hdf5/guard.h"
#include "io/study/file.h"
#include "io/study/lock.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct ss_chunk {
    uint8_t *values; /* NULL once it is in the spool */
    size_t size, item_bytes;
    uint64_t spool_offset;
    size_t encoded_size;
    struct ss_chunk *next_waiting;
} ss_chunk;

typedef enum ss_node_kind {
    SS_NODE_GROUP,
    SS_NODE_NEW,     /* a dataset made in this transaction */
    SS_NODE_NATIVE,  /* one in the file, chunked and filtered as we do it */
    SS_NODE_FOREIGN, /* one that another program stored in its own way; HDF5 reads it for us */
    SS_NODE_OPAQUE   /* something that we can only carry over */
} ss_node_kind;

typedef struct ss_node {
    char *name;
    ss_node_kind kind;
    hid_t stored; /* the object in the opened file, or 0 */
    struct ss_node **members;
    size_t member_count, member_capacity;
    /* In order of their keys, each in one allocation with its key and values. One that has no
     * values is of a kind that we can only carry over. */
    ss_attribute **attributes;
    size_t attribute_count, attribute_capacity;

    ss_type type;
    size_t width, rows;
    ss_chunk **chunks; /* SS_NODE_NEW only */
    size_t chunk_count, chunk_capacity;
    bool sealed;
    struct ss_known_map *known_maps; /* of a category being written: io/study/rows/packed_write.c */
    struct ss_node *next_removed;
} ss_node;

typedef struct ss_cached_chunk {
    const ss_node *node;
    size_t number;
    uint64_t last_use;
    uint8_t *values;
} ss_cached_chunk;

typedef struct ss_cached_map {
    const ss_node *category;
    int64_t first, end;
    ss_map *map;
} ss_cached_map;

enum { SS_CACHED_CHUNKS = 32, SS_CACHED_MAPS = 4 };

struct ss_study {
    char *path;
    hid_t file;            /* or 0 */
    pthread_mutex_t mutex; /* for all that follows */
    ss_node *root;
    ss_node *removed; /* kept until the close, as another thread may be compressing their chunks */
    ss_cached_chunk chunks[SS_CACHED_CHUNKS];
    ss_cached_map maps[SS_CACHED_MAPS];
    uint64_t chunk_uses, maps_cached;

    /* A transaction only. */
    ss_study_lock lock;
    bool force;
    int threads, spool;
    _Atomic uint64_t spool_size;
    ss_chunk *waiting; /* full, and not yet compressed */
};

/* ---- study_tree.c. The caller holds the mutex, but for ss_node_find. ---- */

/** The node at CATEGORY/NAME, or NULL. Either part may be NULL. */
ss_node *ss_node_find(ss_study *study, const char *category, const char *name);
ss_node *ss_node_at(ss_node *from, const char *path);
/** Likewise, making the groups that are missing. NULL if memory ran out. */
ss_node *ss_node_make(ss_node *from, const char *path);
ss_node *ss_node_add(ss_node *group, const char *name, size_t length);
void ss_node_remove(ss_study *study, ss_node *group, const char *path);
/** Between ss_hdf5_enter and ss_hdf5_leave. */
void ss_node_free(ss_node *node);

static inline int64_t ss_integer_at(const void *values, ss_type type, size_t place)
{
    return type == SS_INT64   ? ((const int64_t *)values)[place]
           : type == SS_INT32 ? ((const int32_t *)values)[place]
                              : ((const uint8_t *)values)[place];
}

size_t ss_node_row_bytes(const ss_node *node);
/** Rows in each chunk of a dataset that is complete. */
size_t ss_node_chunk_rows(const ss_node *node);
/** The HDF5 type, to be closed. Between ss_hdf5_enter and ss_hdf5_leave. */
hid_t ss_hdf5_type(ss_type type);

/* ---- study_attribute.c ---- */

bool ss_node_set(ss_node *node, ss_attribute attribute);
ss_attribute ss_node_get(const ss_node *node, const char *key);

/* ---- study_load.c, study_save.c ---- */

ss_status ss_study_load(ss_study *study, ss_error *err);
ss_status ss_study_save(ss_study *study, const char *path, ss_error *err);

/* ---- study_read.c, study_write.c ---- */

/** A chunk as it is stored, into SS_ENCODED_CHUNK_BYTES of room. Between ss_hdf5_enter and
 *  ss_hdf5_leave if the node is SS_NODE_NATIVE. */
bool ss_chunk_fetch(const ss_study *study, const ss_node *node, size_t number, uint8_t *encoded,
                    size_t *size);
/** Seals every dataset and compresses all that is left. */
ss_status ss_study_flush(ss_study *study, ss_error *err);

/* ---- study_layout.c ---- */

/** Whether each category has the datasets that it must, in shapes that agree. Reads no values. */
ss_status ss_study_check_layout(ss_study *study, ss_error *err);

/** The dataset, if it is there and can be read with that width and type. */
ss_status ss_node_require(ss_study *study, const char *category, ss_dataset dataset,
                          const ss_node **node, ss_error *err);

/** Sets "FILE: CATEGORY/NAME: cause". */
void ss_study_blame(const ss_study *study, const char *category, const char *name, ss_error *err,
                    const char *format, ...) SS_PRINTF(5, 6);
#define ss_fail_dataset(...) (ss_study_blame(__VA_ARGS__), (ss_status)SS_EINPUT)

#endif

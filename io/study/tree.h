/* The private state of an open study. Only files under io/study/ include this header. A study is
 * held in memory as a tree of groups and datasets with their attributes. Existing values stay in
 * the opened file. New values are compressed in chunks and written, in any order, to an unlinked
 * temporary file, the spool. Closing a transaction copies all chunks into a new HDF5 file in a
 * fixed order. Threads can therefore compress in parallel, and equal content gives equal bytes.
 *
 * The tree leaves out what users have added (names.h). If the file has such additions, closing
 * changes a byte-for-byte copy of it instead, so that they keep their types, addresses and links.
 */
#ifndef SS_IO_STUDY_TREE_H
#define SS_IO_STUDY_TREE_H

#include "core/map/map.h"
#include "io/hdf5/chunk_codec.h"
#include "io/study/file.h"
#include "io/study/lock.h"
#include "io/study/names.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/stat.h>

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
    SS_NODE_NATIVE,  /* a stored dataset with our own chunk size and filters */
    SS_NODE_FOREIGN, /* a stored dataset in another layout, read through HDF5 */
    SS_NODE_OPAQUE   /* an object with the name of one of our datasets, which we cannot read */
} ss_node_kind;

typedef struct ss_node {
    char *name;
    ss_node_kind kind;
    hid_t stored; /* the object in the opened file, or 0 */
    char *path;   /* of a stored object */
    ss_hdf5_object object;
    bool has_additions; /* on it, or anywhere in it */
    bool is_referenced; /* by an addition; known only once it is removed and checked */
    bool has_changed;   /* its attributes differ from the stored ones */
    bool overwrites;    /* a new dataset whose values go into the one that it replaces */
    struct ss_node **members;
    size_t member_count, member_capacity;
    /* Sorted by key. Each is one allocation that includes its key and values. */
    ss_attribute **attributes;
    size_t attribute_count, attribute_capacity;

    ss_type type;
    size_t width, rows;
    ss_chunk **chunks; /* SS_NODE_NEW only */
    size_t chunk_count, chunk_capacity;
    bool sealed;
    struct ss_known_map *known_maps; /* the maps written to this category so far */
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
    pthread_mutex_t mutex; /* guards the fields below */
    ss_node *root;
    ss_node *removed; /* freed at the close, as another thread may be compressing their chunks */
    ss_cached_chunk chunks[SS_CACHED_CHUNKS];
    ss_cached_map maps[SS_CACHED_MAPS];
    uint64_t chunk_uses, maps_cached;

    /* These are used only during a transaction. */
    ss_study_lock lock;
    bool force;
    bool edits_copy;    /* the file has additions, or our data in another program's layout */
    struct stat opened; /* to notice a write by a program that ignores locks */
    struct ss_inheritance *inheritances;
    int threads, spool;
    _Atomic uint64_t spool_size;
    ss_chunk *waiting; /* the list of full chunks that are not yet compressed */
};

/* ---- tree.c. The caller holds the mutex, except for ss_node_find. ---- */

/** The node at CATEGORY/NAME, or NULL. Either part may be NULL. */
ss_node *ss_node_find(ss_study *study, const char *category, const char *name);
ss_node *ss_node_at(ss_node *from, const char *path);
/** As ss_node_at, but creates missing groups. Returns NULL if memory ran out. */
ss_node *ss_node_make(ss_node *from, const char *path);
ss_node *ss_node_add(ss_node *group, const char *name, size_t length);
void ss_node_remove(ss_study *study, ss_node *group, const char *path);
/** Call between ss_hdf5_enter and ss_hdf5_leave. */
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
/** Returns an HDF5 type that the caller closes. Call between ss_hdf5_enter and ss_hdf5_leave. */
hid_t ss_hdf5_type(ss_type type);

/* ---- attribute.c ---- */

bool ss_node_set(ss_node *node, ss_attribute attribute);
ss_attribute ss_node_get(const ss_node *node, const char *key);

/* ---- load.c, save.c ---- */

ss_status ss_study_load(ss_study *study, ss_error *err);
ss_status ss_study_save(ss_study *study, const char *path, ss_error *err);

/* ---- outdated.c ---- */

/** Fails if removing the datasets whose paths match `pattern` would harm an addition. */
ss_status ss_study_check_removals(ss_study *study, const char *pattern, ss_error *err);
/* Call these two between ss_hdf5_enter and ss_hdf5_leave. */
/** `copy` is a copy of the opened file. */
bool ss_study_delete_removed(ss_study *study, hid_t copy);
/** `copy` is the stored node's object in such a copy. */
bool ss_node_delete_own_attributes(const ss_node *node, hid_t copy);

/* ---- inherit.c ---- */

/** Copies the additions that ss_study_inherit asked for into the saved file at `path`. */
ss_status ss_study_save_inherited(ss_study *study, const char *path, ss_error *err);
void ss_inheritances_free(struct ss_inheritance *taken);

/* ---- read.c, write.c ---- */

/** Finds a dataset, and fails unless it can be read with the given width and type. */
ss_status ss_node_require(ss_study *study, const char *category, ss_dataset dataset,
                          const ss_node **node, ss_error *err);

/** Fails unless io/study/names.c lists the dataset or, if `key` is not NULL, the attribute. */
ss_status ss_study_check_listed(const ss_study *study, const char *category, const char *name,
                                const char *key, ss_error *err);

/** Sets the error message to "FILE: CATEGORY/NAME: cause". */
void ss_dataset_error(const ss_study *study, const char *category, const char *name, ss_error *err,
                      const char *format, ...) SS_PRINTF(5, 6);
#define ss_fail_dataset(...) (ss_dataset_error(__VA_ARGS__), (ss_status)SS_EINPUT)
/** Copies a chunk, still compressed, into a buffer of SS_ENCODED_CHUNK_BYTES. For an SS_NODE_NATIVE
 *  node, call between ss_hdf5_enter and ss_hdf5_leave. */
bool ss_chunk_fetch(const ss_study *study, const ss_node *node, size_t number, uint8_t *encoded,
                    size_t *size);
/** Marks every dataset as complete, and compresses the remaining chunks. */
ss_status ss_study_flush(ss_study *study, ss_error *err);

/* ---- layout.c ---- */

/** Checks that each category has the required datasets, with matching shapes. Reads no values. */
ss_status ss_study_check_layout(ss_study *study, ss_error *err);

#endif

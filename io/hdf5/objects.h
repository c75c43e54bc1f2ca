/* Links, attributes and objects, in one form for HDF5 1.10 to 2.x. Call these between
 * ss_hdf5_enter and ss_hdf5_leave. */
#ifndef SS_IO_HDF5_OBJECTS_H
#define SS_IO_HDF5_OBJECTS_H

#include "io/hdf5/guard.h"

typedef struct ss_hdf5_object {
    H5O_type_t type;  /* H5O_TYPE_UNKNOWN if it cannot be read */
    uint64_t address; /* identifies it within its file */
    unsigned link_count;
} ss_hdf5_object;

/** Describes the object at `path`, which is "." for `from` itself. */
ss_hdf5_object ss_hdf5_describe(hid_t from, const char *path);

/** The type of the object at `path`, or H5O_TYPE_NTYPES if hard links alone do not lead to one. */
H5O_type_t ss_hdf5_type_at(hid_t from, const char *path);

/* These two go in the order of creation if the file has kept it, and otherwise by name. They
 * return a negative number if HDF5 fails, or else the first result of `visit` that is not 0. */
herr_t ss_hdf5_each_link(hid_t group, H5L_iterate_t visit, void *context);
herr_t ss_hdf5_each_attribute(hid_t object, H5A_operator2_t visit, void *context);

/** Reads a chunk as it is stored, into a buffer of *size bytes, and sets *size to its length.
 *  Fails if it does not fit, or if a filter was skipped when it was written. */
bool ss_hdf5_read_chunk(hid_t dataset, const hsize_t *offset, void *encoded, size_t *size);

#endif

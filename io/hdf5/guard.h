/* Calling HDF5 safely: one thread at a time, silently, and with failures turned into messages. */
#ifndef SS_IO_HDF5_GUARD_H
#define SS_IO_HDF5_GUARD_H

#include "core/base/error.h"

#include <hdf5.h>

enum { SS_HDF5_PATH_BYTES = 1024 };

/* Make all HDF5 calls between these two, which do not nest. They hold a lock, because not every
 * build of HDF5 is thread-safe, and turn off its error printing and plug-in loading. Leaving
 * restores the caller's settings and error stack. */
void ss_hdf5_enter(void);
void ss_hdf5_leave(void);

/** Closes an object of any kind. Accepts the id of a call that failed. */
void ss_hdf5_close(hid_t id);

/** Describes the first failure since ss_hdf5_enter, in plain words if the cause is a known one. */
const char *ss_hdf5_cause(void);

/* These four return a negative id on failure. They work on file systems that have no locks. */

/** Opens a file for reading. */
hid_t ss_hdf5_open(const char *path);
/** Likewise, but sees the file as it is now even if this process opened it before it changed. */
hid_t ss_hdf5_open_afresh(const char *path);
/** Creates a file, or opens one for writing, without a lock: no other program may know its name. */
hid_t ss_hdf5_create(const char *path, hid_t creation);
hid_t ss_hdf5_edit(const char *path);

/** Closes a file from the last two. Returns false if it was not written in full. */
bool ss_hdf5_finish(hid_t file);

/** The descriptor of a file from ss_hdf5_open or ss_hdf5_open_afresh, or -1. */
int ss_hdf5_descriptor(hid_t file);

/** Whether a stored type's members and bit fields fit in its size. HDF5 1.10 does not check this,
 *  and reads and writes out of bounds when it converts such values. */
bool ss_hdf5_type_is_valid(hid_t type);

/** Returns why the dataset is unsafe to read, or NULL: it needs another file or a filter plug-in,
 *  its type is invalid, or its chunks are too large. Call this first, because even asking for the
 *  shape of a virtual dataset opens the files that it names. */
const char *ss_hdf5_dataset_problem(hid_t dataset);

/** Whether the file is large enough to hold this many rows at the best possible compression. */
bool ss_hdf5_could_hold(hid_t file, uint64_t rows, size_t row_bytes);

#endif

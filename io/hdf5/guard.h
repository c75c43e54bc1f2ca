/* Calling HDF5 safely: one thread at a time, silently, and with failures turned into messages. */
#ifndef SS_IO_HDF5_GUARD_H
#define SS_IO_HDF5_GUARD_H

#include "core/base/error.h"

#include <hdf5.h>

/* All HDF5 calls go between these two, which do not nest. Not every build of HDF5 is thread-safe,
 * and it prints its errors unless told otherwise. It loads no plug-ins meanwhile. The caller's own
 * settings are put back. */
void ss_hdf5_enter(void);
void ss_hdf5_leave(void);

/** Closes an object of any kind. Accepts the id of a call that failed. */
void ss_hdf5_close(hid_t id);

/** Why the first call since ss_hdf5_enter failed, in a user's words where they are known. */
const char *ss_hdf5_cause(void);

/** For reading. Negative if it fails. */
hid_t ss_hdf5_open(const char *path);

/** Whether a stored type's members and bits lie inside it. HDF5 1.10 converts values without
 *  asking, and then reads and writes past their ends. */
bool ss_hdf5_type_is_sound(hid_t type);

/** Why the dataset must not be read, or NULL: it needs another file or a filter plug-in, its type
 *  is not sound, or its chunks are huge. Ask first: even the shape of a virtual dataset opens the
 *  files that it names. */
const char *ss_hdf5_objection(hid_t dataset);

/** Whether the file is large enough for so many rows, however well they are compressed. */
bool ss_hdf5_could_hold(hid_t file, uint64_t rows, size_t row_bytes);

#endif

/* Calling HDF5 safely: one thread at a time, silently, and with failures turned into messages. */
#ifndef SS_IO_HDF5_GUARD_H
#define SS_IO_HDF5_GUARD_H

#include "core/error.h"

#include <hdf5.h>

/* All HDF5 calls go between these two, which do not nest. Not every build of HDF5 is thread-safe,
 * and it prints its errors unless told otherwise. The caller's own error handler is put back. */
void ss_hdf5_enter(void);
void ss_hdf5_leave(void);

/** Closes an object of any kind. Accepts the id of a call that failed. */
void ss_hdf5_close(hid_t id);

/** Why the first call since ss_hdf5_enter failed, in a user's words where they are known. */
const char *ss_hdf5_cause(void);

/** Whether reading the dataset touches no other file and loads no filter plug-in. */
bool ss_hdf5_is_self_contained(hid_t creation_properties);

#endif

/* Reads variable-length text attributes from an untrusted file. Their bytes are in HDF5's "global
 * heap", which has no checksum. HDF5 1.10 does not check the sizes there, so one wrong byte can
 * crash or hang it. This code asks HDF5 only for the address of each text, and reads the heap
 * itself. Call between ss_hdf5_enter and ss_hdf5_leave. */
#ifndef SS_IO_HDF5_TEXT_H
#define SS_IO_HDF5_TEXT_H

#include "io/hdf5/guard.h"

enum { SS_MAX_HDF5_TEXT_BYTES = 16 << 20 }; /* for one attribute; far longer than any spec */

/** Sets `count` texts, which must start as NULL. The caller frees each, even after a failure.
 *  `file` must be open for reading, with 64-bit addresses and no user block. */
bool ss_hdf5_read_texts(hid_t file, hid_t attribute, size_t count, char **texts);

#endif

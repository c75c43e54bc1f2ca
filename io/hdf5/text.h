/* Reading variable-length text attributes of a file that cannot be trusted.
 *
 * Their bytes lie in a "global heap", which has no checksum. HDF5 1.10 believes the sizes that it
 * finds there, so one wrong byte can crash or hang it. Here HDF5 only tells where each text is, and
 * the heap is read with every size checked. Call between ss_hdf5_enter and ss_hdf5_leave. */
#ifndef SS_IO_HDF5_TEXT_H
#define SS_IO_HDF5_TEXT_H

#include "io/hdf5/guard.h"

/** Sets texts[0] to texts[count - 1], of which the caller frees each, even after a failure; they
 *  must begin as NULL. `file` has the sec2 driver, 64-bit addresses and no user block. */
bool ss_hdf5_read_texts(hid_t file, hid_t attribute, size_t count, char **texts);

#endif

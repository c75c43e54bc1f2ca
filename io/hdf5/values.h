/* The values of an attribute or dataset of any type, and the references among them. Call these
 * between ss_hdf5_enter and ss_hdf5_leave. */
#ifndef SS_IO_HDF5_VALUES_H
#define SS_IO_HDF5_VALUES_H

#include "io/hdf5/objects.h"

#define SS_MAX_HDF5_VALUE_BYTES                                                                    \
    ((size_t)1 << 30) /* of one attribute or dataset that is read whole */

typedef struct ss_hdf5_values {
    hid_t type, space;
    size_t count, item_bytes;
    uint8_t *items;
} ss_hdf5_values;

/** Reads an attribute or dataset whole, in its stored type. Returns NULL, or why it cannot. Free
 *  the values in either case. */
const char *ss_hdf5_values_read(hid_t id, ss_hdf5_values *values);
void ss_hdf5_values_free(ss_hdf5_values *values);

/** Whether both have the same type, shape and values. Their references must point into `file`. */
bool ss_hdf5_values_equal(const ss_hdf5_values *a, const ss_hdf5_values *b, hid_t file);

/** Whether the type of an attribute or dataset has a reference anywhere in it. */
bool ss_hdf5_holds_references(hid_t id);

/** `target` is the address of the object that `reference` names. The visitor may change it. */
typedef bool ss_hdf5_reference_visitor(void *context, H5R_type_t kind, void *reference,
                                       uint64_t target);

/** Visits the references that name an object of `file`, and makes the others null. Returns false if
 *  a visit does, or if a reference is of the kind that HDF5 1.12 introduced. */
bool ss_hdf5_each_reference(ss_hdf5_values *values, hid_t file, ss_hdf5_reference_visitor *visit,
                            void *context);

#endif

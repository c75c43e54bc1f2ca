#include "io/hdf5/objects.h"

#include <stdio.h>
#include <string.h>

ss_hdf5_object ss_hdf5_describe(hid_t from, const char *path)
{
    ss_hdf5_object object = {.type = H5O_TYPE_UNKNOWN};
#if H5_VERSION_GE(1, 12, 0)
    H5O_info2_t info;
    if (H5Oget_info_by_name3(from, path, &info, H5O_INFO_BASIC, H5P_DEFAULT) < 0)
        return object;
    memcpy(&object.address, &info.token, sizeof object.address);
#else
    H5O_info_t info;
    if (H5Oget_info_by_name2(from, path, &info, H5O_INFO_BASIC, H5P_DEFAULT) < 0)
        return object;
    object.address = info.addr;
#endif
    object.type = info.type;
    object.link_count = info.rc;
    return object;
}

H5O_type_t ss_hdf5_type_at(hid_t from, const char *path)
{
    char start[SS_HDF5_PATH_BYTES];
    for (size_t length = 0;; length++) {
        length += strcspn(path + length, "/");
        snprintf(start, sizeof start, "%.*s", (int)length, path);
        H5L_info_t link;
        htri_t exists = H5Lexists(from, start, H5P_DEFAULT);
        if (exists < 0 || (exists && H5Lget_info(from, start, &link, H5P_DEFAULT) < 0))
            return H5O_TYPE_UNKNOWN;
        if (!exists || link.type != H5L_TYPE_HARD)
            return H5O_TYPE_NTYPES;
        H5O_type_t type = ss_hdf5_describe(from, start).type;
        if (!path[length] || type == H5O_TYPE_UNKNOWN)
            return type;
        if (type != H5O_TYPE_GROUP)
            return H5O_TYPE_NTYPES;
    }
}

static H5_index_t index_for(unsigned order)
{
    return order & H5P_CRT_ORDER_TRACKED ? H5_INDEX_CRT_ORDER : H5_INDEX_NAME;
}

herr_t ss_hdf5_each_link(hid_t group, H5L_iterate_t visit, void *context)
{
    hid_t properties = H5Gget_create_plist(group);
    unsigned order = 0;
    H5Pget_link_creation_order(properties, &order);
    ss_hdf5_close(properties);
    return H5Literate(group, index_for(order), H5_ITER_INC, NULL, visit, context);
}

herr_t ss_hdf5_each_attribute(hid_t object, H5A_operator2_t visit, void *context)
{
    H5I_type_t kind = H5Iget_type(object);
    hid_t properties = kind == H5I_GROUP     ? H5Gget_create_plist(object)
                       : kind == H5I_DATASET ? H5Dget_create_plist(object)
                                             : H5I_INVALID_HID;
    unsigned order = 0;
    if (properties >= 0)
        H5Pget_attr_creation_order(properties, &order);
    ss_hdf5_close(properties);
    return H5Aiterate2(object, index_for(order), H5_ITER_INC, NULL, visit, context);
}

bool ss_hdf5_read_chunk(hid_t dataset, const hsize_t *offset, void *encoded, size_t *size)
{
    hsize_t stored = 0;
    if (H5Dget_chunk_storage_size(dataset, offset, &stored) < 0 || stored == 0 || stored > *size)
        return false;
    *size = stored;
    uint32_t skipped_filters = 0;
#if H5_VERSION_GE(2, 0, 0)
    herr_t read = H5Dread_chunk2(dataset, H5P_DEFAULT, offset, &skipped_filters, encoded, size);
#else
    herr_t read = H5Dread_chunk(dataset, H5P_DEFAULT, offset, &skipped_filters, encoded);
#endif
    return read >= 0 && skipped_filters == 0;
}

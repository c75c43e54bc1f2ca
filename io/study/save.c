/* Writes the tree to an HDF5 file, in a fixed order and without timestamps. */
#include "io/study/tree.h"

#include <stdlib.h>
#include <string.h>

typedef struct saver {
    ss_study *study;
    hid_t text_type, link_properties, group_properties, copy_properties;
    uint8_t encoded[SS_ENCODED_CHUNK_BYTES];
} saver;

static bool write_attribute(hid_t owner, const char *key, hid_t type, hid_t space,
                            const void *values)
{
    hid_t id = H5Acreate2(owner, key, type, space, H5P_DEFAULT, H5P_DEFAULT);
    bool written = id >= 0 && H5Awrite(id, type, values) >= 0;
    ss_hdf5_close(id);
    return written;
}

/* Copies an attribute whose values are not in the tree, such as a matrix that a user added. */
static bool copy_attribute(hid_t from, hid_t to, const char *key)
{
    hid_t id = H5Aopen(from, key, H5P_DEFAULT), type = H5Aget_type(id), space = H5Aget_space(id);
    hssize_t count = H5Sget_simple_extent_npoints(space);
    void *values = count < 0 ? NULL : calloc((size_t)count + 1, H5Tget_size(type));
    bool read = values && H5Aread(id, type, values) >= 0;
    bool copied = read && write_attribute(to, key, type, space, values);
    if (read)
        H5Dvlen_reclaim(type, space, H5P_DEFAULT, values);
    free(values);
    ss_hdf5_close(space);
    ss_hdf5_close(type);
    ss_hdf5_close(id);
    return copied;
}

static bool save_attribute(const saver *s, const ss_node *node, hid_t owner, const ss_attribute *a)
{
    if (!a->texts && !a->integers && !a->reals)
        return node->stored <= 0 || copy_attribute(node->stored, owner, a->key);
    hsize_t count = a->count;
    hid_t space = a->is_list ? H5Screate_simple(1, &count, NULL) : H5Screate(H5S_SCALAR);
    bool saved = a->texts ? write_attribute(owner, a->key, s->text_type, space, a->texts)
                 : a->integers
                     ? write_attribute(owner, a->key, H5T_NATIVE_INT64, space, a->integers)
                     : write_attribute(owner, a->key, H5T_NATIVE_DOUBLE, space, a->reals);
    ss_hdf5_close(space);
    return saved;
}

static hid_t create_dataset(const saver *s, const ss_node *node, hid_t group)
{
    int rank = node->width ? 2 : 1;
    hsize_t shape[] = {node->rows, node->width}, chunk[] = {ss_node_chunk_rows(node), node->width};
    hid_t type = ss_hdf5_type(node->type), space = H5Screate_simple(rank, shape, NULL);
    hid_t properties = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_obj_track_times(properties, false);
    if (node->rows > 0) {
        H5Pset_chunk(properties, rank, chunk);
        H5Pset_shuffle(properties);
        H5Pset_deflate(properties, SS_DEFLATE_LEVEL);
        H5Pset_fletcher32(properties);
    }
    hid_t id =
        H5Dcreate2(group, node->name, type, space, s->link_properties, properties, H5P_DEFAULT);
    ss_hdf5_close(properties);
    ss_hdf5_close(space);
    ss_hdf5_close(type);
    return id;
}

static bool save_chunks(saver *s, const ss_node *node, hid_t dataset)
{
    size_t chunk_rows = ss_node_chunk_rows(node);
    for (size_t number = 0; number * chunk_rows < node->rows; number++) {
        hsize_t offset[] = {number * chunk_rows, 0};
        size_t size = 0;
        if (!ss_chunk_fetch(s->study, node, number, s->encoded, &size) ||
            H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, offset, size, s->encoded) < 0)
            return false;
    }
    return true;
}

static hid_t create_object(const saver *s, const ss_node *node, hid_t group)
{
    if (node->kind == SS_NODE_GROUP)
        return H5Gcreate2(group, node->name, s->link_properties, s->group_properties, H5P_DEFAULT);
    if (node->kind == SS_NODE_NEW || node->kind == SS_NODE_NATIVE)
        return create_dataset(s, node, group);
    if (H5Ocopy(node->stored, ".", group, node->name, s->copy_properties, s->link_properties) < 0)
        return H5I_INVALID_HID;
    return H5Oopen(group, node->name, H5P_DEFAULT);
}

static int by_name(const void *a, const void *b)
{
    return strcmp((*(ss_node *const *)a)->name, (*(ss_node *const *)b)->name);
}

static bool save_content(saver *s, ss_node *node, hid_t id)
{
    for (size_t i = 0; i < node->attribute_count; i++)
        if (!save_attribute(s, node, id, node->attributes[i]))
            return false;
    if (node->kind == SS_NODE_NEW || node->kind == SS_NODE_NATIVE)
        return save_chunks(s, node, id);
    /* Categories and algorithms keep their order. All other members are sorted by name. */
    if (node->member_count > 1 && node != s->study->root && strcmp(node->name, "results") != 0)
        qsort(node->members, node->member_count, sizeof(ss_node *), by_name);
    for (size_t i = 0; i < node->member_count; i++) {
        hid_t member = create_object(s, node->members[i], id);
        bool saved = member >= 0 && save_content(s, node->members[i], member);
        if (member < 0 || H5Oclose(member) < 0 || !saved)
            return false;
    }
    return true;
}

static hid_t ordered_group_properties(hid_t class)
{
    hid_t properties = H5Pcreate(class);
    H5Pset_obj_track_times(properties, false);
    H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED);
    return properties;
}

static bool save_file(saver *s, const char *path)
{
    hid_t creation = ordered_group_properties(H5P_FILE_CREATE), access = H5Pcreate(H5P_FILE_ACCESS);
    /* The 1.8 format checksums its headers, and every reader in use knows it. */
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    hid_t file = H5Fcreate(path, H5F_ACC_TRUNC, creation, access);
    ss_hdf5_close(access);
    ss_hdf5_close(creation);
    if (file < 0)
        return false;
    bool saved = save_content(s, s->study->root, file);
    return H5Fclose(file) >= 0 && saved; /* a full disk may be reported only here */
}

ss_status ss_study_save(ss_study *study, const char *path, ss_error *err)
{
    saver *s = malloc(sizeof *s);
    if (!s)
        return ss_fail_memory(err);
    ss_hdf5_enter();
    s->study = study;
    s->text_type = H5Tcopy(H5T_C_S1);
    H5Tset_size(s->text_type, H5T_VARIABLE);
    H5Tset_cset(s->text_type, H5T_CSET_UTF8);
    s->link_properties = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_char_encoding(s->link_properties, H5T_CSET_UTF8);
    s->group_properties = ordered_group_properties(H5P_GROUP_CREATE);
    s->copy_properties = H5Pcreate(H5P_OBJECT_COPY);
    H5Pset_copy_object(s->copy_properties, H5O_COPY_WITHOUT_ATTR_FLAG);

    ss_status status = SS_OK;
    if (!save_file(s, path))
        status = ss_fail(err, SS_EIO, "cannot write %s: %s", study->path, ss_hdf5_cause());

    ss_hdf5_close(s->copy_properties);
    ss_hdf5_close(s->group_properties);
    ss_hdf5_close(s->link_properties);
    ss_hdf5_close(s->text_type);
    ss_hdf5_leave();
    free(s);
    return status;
}

/* Writes the tree to an HDF5 file, in a fixed order and without timestamps: either all of it to
 * a new file, or its changes to a copy of the opened one. */
#include "io/study/tree.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct saver {
    ss_study *study;
    hid_t text_type, link_properties, group_properties;
    const char *taken; /* the name of something that we must write, if an addition has it */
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

static bool save_attribute(const saver *s, hid_t owner, const ss_attribute *a)
{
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

static hid_t open_or_create(saver *s, const ss_node *node, hid_t group)
{
    bool is_group = node->kind == SS_NODE_GROUP;
    if (!s->study->edits_copy || H5Lexists(group, node->name, H5P_DEFAULT) == 0)
        return is_group ? H5Gcreate2(group, node->name, s->link_properties, s->group_properties,
                                     H5P_DEFAULT)
                        : create_dataset(s, node, group);
    if (is_group ? ss_hdf5_type_at(group, node->name) == H5O_TYPE_GROUP
                 : node->stored > 0 || node->overwrites)
        return H5Oopen(group, node->name, H5P_DEFAULT);
    s->taken = node->name;
    return H5I_INVALID_HID;
}

static bool save_attributes(saver *s, const ss_node *node, hid_t id)
{
    if (s->study->edits_copy && !node->has_changed)
        return true;
    if (s->study->edits_copy && node->stored > 0 && !ss_node_delete_own_attributes(node, id))
        return false;
    for (size_t i = 0; i < node->attribute_count; i++) {
        if (s->study->edits_copy && H5Aexists(id, node->attributes[i]->key) > 0)
            s->taken = node->attributes[i]->key;
        if (s->taken || !save_attribute(s, id, node->attributes[i]))
            return false;
    }
    return true;
}

static int by_name(const void *a, const void *b)
{
    return strcmp((*(ss_node *const *)a)->name, (*(ss_node *const *)b)->name);
}

static bool save_content(saver *s, ss_node *node, hid_t id)
{
    if (!save_attributes(s, node, id))
        return false;
    if (node->kind == SS_NODE_NEW || (node->kind == SS_NODE_NATIVE && !s->study->edits_copy))
        return save_chunks(s, node, id);
    /* Categories and algorithms keep their order. All other members are sorted by name. */
    if (node->member_count > 1 && node != s->study->root && strcmp(node->name, "results") != 0)
        qsort(node->members, node->member_count, sizeof(ss_node *), by_name);
    for (size_t i = 0; i < node->member_count; i++) {
        hid_t member = open_or_create(s, node->members[i], id);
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
    ss_study *study = s->study;
    hid_t creation = ordered_group_properties(H5P_FILE_CREATE);
    hid_t file = study->edits_copy ? ss_hdf5_edit(path) : ss_hdf5_create(path, creation);
    ss_hdf5_close(creation);
    bool saved = file >= 0 && (!study->edits_copy || ss_study_delete_removed(study, file)) &&
                 save_content(s, study->root, file);
    return ss_hdf5_finish(file) && saved;
}

static ss_status copy_opened_file(saver *s, const char *path, ss_error *err)
{
    ss_hdf5_enter();
    int from = ss_hdf5_descriptor(s->study->file);
    ss_hdf5_leave();
    int to = open(path, O_WRONLY | O_CLOEXEC);
    ssize_t size = -1;
    for (off_t at = 0; to >= 0 && (size = pread(from, s->encoded, SS_CHUNK_BYTES, at)) > 0 &&
                       ss_write_at(to, s->encoded, (size_t)size, (uint64_t)at);)
        at += size;
    int cause = size != 0 ? errno : 0;
    if (to >= 0 && close(to) != 0 && !cause)
        cause = errno;
    return cause ? ss_fail(err, SS_EIO, "cannot write %s: %s", s->study->path, strerror(cause))
                 : SS_OK;
}

static ss_status save(saver *s, const char *path, ss_error *err)
{
    const ss_study *study = s->study;
    if (study->edits_copy)
        SS_TRY(copy_opened_file(s, path, err));
    ss_hdf5_enter();
    s->text_type = H5Tcopy(H5T_C_S1);
    H5Tset_size(s->text_type, H5T_VARIABLE);
    H5Tset_cset(s->text_type, H5T_CSET_UTF8);
    s->link_properties = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_char_encoding(s->link_properties, H5T_CSET_UTF8);
    s->group_properties = ordered_group_properties(H5P_GROUP_CREATE);

    ss_status status = SS_OK;
    if (!save_file(s, path))
        status = s->taken
                     ? ss_fail(err, SS_EINPUT,
                               "%s: this stage must write '%s' where you have data of that "
                               "name; rename yours. The study is unchanged",
                               study->path, s->taken)
                     : ss_fail(err, SS_EIO, "cannot write %s: %s", study->path, ss_hdf5_cause());

    ss_hdf5_close(s->group_properties);
    ss_hdf5_close(s->link_properties);
    ss_hdf5_close(s->text_type);
    ss_hdf5_leave();
    return status;
}

ss_status ss_study_save(ss_study *study, const char *path, ss_error *err)
{
    saver *s = calloc(1, sizeof *s);
    if (!s)
        return ss_fail_memory(err);
    s->study = study;
    ss_status status = save(s, path, err);
    free(s);
    return status;
}

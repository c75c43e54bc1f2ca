#include "io/study/tree.h"

#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

/* Returns the index of the named member, or the member count if there is none. */
static size_t member_index(const ss_node *group, const char *name, size_t length)
{
    size_t place = 0;
    while (place < group->member_count &&
           (strncmp(group->members[place]->name, name, length) != 0 ||
            group->members[place]->name[length] != '\0'))
        place++;
    return place;
}

ss_node *ss_node_add(ss_node *group, const char *name, size_t length)
{
    if (!SS_RESERVE(group->members, group->member_capacity, group->member_count + 1))
        return NULL;
    ss_node *node = calloc(1, sizeof *node);
    if (!node || !(node->name = strndup(name, length))) {
        free(node);
        return NULL;
    }
    group->members[group->member_count++] = node;
    return node;
}

static ss_node *descend(ss_node *node, const char *path, bool make)
{
    while (node && path && *path) {
        size_t length = strcspn(path, "/"), place = member_index(node, path, length);
        if (place < node->member_count)
            node = node->members[place];
        else
            node = make && node->kind == SS_NODE_GROUP ? ss_node_add(node, path, length) : NULL;
        path += length + (path[length] == '/');
    }
    return node;
}

ss_node *ss_node_at(ss_node *from, const char *path)
{
    return descend(from, path, false);
}

ss_node *ss_node_make(ss_node *from, const char *path)
{
    return descend(from, path, true);
}

ss_node *ss_node_find(ss_study *study, const char *category, const char *name)
{
    pthread_mutex_lock(&study->mutex);
    ss_node *node = ss_node_at(ss_node_at(study->root, category), name);
    pthread_mutex_unlock(&study->mutex);
    return node;
}

void ss_node_remove(ss_study *study, ss_node *group, const char *path)
{
    size_t length = strcspn(path, "/"), place = member_index(group, path, length);
    if (place == group->member_count)
        return;
    ss_node *node = group->members[place];
    if (path[length] == '/') {
        ss_node_remove(study, node, path + length + 1);
        return;
    }
    group->member_count--;
    for (size_t i = place; i < group->member_count; i++)
        group->members[i] = group->members[i + 1];
    node->next_removed = study->removed;
    study->removed = node;
}

void ss_node_free(ss_node *node)
{
    if (!node)
        return;
    for (size_t i = 0; i < node->member_count; i++)
        ss_node_free(node->members[i]);
    for (size_t i = 0; i < node->attribute_count; i++)
        free(node->attributes[i]);
    for (size_t i = 0; i < node->chunk_count; i++) {
        free(node->chunks[i]->values);
        free(node->chunks[i]);
    }
    ss_hdf5_close(node->stored);
    ss_node_free(node->next_removed);
    free(node->members);
    free(node->attributes);
    free(node->chunks);
    free(node->known_maps);
    free(node->path);
    free(node->name);
    free(node);
}

size_t ss_type_bytes(ss_type type)
{
    static const size_t bytes[] = {[SS_REAL] = sizeof(double),
                                   [SS_INT64] = sizeof(int64_t),
                                   [SS_INT32] = sizeof(int32_t),
                                   [SS_BYTE] = 1,
                                   [SS_TEXT] = SS_TEXT_BYTES};
    return bytes[type];
}

size_t ss_node_row_bytes(const ss_node *node)
{
    return ss_type_bytes(node->type) * (node->width ? node->width : 1);
}

size_t ss_node_chunk_rows(const ss_node *node)
{
    size_t most = SS_CHUNK_BYTES / ss_node_row_bytes(node);
    return node->rows > 0 && node->rows < most ? node->rows : most;
}

hid_t ss_hdf5_type(ss_type type)
{
    if (type == SS_TEXT) {
        hid_t text = H5Tcopy(H5T_C_S1);
        H5Tset_size(text, SS_TEXT_BYTES);
        H5Tset_strpad(text, H5T_STR_NULLPAD);
        H5Tset_cset(text, H5T_CSET_UTF8);
        return text;
    }
    const hid_t numbers[] = {[SS_REAL] = H5T_NATIVE_DOUBLE,
                             [SS_INT64] = H5T_NATIVE_INT64,
                             [SS_INT32] = H5T_NATIVE_INT32,
                             [SS_BYTE] = H5T_NATIVE_UINT8};
    return H5Tcopy(numbers[type]);
}

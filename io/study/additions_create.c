#include "core/base/array.h"
#include "io/hdf5/values.h"
#include "io/study/additions.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DEPTH = 64 };

/* The state of copying one group or dataset. */
typedef struct place {
    ss_addition_copy *copy;
    const char *path;
    ss_node *own;                /* NULL in an addition */
    const ss_inheritance *taken; /* of the category that it is in, or NULL */
    int depth;
    ss_status status;
} place;

static ss_status refuse(const place *at, const char *cause)
{
    return ss_addition_refuse(at->copy, at->path, cause);
}

static ss_status share(ss_addition_copy *copy, const char *path, ss_shared_object object)
{
    if (!SS_RESERVE(copy->objects, copy->object_capacity, copy->object_count + 1) ||
        !(object.path = strdup(path)))
        return ss_fail_memory(copy->err);
    copy->objects[copy->object_count++] = object;
    return SS_OK;
}

static const ss_inheritance *inheritance_of(const ss_addition_copy *copy, const char *category)
{
    const ss_inheritance *taken = copy->to->inheritances;
    while (taken &&
           (strcmp(taken->source, copy->from->path) != 0 || strcmp(taken->category, category) != 0))
        taken = taken->next;
    return taken;
}

/* Our own objects come first, because a link or reference of the user's may name any of them. */
static ss_status share_own(ss_addition_copy *copy, const ss_node *node)
{
    if (ss_node_at(copy->to->root, node->path))
        SS_TRY(share(copy, node->path, (ss_shared_object){node->object.address, .own = node}));
    for (size_t i = 0; i < node->member_count; i++)
        SS_TRY(share_own(copy, node->members[i]));
    return SS_OK;
}

static const ss_row_choice *choice_for(const place *at, hid_t dataset, hid_t properties)
{
    if (!at->taken || H5Pget_layout(properties) == H5D_VIRTUAL)
        return NULL;
    hsize_t shape[H5S_MAX_RANK] = {0};
    hid_t space = H5Dget_space(dataset);
    H5Sget_simple_extent_dims(space, shape, NULL);
    ss_hdf5_close(space);
    const ss_row_choice *choices[] = {&at->taken->scenarios, &at->taken->agents};
    for (size_t i = 0; i < SS_COUNT(choices); i++)
        if (shape[0] > 0 && shape[0] == choices[i]->source_count)
            return choices[i]->count == shape[0] && choices[i]->new_count == shape[0] ? NULL
                                                                                      : choices[i];
    return NULL;
}

/* The dataset's shape in the new study. A chunk may not exceed the shape's limit. */
static hid_t new_space(hid_t dataset, hid_t properties, const ss_row_choice *choice)
{
    hid_t space = H5Dget_space(dataset);
    if (!choice)
        return space;
    hsize_t shape[H5S_MAX_RANK], limits[H5S_MAX_RANK];
    int rank = H5Sget_simple_extent_dims(space, shape, limits);
    shape[0] = choice->new_count;
    if (H5Pget_layout(properties) != H5D_CHUNKED || limits[0] < shape[0])
        limits[0] = shape[0];
    H5Sset_extent_simple(space, rank, shape, limits);
    return space;
}

/* Creates an empty dataset, or checks that the one from an earlier source is of the same kind. */
static const char *create_like(const place *at, hid_t dataset, hid_t properties, hid_t link,
                               const ss_shared_object *object)
{
    hid_t stored = H5Dget_type(dataset), type = H5Tcopy(stored);
    hid_t space = new_space(dataset, properties, object->choice);
    H5Pset_obj_track_times(properties, false);
    hid_t id = object->existed ? H5Dopen2(at->copy->file, at->path, H5P_DEFAULT)
                               : H5Dcreate2(at->copy->file, at->path, type, space, link, properties,
                                            H5P_DEFAULT);
    hid_t made_type = H5Dget_type(id), made_space = H5Dget_space(id);
    hsize_t shapes[2][H5S_MAX_RANK] = {{0}};
    bool is_alike = H5Sget_simple_extent_dims(space, shapes[0], NULL) ==
                        H5Sget_simple_extent_dims(made_space, shapes[1], NULL) &&
                    memcmp(shapes[0], shapes[1], sizeof shapes[0]) == 0 &&
                    (!object->existed || H5Tequal(stored, made_type) > 0);
    const hid_t ids[] = {made_space, made_type, id, space, type, stored};
    for (size_t i = 0; i < SS_COUNT(ids); i++)
        ss_hdf5_close(ids[i]);
    return id < 0     ? ss_hdf5_cause()
           : is_alike ? NULL
                      : "its type or shape differs from that in an earlier shard";
}

/* HDF5 copies the stored bytes, so it needs none of a dataset's filters. */
static const char *copy_whole(const place *at, hid_t id, hid_t link)
{
    hid_t how = H5Pcreate(H5P_OBJECT_COPY);
    H5Pset_copy_object(how, H5O_COPY_WITHOUT_ATTR_FLAG);
    bool copied = H5Ocopy(id, ".", at->copy->file, at->path, how, link) >= 0;
    ss_hdf5_close(how);
    return copied ? NULL : ss_hdf5_cause();
}

static const char *create_dataset(const place *at, hid_t id, hid_t link, ss_shared_object *object)
{
    hid_t properties = H5Dget_create_plist(id);
    object->choice = choice_for(at, id, properties);
    const char *problem = NULL;
    H5D_space_status_t storage = H5D_SPACE_STATUS_ERROR;
    if (!object->choice && !object->existed && !ss_hdf5_holds_references(id)) {
        problem = copy_whole(at, id, link);
    } else if (!(problem = ss_hdf5_dataset_problem(id))) {
        problem = create_like(at, id, properties, link, object);
        H5Dget_space_status(id, &storage);
        object->needs_values =
            storage != H5D_SPACE_STATUS_NOT_ALLOCATED || (object->existed && !object->choice);
    }
    ss_hdf5_close(properties);
    return problem;
}

static const char *create_group(const place *at, hid_t id, hid_t link)
{
    hid_t stored = H5Gget_create_plist(id), properties = H5Pcreate(H5P_GROUP_CREATE);
    unsigned link_order = 0, attribute_order = 0;
    H5Pget_link_creation_order(stored, &link_order);
    H5Pget_attr_creation_order(stored, &attribute_order);
    H5Pset_link_creation_order(properties, link_order);
    H5Pset_attr_creation_order(properties, attribute_order);
    H5Pset_obj_track_times(properties, false);
    hid_t made = H5Gcreate2(at->copy->file, at->path, link, properties, H5P_DEFAULT);
    ss_hdf5_close(made);
    ss_hdf5_close(properties);
    ss_hdf5_close(stored);
    return made < 0 ? ss_hdf5_cause() : NULL;
}

static herr_t copy_link(hid_t group, const char *name, const H5L_info_t *info, void *context);

static ss_status copy_members(place *at, hid_t group)
{
    return ss_hdf5_each_link(group, copy_link, at) < 0 ? refuse(at, ss_hdf5_cause()) : at->status;
}

static ss_status copy_object(place *at, hid_t id, hid_t link, ss_hdf5_object source)
{
    H5O_type_t present = ss_hdf5_type_at(at->copy->file, at->path);
    ss_shared_object object = {source.address, .own = at->own, .existed = present == source.type};
    const char *problem = NULL;
    if (present != source.type && present != H5O_TYPE_NTYPES)
        problem = "its name is taken";
    else if (source.type == H5O_TYPE_DATASET && at->own)
        problem = "it is on a dataset that the new study would not have";
    else if (source.type == H5O_TYPE_DATASET)
        problem = create_dataset(at, id, link, &object);
    else if (!object.existed)
        problem =
            source.type == H5O_TYPE_GROUP ? create_group(at, id, link) : copy_whole(at, id, link);
    SS_TRY(problem ? refuse(at, problem) : share(at->copy, at->path, object));
    return source.type == H5O_TYPE_GROUP ? copy_members(at, id) : SS_OK;
}

static ss_status copy_hard_link(place *at, hid_t group, const char *name, hid_t link)
{
    const ss_addition_copy *copy = at->copy;
    if (at->own && ss_node_at(copy->to->root, at->path))
        return at->own->kind == SS_NODE_GROUP ? copy_members(at, at->own->stored) : SS_OK;
    ss_hdf5_object source = ss_hdf5_describe(group, name);
    for (size_t i = 0; source.link_count > 1 && i < copy->object_count; i++) {
        const char *first = *copy->objects[i].path ? copy->objects[i].path : "/";
        if (copy->objects[i].address != source.address)
            continue;
        bool is_linked =
            H5Lexists(copy->file, at->path, H5P_DEFAULT) > 0
                ? ss_hdf5_describe(copy->file, at->path).address ==
                      ss_hdf5_describe(copy->file, first).address
                : H5Lcreate_hard(copy->file, first, copy->file, at->path, link, H5P_DEFAULT) >= 0;
        return is_linked ? SS_OK : refuse(at, "its name is taken");
    }
    hid_t id = H5Oopen(group, name, H5P_DEFAULT);
    ss_status status = id < 0 ? refuse(at, ss_hdf5_cause()) : copy_object(at, id, link, source);
    ss_hdf5_close(id);
    return status;
}

/* A soft or external link holds a name, which is copied and not followed. */
static ss_status copy_named_link(const place *at, const H5L_info_t *info, hid_t link)
{
    hid_t file = at->copy->file;
    size_t size = info->u.val_size;
    char *value = calloc(2, size + 1);
    if (!value)
        return ss_fail_memory(at->copy->err);
    H5L_info_t earlier;
    bool copied = H5Lget_val(at->copy->from->file, at->path, value, size, H5P_DEFAULT) >= 0;
    bool existed = H5Lexists(file, at->path, H5P_DEFAULT) > 0;
    if (copied && existed)
        copied = H5Lget_info(file, at->path, &earlier, H5P_DEFAULT) >= 0 &&
                 earlier.type == info->type && earlier.u.val_size == size &&
                 H5Lget_val(file, at->path, value + size, size, H5P_DEFAULT) >= 0 &&
                 memcmp(value, value + size, size) == 0;
    else if (copied && info->type == H5L_TYPE_SOFT)
        copied = H5Lcreate_soft(value, file, at->path, link, H5P_DEFAULT) >= 0;
    else if (copied)
        copied = H5Lcreate_ud(file, at->path, info->type, value, size, link, H5P_DEFAULT) >= 0;
    free(value);
    return copied ? SS_OK : refuse(at, existed ? "its name is taken" : ss_hdf5_cause());
}

static herr_t copy_link(hid_t group, const char *name, const H5L_info_t *info, void *context)
{
    place *parent = context;
    char path[SS_HDF5_PATH_BYTES];
    int length =
        snprintf(path, sizeof path, "%s%s%s", parent->path, *parent->path ? "/" : "", name);
    place at = {parent->copy,      path, ss_node_at(parent->own, name), parent->taken,
                parent->depth + 1, SS_OK};
    if (at.own && parent->depth == 0 && !(at.taken = inheritance_of(at.copy, name)))
        return 0; /* a category that the new study leaves out */
    if (at.own && !at.own->has_additions)
        return 0;
    hid_t link = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_char_encoding(link, info->cset);
    if (length >= SS_HDF5_PATH_BYTES || at.depth > MOST_DEPTH)
        parent->status = refuse(parent, "it holds a path of over 1023 bytes or 64 levels");
    else if (info->type == H5L_TYPE_HARD)
        parent->status = copy_hard_link(&at, group, name, link);
    else
        parent->status = copy_named_link(&at, info, link);
    ss_hdf5_close(link);
    return parent->status != SS_OK;
}

ss_status ss_additions_create(ss_addition_copy *copy)
{
    place root = {.copy = copy, .path = "", .own = copy->from->root};
    SS_TRY(share_own(copy, root.own));
    return copy_members(&root, root.own->stored);
}

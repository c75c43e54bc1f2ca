/* Builds the tree from an HDF5 file, which is not trusted. Additions are noted, but not read. */
#include "io/hdf5/text.h"
#include "io/study/tree.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_OBJECTS = 50000, MOST_ATTRIBUTE_VALUES = 1 << 20 };

typedef struct loader {
    ss_study *study;
    hsize_t file_bytes;
    size_t objects;
    ss_error *err;
} loader;

/* The state of loading one group or dataset. */
typedef struct object_loader {
    loader *loader;
    ss_node *node;
    const char *path;
    ss_status status;
} object_loader;

#define fail_here(at, ...)                                                                         \
    ss_fail_dataset((at)->loader->study, NULL, (at)->path, (at)->loader->err, __VA_ARGS__)

static ss_status refuse(const object_loader *at, const char *cause)
{
    return fail_here(at, "%s", cause);
}

static ss_status set_attribute(const object_loader *at, ss_attribute attribute)
{
    return ss_node_set(at->node, attribute) ? SS_OK : ss_fail_memory(at->loader->err);
}

static ss_status load_numbers(const object_loader *at, hid_t id, bool whole, ss_attribute attribute)
{
    void *values = calloc(attribute.count, sizeof(int64_t));
    if (!values)
        return ss_fail_memory(at->loader->err);
    attribute.integers = whole ? values : NULL;
    attribute.reals = whole ? NULL : values;
    ss_status status = H5Aread(id, whole ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE, values) < 0
                           ? refuse(at, ss_hdf5_cause())
                           : set_attribute(at, attribute);
    free(values);
    return status;
}

static ss_status load_variable_texts(const object_loader *at, hid_t id, ss_attribute attribute)
{
    char **texts = calloc(attribute.count, sizeof *texts);
    if (!texts)
        return ss_fail_memory(at->loader->err);
    attribute.texts = (const char *const *)texts;
    ss_status status = ss_hdf5_read_texts(at->loader->study->file, id, attribute.count, texts)
                           ? set_attribute(at, attribute)
                           : fail_here(at, "the text of an attribute is damaged, or over %d MiB",
                                       SS_MAX_HDF5_TEXT_BYTES >> 20);
    for (size_t i = 0; i < attribute.count; i++)
        free(texts[i]);
    free(texts);
    return status;
}

/* R and MATLAB write texts of a fixed length. */
static ss_status load_fixed_texts(const object_loader *at, hid_t id, hid_t type,
                                  ss_attribute attribute)
{
    size_t stride = H5Tget_size(type) + 1;
    if (stride * attribute.count > at->loader->file_bytes)
        return refuse(at, "an attribute is larger than the file");
    const char **texts = calloc(attribute.count, sizeof *texts + stride);
    if (!texts)
        return ss_fail_memory(at->loader->err);
    char *bytes = (char *)(texts + attribute.count);
    for (size_t i = 0; i < attribute.count; i++)
        texts[i] = bytes + i * stride;
    attribute.texts = texts;
    hid_t ended = H5Tcopy(type);
    bool read = H5Tset_size(ended, stride) >= 0 && H5Tset_strpad(ended, H5T_STR_NULLTERM) >= 0 &&
                H5Aread(id, ended, bytes) >= 0;
    ss_hdf5_close(ended);
    ss_status status = read ? set_attribute(at, attribute) : refuse(at, ss_hdf5_cause());
    free(texts);
    return status;
}

static ss_status load_values(const object_loader *at, const char *key, hid_t id, hid_t type,
                             hid_t space)
{
    hssize_t count = H5Sget_simple_extent_npoints(space);
    if (count > MOST_ATTRIBUTE_VALUES)
        return fail_here(at, "an attribute has over the limit of %d values", MOST_ATTRIBUTE_VALUES);
    if (!ss_hdf5_type_is_valid(type))
        return refuse(at, "the type of an attribute is damaged");
    ss_attribute attribute = {key, (size_t)count,
                              .is_list = H5Sget_simple_extent_ndims(space) == 1};
    H5T_class_t class = H5Tget_class(type);
    if (H5Tis_variable_str(type) > 0)
        return load_variable_texts(at, id, attribute);
    at->loader->study->edits_copy |=
        H5Tequal(type, H5T_NATIVE_INT64) <= 0 && H5Tequal(type, H5T_NATIVE_DOUBLE) <= 0;
    return class == H5T_STRING ? load_fixed_texts(at, id, type, attribute)
                               : load_numbers(at, id, class == H5T_INTEGER, attribute);
}

static herr_t load_attribute(hid_t owner, const char *key, const H5A_info_t *info, void *context)
{
    (void)info;
    object_loader *at = context;
    if (!ss_is_own_attribute(owner, at->path, key)) {
        at->node->has_additions = true;
        return 0;
    }
    hid_t id = H5Aopen(owner, key, H5P_DEFAULT), type = H5Aget_type(id), space = H5Aget_space(id);
    at->status = load_values(at, key, id, type, space);
    ss_hdf5_close(space);
    ss_hdf5_close(type);
    ss_hdf5_close(id);
    return at->status != SS_OK;
}

/* Sets the node's type to the stored type, or else to one that can hold its values. */
static ss_node_kind match_type(ss_node *node, hid_t stored)
{
    for (ss_type type = SS_REAL; type <= SS_TEXT; type++) {
        hid_t ours = ss_hdf5_type(type);
        bool equal = H5Tequal(ours, stored) > 0;
        ss_hdf5_close(ours);
        node->type = type;
        if (equal)
            return SS_NODE_NATIVE;
    }
    H5T_class_t class = H5Tget_class(stored);
    node->type = class == H5T_FLOAT ? SS_REAL : class == H5T_STRING ? SS_TEXT : SS_INT64;
    bool readable =
        class == H5T_FLOAT || class == H5T_STRING || class == H5T_INTEGER || class == H5T_ENUM;
    return readable ? SS_NODE_FOREIGN : SS_NODE_OPAQUE;
}

static bool is_chunked_as_ours(const ss_node *node, hid_t properties)
{
    static const H5Z_filter_t ours[] = {H5Z_FILTER_SHUFFLE, H5Z_FILTER_DEFLATE,
                                        H5Z_FILTER_FLETCHER32};
    hsize_t chunk[2] = {0, 0};
    if (H5Pget_layout(properties) != H5D_CHUNKED || H5Pget_nfilters(properties) != 3 ||
        H5Pget_chunk(properties, 2, chunk) < 0)
        return false;
    for (unsigned i = 0; i < 3; i++)
        if (H5Pget_filter2(properties, i, NULL, NULL, NULL, 0, NULL, NULL) != ours[i])
            return false;
    return chunk[0] == ss_node_chunk_rows(node) && chunk[1] == node->width;
}

static ss_status classify(const object_loader *at, hid_t type, hid_t space, hid_t properties)
{
    ss_node *node = at->node;
    int rank = H5Sget_simple_extent_ndims(space);
    if (type < 0 || rank < 0 || properties < 0)
        return refuse(at, ss_hdf5_cause());
    hsize_t shape[H5S_MAX_RANK] = {0};
    H5Sget_simple_extent_dims(space, shape, NULL);
    node->kind = match_type(node, type);
    if (rank < 1 || rank > 2 || (rank == 2 && shape[1] == 0) ||
        shape[1] > SS_CHUNK_BYTES / ss_type_bytes(node->type))
        node->kind = SS_NODE_OPAQUE;
    if (node->kind == SS_NODE_OPAQUE)
        return SS_OK;
    node->rows = shape[0];
    node->width = shape[1];
    if (!ss_hdf5_could_hold(at->loader->study->file, node->rows, ss_node_row_bytes(node)))
        return refuse(at, "it claims more rows than the file can hold");
    if (node->kind == SS_NODE_NATIVE && node->rows > 0 && !is_chunked_as_ours(node, properties))
        node->kind = SS_NODE_FOREIGN;
    return SS_OK;
}

static ss_status load_dataset(const object_loader *at)
{
    hid_t id = at->node->stored;
    const char *problem = ss_hdf5_dataset_problem(id);
    if (problem)
        return refuse(at, problem);
    hid_t type = H5Dget_type(id), properties = H5Dget_create_plist(id), space = H5Dget_space(id);
    ss_status status = classify(at, type, space, properties);
    at->loader->study->edits_copy |= at->node->kind != SS_NODE_NATIVE;
    ss_hdf5_close(space);
    ss_hdf5_close(properties);
    ss_hdf5_close(type);
    return status;
}

static ss_status load_object(object_loader *at);

/* Whether a group is a second hard link to a category or an algorithm's results. */
static bool is_alias(const ss_node *parent, ss_hdf5_object object)
{
    for (size_t i = 0; object.link_count > 1 && i < parent->member_count; i++)
        if (parent->members[i]->object.address == object.address)
            return object.type == H5O_TYPE_GROUP;
    return false;
}

static ss_status load_member(object_loader *parent, const char *name, const H5L_info_t *link)
{
    char path[SS_HDF5_PATH_BYTES];
    snprintf(path, sizeof path, "%s%s%s", parent->path, *parent->path ? "/" : "", name);
    object_loader at = {.loader = parent->loader, .path = path};
    ss_node *group = parent->node;
    htri_t is_own = strlen(name) < SS_TEXT_BYTES && !strchr(name, '/')
                        ? ss_is_own_member(group->stored, name, path)
                        : false;
    if (is_own < 0)
        return refuse(&at, ss_hdf5_cause());
    if (is_own && link->type != H5L_TYPE_HARD)
        return refuse(&at, link->type == H5L_TYPE_SOFT
                               ? "it is a link, which is not followed"
                               : "it is a link to another file, which is not followed");
    if (!is_own || is_alias(group, ss_hdf5_describe(group->stored, name))) {
        group->has_additions = true;
        return SS_OK;
    }
    if (++at.loader->objects > MOST_OBJECTS)
        return fail_here(&at, "the study has over the limit of %d groups and datasets",
                         MOST_OBJECTS);
    if (ss_study_check_name("object", name, NULL) != SS_OK)
        return refuse(parent, "it has a member whose name is not plain text");
    if (!(at.node = ss_node_add(group, name, strlen(name))))
        return ss_fail_memory(at.loader->err);
    if ((at.node->stored = H5Oopen(group->stored, name, H5P_DEFAULT)) < 0)
        return refuse(&at, ss_hdf5_cause());
    SS_TRY(load_object(&at));
    group->has_additions |= at.node->has_additions || at.node->object.link_count > 1;
    /* A group such as "analysis" that holds nothing of ours is the user's. */
    if (at.node->kind == SS_NODE_GROUP && at.node->member_count + at.node->attribute_count == 0) {
        ss_node_free(group->members[--group->member_count]);
        group->has_additions = true;
    }
    return SS_OK;
}

static herr_t visit_member(hid_t group, const char *name, const H5L_info_t *link, void *context)
{
    (void)group;
    object_loader *parent = context;
    parent->status = load_member(parent, name, link);
    return parent->status != SS_OK;
}

static ss_status load_group(object_loader *at)
{
    herr_t ended = ss_hdf5_each_link(at->node->stored, visit_member, at);
    return ended < 0 ? refuse(at, ss_hdf5_cause()) : at->status;
}

static ss_status load_header(object_loader *at)
{
    ss_node *node = at->node;
    if (!(node->path = strdup(at->path)))
        return ss_fail_memory(at->loader->err);
    node->object = ss_hdf5_describe(node->stored, ".");
    node->has_additions = H5Oget_comment(node->stored, NULL, 0) > 0;
    herr_t ended = H5Aiterate2(node->stored, H5_INDEX_NAME, H5_ITER_INC, NULL, load_attribute, at);
    node->has_changed = false;
    return ended < 0 ? refuse(at, ss_hdf5_cause()) : at->status;
}

static ss_status load_object(object_loader *at)
{
    SS_TRY(load_header(at));
    if (ss_is_own_group_name(at->path))
        return load_group(at);
    at->node->kind = SS_NODE_OPAQUE;
    if (at->node->object.type == H5O_TYPE_DATASET)
        return load_dataset(at);
    at->node->has_additions = true;
    return SS_OK;
}

static ss_status check_format(ss_study *study, ss_error *err)
{
    ss_attribute format = ss_node_get(study->root, "format");
    ss_attribute version = ss_node_get(study->root, "format_version");
    if (!format.texts || strcmp(format.texts[0], "steerspace") != 0)
        return ss_fail(err, SS_EINPUT, "%s: this HDF5 file is not a steerspace study", study->path);
    if (!version.integers || version.integers[0] < 1)
        return ss_fail(err, SS_EINPUT, "%s: format_version is missing or wrong", study->path);
    if (version.integers[0] > SS_STUDY_FORMAT_VERSION)
        return ss_fail(err, SS_EINPUT,
                       "%s: its format_version is %lld, and this steerspace reads up to %d; "
                       "install a newer one",
                       study->path, (long long)version.integers[0], SS_STUDY_FORMAT_VERSION);
    return SS_OK;
}

static ss_status load_file(ss_study *study, ss_error *err)
{
    loader whole = {.study = study, .err = err};
    study->file = study->lock.path ? ss_hdf5_open_afresh(study->path) : ss_hdf5_open(study->path);
    if (study->file < 0 || H5Fget_filesize(study->file, &whole.file_bytes) < 0 ||
        (study->root->stored = H5Gopen2(study->file, "/", H5P_DEFAULT)) < 0)
        return ss_fail(err, SS_EINPUT, "cannot read %s: %s", study->path, ss_hdf5_cause());
    object_loader root = {.loader = &whole, .node = study->root, .path = ""};
    SS_TRY(load_header(&root));
    SS_TRY(check_format(study, err));
    SS_TRY(load_group(&root));
    study->edits_copy |= study->root->has_additions;
    return SS_OK;
}

ss_status ss_study_load(ss_study *study, ss_error *err)
{
    ss_hdf5_enter();
    ss_status status = load_file(study, err);
    ss_hdf5_leave();
    return status;
}

#include "io/hdf5/values.h"
#include "io/study/additions.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char differs[] = "it differs from that of an earlier shard";

ss_status ss_addition_refuse(const ss_addition_copy *copy, const char *path, const char *cause)
{
    return ss_fail_dataset(copy->from, NULL, path, copy->err,
                           "this data of yours cannot be kept in %s: %s", copy->to->path, cause);
}

static int by_address(const void *a, const void *b)
{
    const ss_shared_object *left = a, *right = b;
    return (left->address > right->address) - (left->address < right->address);
}

/* Makes a reference into the source name the same object, and region, in the new study. */
static bool redirect(void *context, H5R_type_t kind, void *reference, uint64_t target)
{
    const ss_addition_copy *copy = context;
    const ss_shared_object key = {.address = target};
    const ss_shared_object *object =
        bsearch(&key, copy->objects, copy->object_count, sizeof key, by_address);
    if (!object)
        return false;
    const char *path = *object->path ? object->path : "/";
    if (kind == H5R_OBJECT)
        return H5Rcreate(reference, copy->file, path, kind, H5I_INVALID_HID) >= 0;
    hid_t region = H5Rget_region(copy->from->file, kind, reference);
    hid_t dataset = H5Dopen2(copy->file, path, H5P_DEFAULT), space = H5Dget_space(dataset);
    bool done = H5Sextent_equal(region, space) > 0 &&
                H5Rcreate(reference, copy->file, path, kind, region) >= 0;
    ss_hdf5_close(space);
    ss_hdf5_close(dataset);
    ss_hdf5_close(region);
    return done;
}

/* The functions that return a text return NULL, or the cause of their failure. */
static const char *read_redirected(ss_addition_copy *copy, hid_t id, ss_hdf5_values *values)
{
    const char *problem = ss_hdf5_values_read(id, values);
    if (problem || ss_hdf5_each_reference(values, copy->from->file, redirect, copy))
        return problem;
    return "it refers to an object or to rows that the new study would not have";
}

static const char *compare_with(hid_t file, hid_t earlier, const ss_hdf5_values *values)
{
    ss_hdf5_values kept;
    const char *problem = ss_hdf5_values_read(earlier, &kept);
    if (!problem && !ss_hdf5_values_equal(values, &kept, file))
        problem = differs;
    ss_hdf5_values_free(&kept);
    return problem;
}

static const char *put_attribute(hid_t file, hid_t source, hid_t owner, const char *key,
                                 const ss_hdf5_values *values)
{
    bool exists = H5Aexists(owner, key) > 0;
    hid_t properties = H5Aget_create_plist(source);
    hid_t id = exists
                   ? H5Aopen(owner, key, H5P_DEFAULT)
                   : H5Acreate2(owner, key, values->type, values->space, properties, H5P_DEFAULT);
    const char *problem = NULL;
    if (exists)
        problem = compare_with(file, id, values);
    else if (id < 0 || (values->count > 0 && H5Awrite(id, values->type, values->items) < 0))
        problem = ss_hdf5_cause();
    ss_hdf5_close(id);
    ss_hdf5_close(properties);
    return problem;
}

typedef struct attribute_copy {
    ss_addition_copy *copy;
    const ss_shared_object *object;
    hid_t to;
    ss_status status;
} attribute_copy;

static herr_t copy_attribute(hid_t owner, const char *key, const H5A_info_t *info, void *context)
{
    (void)info;
    attribute_copy *at = context;
    if (at->object->own && ss_is_own_attribute(owner, at->object->path, key))
        return 0;
    hid_t id = H5Aopen(owner, key, H5P_DEFAULT);
    ss_hdf5_values values;
    const char *problem = read_redirected(at->copy, id, &values);
    if (problem || (problem = put_attribute(at->copy->file, id, at->to, key, &values))) {
        char name[SS_HDF5_PATH_BYTES];
        snprintf(name, sizeof name, "%.500s%s (attribute %.300s)", *at->object->path ? "" : "/",
                 at->object->path, key);
        at->status = ss_addition_refuse(at->copy, name, problem);
    }
    ss_hdf5_values_free(&values);
    ss_hdf5_close(id);
    return problem != NULL;
}

static const char *put_rows(hid_t to, const ss_hdf5_values *values, const ss_row_choice *choice)
{
    size_t row_bytes = values->count / choice->source_count * values->item_bytes;
    uint8_t *rows = malloc(choice->count * row_bytes + 1);
    if (!rows)
        return "out of memory";
    for (size_t i = 0; i < choice->count; i++)
        memcpy(rows + i * row_bytes,
               values->items + (choice->rows ? choice->rows[i] : i) * row_bytes, row_bytes);
    hsize_t start[H5S_MAX_RANK] = {choice->first}, shape[H5S_MAX_RANK];
    int rank = H5Sget_simple_extent_dims(values->space, shape, NULL);
    shape[0] = choice->count;
    hid_t stored = H5Dget_space(to), memory = H5Screate_simple(rank, shape, NULL);
    bool written = choice->count * row_bytes == 0 ||
                   (H5Sselect_hyperslab(stored, H5S_SELECT_SET, start, NULL, shape, NULL) >= 0 &&
                    H5Dwrite(to, values->type, memory, stored, H5P_DEFAULT, rows) >= 0);
    ss_hdf5_close(memory);
    ss_hdf5_close(stored);
    free(rows);
    return written ? NULL : ss_hdf5_cause();
}

static const char *copy_values(ss_addition_copy *copy, const ss_shared_object *object, hid_t from,
                               hid_t to)
{
    ss_hdf5_values values;
    const char *problem = read_redirected(copy, from, &values);
    if (!problem && object->choice)
        problem = put_rows(to, &values, object->choice);
    else if (!problem && object->existed)
        problem = compare_with(copy->file, to, &values);
    else if (!problem && H5Dwrite(to, values.type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.items) < 0)
        problem = ss_hdf5_cause();
    ss_hdf5_values_free(&values);
    return problem;
}

static bool copy_comment(hid_t from, hid_t to)
{
    ssize_t length = H5Oget_comment(from, NULL, 0);
    char *comment = length > 0 ? calloc((size_t)length + 1, 1) : NULL;
    bool copied =
        length == 0 || (comment && H5Oget_comment(from, comment, (size_t)length + 1) > 0 &&
                        H5Oset_comment(to, comment) >= 0);
    free(comment);
    return copied;
}

static ss_status fill(ss_addition_copy *copy, const ss_shared_object *object)
{
    const char *path = *object->path ? object->path : "/", *problem = NULL;
    hid_t from = H5Oopen(copy->from->file, path, H5P_DEFAULT);
    attribute_copy attributes = {copy, object, H5Oopen(copy->file, path, H5P_DEFAULT), SS_OK};
    if (ss_hdf5_each_attribute(from, copy_attribute, &attributes) < 0 ||
        !copy_comment(from, attributes.to))
        problem = ss_hdf5_cause();
    else if (attributes.status == SS_OK && object->needs_values)
        problem = copy_values(copy, object, from, attributes.to);
    /* A small dataset's values are written when it is closed. */
    if (H5Oclose(attributes.to) < 0 && !problem)
        problem = ss_hdf5_cause();
    ss_hdf5_close(from);
    return problem ? ss_addition_refuse(copy, object->path, problem) : attributes.status;
}

ss_status ss_additions_fill(ss_addition_copy *copy)
{
    qsort(copy->objects, copy->object_count, sizeof *copy->objects, by_address);
    for (size_t i = 0; i < copy->object_count; i++)
        if (!copy->objects[i].own || copy->objects[i].own->has_additions)
            SS_TRY(fill(copy, &copy->objects[i]));
    return SS_OK;
}

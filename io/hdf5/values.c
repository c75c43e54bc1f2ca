#include "io/hdf5/values.h"

#include <stdlib.h>
#include <string.h>

static hid_t type_of(hid_t id)
{
    return H5Iget_type(id) == H5I_ATTR ? H5Aget_type(id) : H5Dget_type(id);
}

const char *ss_hdf5_values_read(hid_t id, ss_hdf5_values *values)
{
    bool is_attribute = H5Iget_type(id) == H5I_ATTR;
    *values = (ss_hdf5_values){0};
    const char *problem = is_attribute ? NULL : ss_hdf5_dataset_problem(id);
    if (problem)
        return problem;
    hid_t stored = type_of(id);
    values->type = H5Tcopy(stored); /* a committed type cannot be used in another file */
    ss_hdf5_close(stored);
    values->space = is_attribute ? H5Aget_space(id) : H5Dget_space(id);
    hssize_t count = H5Sget_simple_extent_npoints(values->space);
    if (count < 0 || !ss_hdf5_type_is_valid(values->type))
        return ss_hdf5_cause();
    values->item_bytes = H5Tget_size(values->type);
    if ((uint64_t)count > SS_MAX_HDF5_VALUE_BYTES / values->item_bytes)
        return "it is over the limit of 1 GiB";
    if (!(values->items = calloc((size_t)count + 1, values->item_bytes)))
        return "out of memory";
    if (count > 0 && (is_attribute ? H5Aread(id, values->type, values->items)
                                   : H5Dread(id, values->type, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                                             values->items)) < 0)
        return ss_hdf5_cause();
    values->count = (size_t)count;
    return NULL;
}

void ss_hdf5_values_free(ss_hdf5_values *values)
{
    if (values->count > 0)
#if H5_VERSION_GE(1, 12, 0)
        H5Treclaim(values->type, values->space, H5P_DEFAULT, values->items);
#else
        H5Dvlen_reclaim(values->type, values->space, H5P_DEFAULT, values->items);
#endif
    free(values->items);
    ss_hdf5_close(values->space);
    ss_hdf5_close(values->type);
    *values = (ss_hdf5_values){0};
}

/* Two arrays of one type, which are walked together. Both may be the same array. */
typedef struct item_pairs {
    uint8_t *a, *b;
    size_t count, stride;
} item_pairs;

/* Gets items that are not compounds, arrays or sequences. Returns false to stop the walk. */
typedef bool item_visitor(void *context, hid_t type, item_pairs items);

static bool walk(hid_t type, item_pairs items, item_visitor *visit, void *context);

static bool walk_members(hid_t type, item_pairs items, item_visitor *visit, void *context)
{
    bool go_on = true;
    for (int i = H5Tget_nmembers(type); go_on && i-- > 0;) {
        hid_t member = H5Tget_member_type(type, (unsigned)i);
        size_t offset = H5Tget_member_offset(type, (unsigned)i);
        go_on = walk(member,
                     (item_pairs){items.a + offset, items.b + offset, items.count, items.stride},
                     visit, context);
        ss_hdf5_close(member);
    }
    return go_on;
}

/* For an array or a variable-length sequence. Sequences of different lengths stop the walk. */
static bool walk_elements(hid_t type, item_pairs items, item_visitor *visit, void *context)
{
    hid_t element = H5Tget_super(type);
    size_t bytes = H5Tget_size(element);
    bool go_on = bytes > 0, is_sequence = H5Tget_class(type) == H5T_VLEN;
    for (size_t i = 0; go_on && i < items.count; i++) {
        hvl_t a = {H5Tget_size(type) / bytes, items.a + i * items.stride};
        hvl_t b = {a.len, items.b + i * items.stride};
        if (is_sequence) {
            memcpy(&a, items.a + i * items.stride, sizeof a);
            memcpy(&b, items.b + i * items.stride, sizeof b);
        }
        go_on = a.len == b.len &&
                (a.len == 0 || walk(element, (item_pairs){a.p, b.p, a.len, bytes}, visit, context));
    }
    ss_hdf5_close(element);
    return go_on;
}

static bool walk(hid_t type, item_pairs items, item_visitor *visit, void *context)
{
    H5T_class_t class = H5Tget_class(type);
    if (class == H5T_COMPOUND)
        return walk_members(type, items, visit, context);
    if (class == H5T_ARRAY || class == H5T_VLEN)
        return walk_elements(type, items, visit, context);
    return visit(context, type, items);
}

static const char *text_at(const uint8_t *item)
{
    const char *text;
    memcpy(&text, item, sizeof text);
    return text ? text : "";
}

/* Two references to one region differ in their bytes, which say where the region is described. */
static bool regions_equal(hid_t file, const uint8_t *a, const uint8_t *b)
{
    const uint8_t *references[2] = {a, b};
    hid_t regions[2];
    uint64_t targets[2];
    hsize_t bounds[2][2][H5S_MAX_RANK] = {{{0}}};
    for (int i = 0; i < 2; i++) {
        hid_t target = H5Rdereference2(file, H5P_DEFAULT, H5R_DATASET_REGION, references[i]);
        targets[i] = ss_hdf5_describe(target, ".").address;
        ss_hdf5_close(target);
        regions[i] = H5Rget_region(file, H5R_DATASET_REGION, references[i]);
        H5Sget_select_bounds(regions[i], bounds[i][0], bounds[i][1]);
    }
    bool equal = targets[0] == targets[1] && memcmp(bounds[0], bounds[1], sizeof bounds[0]) == 0 &&
                 H5Sselect_shape_same(regions[0], regions[1]) > 0;
    ss_hdf5_close(regions[0]);
    ss_hdf5_close(regions[1]);
    return equal;
}

static bool items_equal(void *file, hid_t type, item_pairs items)
{
    size_t bytes = H5Tget_size(type);
    bool is_text = H5Tis_variable_str(type) > 0;
    bool is_region = H5Tget_class(type) == H5T_REFERENCE && bytes == sizeof(hdset_reg_ref_t);
    for (size_t at = 0; at < items.count * items.stride; at += items.stride) {
        const uint8_t *a = items.a + at, *b = items.b + at;
        if ((is_text ? strcmp(text_at(a), text_at(b)) : memcmp(a, b, bytes)) != 0 &&
            !(is_region && regions_equal(*(hid_t *)file, a, b)))
            return false;
    }
    return true;
}

bool ss_hdf5_values_equal(const ss_hdf5_values *a, const ss_hdf5_values *b, hid_t file)
{
    return H5Tequal(a->type, b->type) > 0 && H5Sextent_equal(a->space, b->space) > 0 &&
           walk(a->type, (item_pairs){a->items, b->items, a->count, a->item_bytes}, items_equal,
                &file);
}

bool ss_hdf5_holds_references(hid_t id)
{
    hid_t type = type_of(id);
    bool holds = H5Tdetect_class(type, H5T_REFERENCE) != 0;
    ss_hdf5_close(type);
    return holds;
}

typedef struct reference_walk {
    hid_t file;
    ss_hdf5_reference_visitor *visit;
    void *context;
} reference_walk;

static bool visit_references(void *context, hid_t type, item_pairs items)
{
    const reference_walk *references = context;
    if (H5Tget_class(type) != H5T_REFERENCE)
        return true;
    size_t bytes = H5Tget_size(type);
    if (bytes != sizeof(hobj_ref_t) && bytes != sizeof(hdset_reg_ref_t))
        return false;
    H5R_type_t kind = bytes == sizeof(hobj_ref_t) ? H5R_OBJECT : H5R_DATASET_REGION;
    bool go_on = true;
    for (size_t at = 0; go_on && at < items.count * items.stride; at += items.stride) {
        uint64_t reference[2] = {0}; /* a member of a compound may not be aligned */
        memcpy(reference, items.a + at, bytes);
        hid_t target = reference[0]
                           ? H5Rdereference2(references->file, H5P_DEFAULT, kind, reference)
                           : H5I_INVALID_HID;
        if (target < 0)
            reference[0] = reference[1] = 0;
        else
            go_on = references->visit(references->context, kind, reference,
                                      ss_hdf5_describe(target, ".").address);
        ss_hdf5_close(target);
        memcpy(items.a + at, reference, bytes);
    }
    return go_on;
}

bool ss_hdf5_each_reference(ss_hdf5_values *values, hid_t file, ss_hdf5_reference_visitor *visit,
                            void *context)
{
    reference_walk references = {file, visit, context};
    return H5Tdetect_class(values->type, H5T_REFERENCE) == 0 ||
           walk(values->type,
                (item_pairs){values->items, values->items, values->count, values->item_bytes},
                visit_references, &references);
}

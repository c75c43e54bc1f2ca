/* Takes what a transaction has removed out of a copy of the file, without harm to additions. */
#include "io/hdf5/values.h"
#include "io/study/tree.h"

#include <fnmatch.h>

/* A search of the whole file for references to removed objects. */
typedef struct reference_search {
    ss_study *study;
    bool is_complete;
} reference_search;

static void mark_target(ss_node *node, uint64_t address)
{
    for (; node; node = node->next_removed) {
        node->is_referenced |= node->stored > 0 && node->object.address == address;
        for (size_t i = 0; i < node->member_count; i++)
            mark_target(node->members[i], address);
    }
}

static bool mark_reference(void *context, H5R_type_t kind, void *reference, uint64_t target)
{
    (void)kind, (void)reference;
    mark_target(((reference_search *)context)->study->removed, target);
    return true;
}

static void search_values(reference_search *search, hid_t id)
{
    if (!ss_hdf5_holds_references(id))
        return;
    ss_hdf5_values values;
    search->is_complete &=
        !ss_hdf5_values_read(id, &values) &&
        ss_hdf5_each_reference(&values, search->study->file, mark_reference, search);
    ss_hdf5_values_free(&values);
}

static herr_t search_attribute(hid_t owner, const char *key, const H5A_info_t *info, void *context)
{
    (void)info;
    hid_t id = H5Aopen(owner, key, H5P_DEFAULT);
    search_values(context, id);
    ss_hdf5_close(id);
    return 0;
}

static herr_t search_object(hid_t root, const char *path, const H5L_info_t *link, void *context)
{
    reference_search *search = context;
    if (link && link->type != H5L_TYPE_HARD)
        return 0;
    hid_t id = H5Oopen(root, path, H5P_DEFAULT);
    search->is_complete &= id >= 0 && ss_hdf5_each_attribute(id, search_attribute, search) >= 0;
    if (id >= 0 && H5Iget_type(id) == H5I_DATASET)
        search_values(search, id);
    ss_hdf5_close(id);
    return 0;
}

/* Returns false if some references could not be read. */
static bool mark_referenced(ss_study *study)
{
    reference_search search = {study, true};
    search_object(study->file, "/", NULL, &search);
    return H5Lvisit(study->file, H5_INDEX_NAME, H5_ITER_INC, search_object, &search) >= 0 &&
           search.is_complete;
}

/* The new dataset whose values can be written into the removed one, which then stays in the file
 * with its attributes and the references to it. NULL if there is none. */
static ss_node *successor(ss_study *study, const ss_node *removed)
{
    ss_node *node = ss_node_at(study->root, removed->path);
    return node && node->kind == SS_NODE_NEW && removed->kind == SS_NODE_NATIVE &&
                   node->type == removed->type && node->width == removed->width &&
                   node->rows == removed->rows
               ? node
               : NULL;
}

typedef struct removal_check {
    ss_study *study;
    const char *pattern; /* of the paths to check */
    bool knows_references;
} removal_check;

static const char *obstacle_to_removal(const removal_check *check, const ss_node *node)
{
    if (node->object.link_count > 1)
        return "you have linked it under another name; delete that link, or make it a copy";
    if (successor(check->study, node))
        return NULL;
    if (node->has_additions)
        return "it has attributes or a dimension scale of yours; move those to another object";
    if (node->is_referenced)
        return "a reference of yours points to it; point that to a copy";
    return check->knows_references ? NULL
                                   : "the file has references that cannot be read, and that may "
                                     "point to it";
}

static ss_status check_removed(const removal_check *check, const ss_node *node, ss_error *err)
{
    for (; node; node = node->next_removed) {
        const char *obstacle = node->stored > 0 && node->kind != SS_NODE_GROUP &&
                                       fnmatch(check->pattern, node->path, 0) == 0
                                   ? obstacle_to_removal(check, node)
                                   : NULL;
        if (obstacle)
            return ss_fail_dataset(check->study, NULL, node->path, err,
                                   "this stage would outdate it, but %s. The study is unchanged",
                                   obstacle);
        for (size_t i = 0; i < node->member_count; i++)
            SS_TRY(check_removed(check, node->members[i], err));
    }
    return SS_OK;
}

ss_status ss_study_check_removals(ss_study *study, const char *pattern, ss_error *err)
{
    if (!study->root->has_additions || !study->removed)
        return SS_OK;
    ss_hdf5_enter();
    const removal_check check = {study, pattern, mark_referenced(study)};
    ss_hdf5_leave();
    return check_removed(&check, study->removed, err);
}

ss_status ss_study_check_outdated(ss_study *study, ss_error *err)
{
    return ss_study_check_removals(study, "*/analysis/*", err);
}

typedef struct attribute_removal {
    const ss_node *node;
    hid_t copy;
} attribute_removal;

static herr_t delete_if_own(hid_t owner, const char *key, const H5A_info_t *info, void *context)
{
    (void)info;
    const attribute_removal *removal = context;
    return ss_is_own_attribute(owner, removal->node->path, key) ? H5Adelete(removal->copy, key) : 0;
}

bool ss_node_delete_own_attributes(const ss_node *node, hid_t copy)
{
    return ss_hdf5_each_attribute(node->stored, delete_if_own, &(attribute_removal){node, copy}) >=
           0;
}

/* Whether a removed dataset or group stays in the file, without our attributes. */
static bool stays(ss_study *study, const ss_node *node)
{
    if (node->kind == SS_NODE_GROUP)
        return node->has_additions || node->is_referenced || ss_node_at(study->root, node->path);
    ss_node *next = successor(study, node);
    if (next)
        next->overwrites = true;
    return next != NULL;
}

/* Sets *any_stays if the node, or anything in it, stays in the file. */
static bool delete_node(ss_study *study, const ss_node *node, hid_t copy, bool *any_stays)
{
    if (node->stored <= 0)
        return true;
    bool is_kept = stays(study, node);
    for (size_t i = 0; i < node->member_count; i++)
        if (!delete_node(study, node->members[i], copy, &is_kept))
            return false;
    if (!is_kept)
        return H5Ldelete(copy, node->path, H5P_DEFAULT) >= 0;
    *any_stays = true;
    hid_t id = H5Oopen(copy, node->path, H5P_DEFAULT);
    bool deleted = id >= 0 && ss_node_delete_own_attributes(node, id);
    ss_hdf5_close(id);
    return deleted;
}

bool ss_study_delete_removed(ss_study *study, hid_t copy)
{
    bool any_stays = false;
    /* The list is newest first. Reversing it puts a member before a group removed later. */
    ss_node *oldest = NULL;
    for (ss_node *node; (node = study->removed); oldest = node) {
        study->removed = node->next_removed;
        node->next_removed = oldest;
    }
    study->removed = oldest;
    for (const ss_node *node = oldest; node; node = node->next_removed)
        if (!delete_node(study, node, copy, &any_stays))
            return false;
    return true;
}

/* Jansson's JSON values, with their position in the file for error messages. */
#ifndef SS_IO_SYNTAX_JSON_NODE_H
#define SS_IO_SYNTAX_JSON_NODE_H

#include "io/file/text.h"

#include <jansson.h>

typedef struct ss_json_file {
    const char *path;
    const ss_text *text;
    ss_error *err;
} ss_json_file;

/** A value and its path from the root. It must not outlive its parent. */
typedef struct ss_json_node {
    const ss_json_file *file;
    json_t *value; /* NULL for a member that is absent */
    const struct ss_json_node *parent;
    const char *key; /* NULL for an item of an array */
    size_t item;
} ss_json_node;

/** On success the caller owns root->value. */
ss_status ss_json_parse(const ss_json_file *file, ss_json_node *root);

ss_json_node ss_json_member(const ss_json_node *object, const char *key);
ss_json_node ss_json_item(const ss_json_node *array, size_t item);

/** Prefixes the error with "FILE:3: agents[0].radius": `located`'s line and `named`'s path. */
void ss_json_locate(const ss_json_node *named, const ss_json_node *located);

#define ss_json_fail(node, ...)                                                                    \
    (ss_error_set((node)->file->err, __VA_ARGS__), ss_json_locate(node, node), SS_EINPUT)

/** If `status` is a failure other than SS_ENOMEM, adds the node's position; returns SS_EINPUT. */
ss_status ss_json_check(const ss_json_node *node, ss_status status);

/** Fails unless the node is an object whose keys are all in `keys`. */
ss_status ss_json_expect_object(const ss_json_node *node, const char *const *keys, size_t count);

/** Fails unless the node is an array of `least` to `most` items. `items` is their plural name. */
ss_status ss_json_expect_array(const ss_json_node *node, const char *items, size_t least,
                               size_t most);

/** Leaves `value` as it is if the node is absent. `unit` is empty or begins with a space. */
ss_status ss_json_number(const ss_json_node *node, double least, double most, const char *unit,
                         double *value);

#endif

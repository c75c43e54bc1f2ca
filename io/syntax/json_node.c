#include "io/syntax/json_node.h"

#include "core/text/number.h"
#include "core/text/suggest.h"

#include <stdio.h>
#include <string.h>

enum { MOST_VALUES = 8000000 }; /* Jansson uses up to 230 bytes each; 750 MB for 1e6 agents */

/* Every value but the outermost follows a comma or an opening bracket. */
static size_t count_values(const ss_text *text)
{
    size_t count = 1;
    for (const char *at = text->bytes; *at; at++)
        count += *at == ',' || *at == '[' || *at == '{';
    return count;
}

ss_status ss_json_parse(const ss_json_file *file, ss_json_node *root)
{
    json_error_t error;
    *root = (ss_json_node){.file = file};
    if (count_values(file->text) > MOST_VALUES)
        return ss_fail(
            file->err, SS_EINPUT,
            "%s: the file has more than the limit of %d JSON values; split it, or use CSV",
            file->path, MOST_VALUES);
    root->value = json_loadb(file->text->bytes, file->text->length,
                             JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
    if (root->value)
        return SS_OK;
    /* Most of Jansson's failed allocations leave the error unset. */
    if (error.line < 0 || json_error_code(&error) == json_error_out_of_memory)
        return ss_fail_memory(file->err);
    const char *hint = "";
    if (json_error_code(&error) == json_error_stack_overflow)
        hint = " (the limit is 2048 levels)";
    else if (strstr(error.text, "near '/'") || strstr(error.text, "near '#'"))
        hint = " (JSON has no comments)";
    else if (strstr(error.text, "string or '}' expected near '}'") ||
             strstr(error.text, "unexpected token near ']'"))
        hint = " (JSON allows no comma after the last item)";
    return ss_fail(file->err, SS_EINPUT, "%s:%d: not valid JSON: %s%s", file->path, error.line,
                   error.text, hint);
}

ss_json_node ss_json_member(const ss_json_node *object, const char *key)
{
    return (ss_json_node){object->file, json_object_get(object->value, key), object, key, 0};
}

ss_json_node ss_json_item(const ss_json_node *array, size_t item)
{
    return (ss_json_node){array->file, json_array_get(array->value, item), array, NULL, item};
}

/* How many siblings come before the node. Jansson keeps an object's keys in the file's order. */
static size_t position(const ss_json_node *node)
{
    if (!node->key)
        return node->item;
    size_t before = 0;
    json_t *object = node->parent->value;
    for (void *member = json_object_iter(object);
         member && strcmp(json_object_iter_key(member), node->key) != 0;
         member = json_object_iter_next(object, member))
        before++;
    return before;
}

/* Steps over one character, or a whole string, of text that is known to be valid JSON. */
static const char *skip_token(const char *at)
{
    if (*at == '"')
        for (at++; *at != '"'; at++)
            at += *at == '\\';
    return at + 1;
}

/* Finds the node's start, or its key, in the text. For an absent member, finds its object. */
static const char *locate(const ss_json_node *node)
{
    if (node->parent && !node->value)
        return locate(node->parent);
    const char *at = node->file->text->bytes;
    if (node->parent) {
        at = locate(node->parent);
        while (*at != '{' && *at != '[')
            at = skip_token(at);
        at++;
        for (size_t commas = position(node), depth = 0; commas > 0; at = skip_token(at)) {
            depth += *at == '{' || *at == '[';
            depth -= *at == '}' || *at == ']';
            commas -= *at == ',' && depth == 0;
        }
    }
    return at + strspn(at, " \t\n");
}

static void append_name(const ss_json_node *node, char *name, size_t size)
{
    if (!node->parent)
        return;
    append_name(node->parent, name, size);
    size_t used = strlen(name);
    if (node->key)
        snprintf(name + used, size - used, "%s%s", used ? "." : "", node->key);
    else
        snprintf(name + used, size - used, "[%zu]", node->item);
}

void ss_json_locate(const ss_json_node *named, const ss_json_node *located)
{
    const ss_json_file *file = named->file;
    char name[200] = "";
    append_name(named, name, sizeof name);
    size_t line = ss_text_line_at(file->text, (size_t)(locate(located) - file->text->bytes));
    ss_error_prefix(file->err, "%s:%zu%s%s", file->path, line, *name ? ": " : "", name);
}

ss_status ss_json_check(const ss_json_node *node, ss_status status)
{
    if (status == SS_OK || status == SS_ENOMEM)
        return status;
    ss_json_locate(node, node);
    return SS_EINPUT;
}

static ss_status refuse_type(const ss_json_node *node, const char *wanted)
{
    static const char *const names[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "an array", [JSON_STRING] = "text in quotes",
        [JSON_INTEGER] = "a number", [JSON_REAL] = "a number",  [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",      [JSON_NULL] = "null"};
    if (!node->value)
        return ss_json_fail(node, "is missing");
    return ss_json_fail(node, "must be %s, not %s", wanted, names[json_typeof(node->value)]);
}

ss_status ss_json_expect_object(const ss_json_node *node, const char *const *keys, size_t count)
{
    if (!json_is_object(node->value))
        return refuse_type(node, "an object");
    for (void *member = json_object_iter(node->value); member;
         member = json_object_iter_next(node->value, member)) {
        const char *key = json_object_iter_key(member);
        size_t match = 0;
        while (match < count && strcmp(key, keys[match]) != 0)
            match++;
        if (match == count) {
            ss_json_node unknown = ss_json_member(node, key);
            ss_error_unknown(node->file->err, "key", key, keys, count);
            ss_json_locate(node, &unknown);
            return SS_EINPUT;
        }
    }
    return SS_OK;
}

ss_status ss_json_expect_array(const ss_json_node *node, const char *items, size_t least,
                               size_t most)
{
    size_t count = json_array_size(node->value);
    if (json_is_array(node->value) && count >= least && count <= most)
        return SS_OK;
    char wanted[100];
    snprintf(wanted, sizeof wanted, "an array of %s", items);
    if (!json_is_array(node->value))
        return refuse_type(node, wanted);
    if (least == most)
        return ss_json_fail(node, "must be %s, but holds %zu", wanted, count);
    if (count == 0)
        return ss_json_fail(node, "there are no %s", items);
    return ss_json_fail(node, "must hold %zu to %zu %s, not %zu", least, most, items, count);
}

ss_status ss_json_number(const ss_json_node *node, double least, double most, const char *unit,
                         double *value)
{
    if (!node->value)
        return SS_OK;
    if (!json_is_number(node->value))
        return refuse_type(node, "a number");
    *value = json_number_value(node->value);
    if (*value >= least && *value <= most)
        return SS_OK;
    char low[SS_NUMBER_BYTES], high[SS_NUMBER_BYTES], got[SS_NUMBER_BYTES];
    ss_format_exact(low, least);
    ss_format_exact(high, most);
    ss_format_exact(got, *value);
    return ss_json_fail(node, "must be %sfrom %s to %s%s, not %s", least > 0 ? "positive, " : "",
                        low, high, unit, got);
}

#include "core/base/array.h"
#include "io/study/tree.h"

#include <stdlib.h>
#include <string.h>

static ss_attribute *duplicate(ss_attribute from)
{
    const void *numbers = from.integers ? (const void *)from.integers : from.reals;
    size_t value_bytes = from.count * sizeof(int64_t); /* no pointer or double is larger */
    size_t text_bytes = strlen(from.key) + 1;
    for (size_t i = 0; from.texts && i < from.count; i++)
        text_bytes += strlen(from.texts[i]) + 1;
    ss_attribute *copy = malloc(sizeof *copy + value_bytes + text_bytes);
    if (!copy)
        return NULL;
    void *values = copy + 1;
    char *text = (char *)values + value_bytes;
    *copy = (ss_attribute){.key = text,
                           .count = from.count,
                           .is_list = from.is_list || from.count != 1,
                           .texts = from.texts ? values : NULL,
                           .integers = from.integers ? values : NULL,
                           .reals = from.reals ? values : NULL};
    text = stpcpy(text, from.key) + 1;
    if (numbers)
        memcpy(values, numbers, value_bytes);
    for (size_t i = 0; from.texts && i < from.count; i++) {
        ((const char **)values)[i] = text;
        text = stpcpy(text, from.texts[i]) + 1;
    }
    return copy;
}

bool ss_node_set(ss_node *node, ss_attribute attribute)
{
    if (!SS_RESERVE(node->attributes, node->attribute_capacity, node->attribute_count + 1))
        return false;
    ss_attribute *copy = duplicate(attribute);
    if (!copy)
        return false;
    size_t place = node->attribute_count;
    while (place > 0 && strcmp(node->attributes[place - 1]->key, copy->key) > 0)
        place--;
    if (place > 0 && strcmp(node->attributes[place - 1]->key, copy->key) == 0) {
        free(node->attributes[--place]);
    } else {
        for (size_t i = node->attribute_count++; i > place; i--)
            node->attributes[i] = node->attributes[i - 1];
    }
    node->attributes[place] = copy;
    node->has_changed = true;
    return true;
}

ss_attribute ss_node_get(const ss_node *node, const char *key)
{
    for (size_t i = 0; node && i < node->attribute_count; i++)
        if (strcmp(node->attributes[i]->key, key) == 0)
            return *node->attributes[i];
    return (ss_attribute){0};
}

ss_status ss_study_set(ss_study *study, const char *category, const char *name,
                       ss_attribute attribute, ss_error *err)
{
    SS_TRY(ss_study_check_listed(study, category, name, attribute.key, err));
    pthread_mutex_lock(&study->mutex);
    ss_node *node = ss_node_make(ss_node_at(study->root, category), name);
    bool stored = node && ss_node_set(node, attribute);
    pthread_mutex_unlock(&study->mutex);
    return stored ? SS_OK : ss_fail_memory(err);
}

ss_status ss_study_set_text(ss_study *study, const char *category, const char *name,
                            const char *key, const char *text, ss_error *err)
{
    return ss_study_set(study, category, name,
                        (ss_attribute){.key = key, .count = 1, .texts = &text}, err);
}

ss_status ss_study_set_integer(ss_study *study, const char *category, const char *name,
                               const char *key, int64_t value, ss_error *err)
{
    return ss_study_set(study, category, name,
                        (ss_attribute){.key = key, .count = 1, .integers = &value}, err);
}

ss_status ss_study_set_real(ss_study *study, const char *category, const char *name,
                            const char *key, double value, ss_error *err)
{
    return ss_study_set(study, category, name,
                        (ss_attribute){.key = key, .count = 1, .reals = &value}, err);
}

ss_attribute ss_study_get(ss_study *study, const char *category, const char *name, const char *key)
{
    return ss_node_get(ss_node_find(study, category, name), key);
}

const char *ss_study_get_text(ss_study *study, const char *category, const char *name,
                              const char *key, const char *fallback)
{
    ss_attribute found = ss_study_get(study, category, name, key);
    return found.count == 1 && found.texts ? found.texts[0] : fallback;
}

int64_t ss_study_get_integer(ss_study *study, const char *category, const char *name,
                             const char *key, int64_t fallback)
{
    ss_attribute found = ss_study_get(study, category, name, key);
    return found.count == 1 && found.integers ? found.integers[0] : fallback;
}

double ss_study_get_real(ss_study *study, const char *category, const char *name, const char *key,
                         double fallback)
{
    ss_attribute found = ss_study_get(study, category, name, key);
    return found.count == 1 && found.reals ? found.reals[0] : fallback;
}

ss_attribute ss_study_attribute(ss_study *study, const char *category, const char *name,
                                size_t place)
{
    const ss_node *node = ss_node_find(study, category, name);
    return node && place < node->attribute_count ? *node->attributes[place] : (ss_attribute){0};
}

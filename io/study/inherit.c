/* Gives an extract or a merged study the additions of the studies that it is made from. */
#include "core/base/array.h"
#include "io/study/additions.h"
#include "io/study/rows/packed.h"

#include <stdlib.h>
#include <string.h>

static size_t agent_count(ss_study *study, const char *category)
{
    const ss_node *starts = ss_node_find(study, category, ss_fields[SS_FIELD_START].name);
    return starts ? starts->rows : 0;
}

/* Lists the given scenarios, and their agents. */
static ss_status list_rows(ss_study *from, const size_t *rows, ss_inheritance *taken, ss_error *err)
{
    ss_row_choice *agents = &taken->agents;
    size_t capacity = 0;
    agents->count = 0;
    if (!(taken->scenarios.rows = calloc(taken->scenarios.count + 1, sizeof *rows)))
        return ss_fail_memory(err);
    for (size_t i = 0; i < taken->scenarios.count; i++) {
        int64_t range[2];
        taken->scenarios.rows[i] = rows[i];
        SS_TRY(ss_study_read(from, taken->category, ss_fields[SS_FIELD_AGENT_END], rows[i], 2,
                             range, err));
        /* A range that is out of bounds is refused when the scenario itself is copied. */
        for (size_t row = (size_t)range[0]; row < (size_t)range[1] && row < agents->source_count;
             row++) {
            if (!SS_RESERVE(agents->rows, capacity, agents->count + 1))
                return ss_fail_memory(err);
            agents->rows[agents->count++] = row;
        }
    }
    return SS_OK;
}

ss_status ss_study_inherit(ss_study *to, ss_study *from, const char *category, const size_t *rows,
                           size_t count, ss_error *err)
{
    if (!from->root->has_additions)
        return SS_OK;
    ss_inheritance *taken = calloc(1, sizeof *taken);
    if (!taken)
        return ss_fail_memory(err);
    *taken = (ss_inheritance){strdup(from->path), strdup(category),
                              .scenarios = {ss_study_scenario_count(from, category), .count = count,
                                            .first = ss_study_scenario_count(to, category)},
                              .agents = {agent_count(from, category),
                                         .count = agent_count(from, category),
                                         .first = agent_count(to, category)}};
    pthread_mutex_lock(&to->mutex);
    ss_inheritance **end = &to->inheritances;
    while (*end)
        end = &(*end)->next;
    *end = taken;
    pthread_mutex_unlock(&to->mutex);
    if (!taken->source || !taken->category)
        return ss_fail_memory(err);
    return rows ? list_rows(from, rows, taken, err) : SS_OK;
}

void ss_inheritances_free(ss_inheritance *taken)
{
    for (ss_inheritance *next; taken; taken = next) {
        next = taken->next;
        free(taken->scenarios.rows);
        free(taken->agents.rows);
        free(taken->source);
        free(taken->category);
        free(taken);
    }
}

/* The datasets that are joined from several sources, and how many rows each still lacks. */
typedef struct joins {
    struct join {
        char *path;
        size_t missing;
    } * items;
    size_t count, capacity;
} joins;

static bool count_rows(joins *joined, const ss_shared_object *object)
{
    size_t i = 0;
    while (i < joined->count && strcmp(joined->items[i].path, object->path) != 0)
        i++;
    if (i == joined->count) {
        if (!SS_RESERVE(joined->items, joined->capacity, i + 1) ||
            !(joined->items[i].path = strdup(object->path)))
            return false;
        joined->items[joined->count++].missing = object->choice->new_count;
    }
    joined->items[i].missing -= object->choice->count;
    return true;
}

static ss_status copy_from(ss_study *to, const char *path, const char *source, joins *joined,
                           ss_error *err)
{
    ss_addition_copy copy = {.to = to, .err = err};
    SS_TRY(ss_study_open(source, &copy.from, err));
    ss_hdf5_enter();
    copy.file = ss_hdf5_edit(path);
    ss_status status = copy.file < 0 ? SS_OK : ss_additions_create(&copy);
    if (copy.file >= 0 && status == SS_OK)
        status = ss_additions_fill(&copy);
    if (!ss_hdf5_finish(copy.file) && status == SS_OK)
        status = ss_fail(err, SS_EIO, "cannot write %s: %s", to->path, ss_hdf5_cause());
    ss_hdf5_leave();
    for (size_t i = 0; i < copy.object_count; i++) {
        if (status == SS_OK && copy.objects[i].choice && !count_rows(joined, &copy.objects[i]))
            status = ss_fail_memory(err);
        free(copy.objects[i].path);
    }
    free(copy.objects);
    return ss_study_close(copy.from, status, err);
}

ss_status ss_study_save_inherited(ss_study *study, const char *path, ss_error *err)
{
    for (ss_inheritance *taken = study->inheritances; taken; taken = taken->next) {
        taken->scenarios.new_count = ss_study_scenario_count(study, taken->category);
        taken->agents.new_count = agent_count(study, taken->category);
    }
    joins joined = {0};
    ss_status status = SS_OK;
    /* The categories of one source are next to each other in the list. */
    for (ss_inheritance *taken = study->inheritances; taken && status == SS_OK; taken = taken->next)
        if (!taken->next || strcmp(taken->source, taken->next->source) != 0)
            status = copy_from(study, path, taken->source, &joined, err);
    for (size_t i = 0; i < joined.count; i++) {
        if (status == SS_OK && joined.items[i].missing != 0)
            status = ss_fail_dataset(study, NULL, joined.items[i].path, err,
                                     "this data of yours cannot be kept: it has a row for each "
                                     "scenario or agent, but not in every shard");
        free(joined.items[i].path);
    }
    free(joined.items);
    return status;
}

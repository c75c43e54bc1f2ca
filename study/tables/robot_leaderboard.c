/* The robots' leaderboard: a ranking for each protocol, by success and then by SPL. A robot that
 * lacks some of the categories in which its protocol has results gets no rank. */
#include "core/base/array.h"
#include "study/robots/results.h"
#include "study/stored/estimates.h"
#include "study/stored/revision.h"
#include "study/stored/witnesses.h"
#include "study/tables/analysis_table.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct row {
    ss_robot_entry entry;
    ss_name protocol; /* its key */
    ss_robot_result *results, mean;
    size_t count, capacity;
    bool is_complete;
} row;

typedef struct board {
    row *rows;
    size_t count, capacity;
} board;

static bool share_protocol(const row *a, const row *b)
{
    return strcmp(a->protocol.text, b->protocol.text) == 0;
}

/* Finds or adds the entry's row. NULL if memory ran out. */
static row *row_for(board *b, const ss_robot_entry *entry)
{
    const row wanted = {.entry = *entry, .protocol = ss_protocol_key(&entry->protocol)};
    for (size_t i = 0; i < b->count; i++)
        if (share_protocol(&b->rows[i], &wanted) && strcmp(b->rows[i].entry.name, entry->name) == 0)
            return &b->rows[i];
    if (!SS_RESERVE(b->rows, b->capacity, b->count + 1) || !b->rows)
        return NULL;
    b->rows[b->count] = wanted;
    return &b->rows[b->count++];
}

static void note_revision(const ss_robot_entry *entry, ss_table *table)
{
    int64_t own = ss_robot_revision_built_in(entry->name);
    if (own > 0 && entry->revision != own)
        ss_table_add_note(table,
                          "Results of the robot %s are from revision %" PRId64
                          ", and this steerspace has revision %" PRId64 ".",
                          entry->name, entry->revision, own);
}

static ss_status add_category(board *b, ss_study *study, const char *category, ss_table *table,
                              ss_error *err)
{
    size_t count = ss_study_scenario_count(study, category);
    if (ss_study_is_searched(study, category) && !ss_has_witnesses(study, category))
        ss_table_add_note(table,
                          "These scenarios were searched for, so they are unfair to what the "
                          "search made fail.");
    ss_robot_entry entry;
    for (size_t i = 0; count > 0 && ss_robot_entry_at(study, category, i, &entry); i++) {
        row *own = row_for(b, &entry);
        if (!own || !SS_RESERVE(own->results, own->capacity, own->count + count))
            return ss_fail_memory(err);
        SS_TRY(ss_robot_results_read(study, category, &entry, 0, count, own->results + own->count,
                                     err));
        own->count += count;
        note_revision(&entry, table);
    }
    return SS_OK;
}

/* The scenarios in the wanted categories where any robot has results under the row's protocol. */
static size_t protocol_size(ss_study *study, const bool *wanted, const row *own)
{
    size_t size = 0;
    const char *category;
    for (size_t i = 0; (category = ss_study_category(study, i)); i++) {
        ss_robot_entry entry;
        bool has = false;
        for (size_t k = 0; wanted[i] && !has && ss_robot_entry_at(study, category, k, &entry); k++)
            has = strcmp(ss_protocol_key(&entry.protocol).text, own->protocol.text) == 0;
        size += has ? ss_study_scenario_count(study, category) : 0;
    }
    return size;
}

/* Below 0 if the first is the better. */
static int by_merit(const row *a, const row *b)
{
    if (a->is_complete != b->is_complete)
        return a->is_complete ? -1 : 1;
    const double *x = a->mean.values, *y = b->mean.values;
    size_t measure = x[SS_ROBOT_SUCCESS] != y[SS_ROBOT_SUCCESS] ? SS_ROBOT_SUCCESS : SS_ROBOT_SPL;
    return (x[measure] < y[measure]) - (x[measure] > y[measure]);
}

static int by_protocol_then_merit(const void *first, const void *second)
{
    const row *a = first, *b = second;
    int order = strcmp(a->protocol.text, b->protocol.text);
    order = order ? order : by_merit(a, b);
    return order ? order : strcmp(a->entry.name, b->entry.name);
}

static void put_heading(const ss_protocol *protocol, ss_table *table)
{
    const ss_name words = ss_protocol_describe(protocol);
    int64_t built_in = ss_revision_built_in(protocol->people);
    if (protocol->people_revision == (built_in > 0 ? built_in : 1))
        ss_table_put_text(table, words.text);
    else
        ss_table_put_format(table, "%s (their revision %" PRId64 ")", words.text,
                            protocol->people_revision);
}

static void put_row(const board *b, const row *own, ss_table *table)
{
    int64_t rank = 1;
    for (const row *ahead = b->rows; ahead < own; ahead++)
        rank += share_protocol(ahead, own) && by_merit(ahead, own) < 0;
    put_heading(&own->entry.protocol, table);
    if (own->is_complete) {
        ss_table_put_integer(table, rank);
    } else {
        ss_table_put_empty(table);
        ss_table_add_note(table, "%s lacks some categories, so it has no rank.", own->entry.name);
    }
    ss_table_put_text(table, own->entry.name);
    ss_table_put_integer(table, (int64_t)own->count);
    ss_tally successes = {0};
    for (size_t i = 0; i < own->count; i++)
        ss_tally_add(&successes, own->results[i].values[SS_ROBOT_SUCCESS]);
    ss_estimate success = ss_estimate_within(&successes, SS_DOMAIN_SHARE);
    success.value = own->mean.values[SS_ROBOT_SUCCESS];
    ss_table_put_estimate(table, success);
    for (size_t m = SS_ROBOT_SUCCESS + 1; m < SS_ROBOT_MEASURES; m++)
        ss_table_put_real(table, own->mean.values[m]);
}

static void begin(ss_study *study, ss_table *table)
{
    static const ss_column first[] = {
        {.name = "protocol", .section = true},
        {.name = "rank", .type = SS_COLUMN_INTEGER},
        {.name = "robot"},
        {.name = "scenarios", .type = SS_COLUMN_INTEGER, .heading = "n"}};
    ss_table_add_columns(table, first, SS_COUNT(first));
    ss_column success = ss_robot_measures[SS_ROBOT_SUCCESS].column;
    success.group = "success";
    success.heading = "share";
    ss_table_add_estimate(table, success, SS_SHOW_INTERVAL);
    for (size_t m = SS_ROBOT_SUCCESS + 1; m < SS_ROBOT_MEASURES; m++) {
        ss_column column = ss_robot_measures[m].column;
        column.group = m >= SS_ROBOT_TIME ? "in its successes" : NULL;
        ss_table_add_column(table, column);
    }
    ss_table_add_note(table, "Each robot is the reference agent, ranked by success and then by "
                             "SPL. Intervals hold 95%%.");
    ss_table_add_note(
        table,
        "Nearest is the least gap to a person (m), and close the time within 0.5 m of one (s).");
    ss_table_add_note(table,
                      "Delay is how much later the mean person arrives than with no robot (s).");
    if (ss_is_hard_set(study))
        ss_table_add_note(table, "The witness proves nothing here: it steers all agents, and a "
                                 "robot cannot steer the people.");
}

static ss_status fill(ss_study *study, const bool *wanted, ss_table *table, ss_error *err)
{
    board b = {0};
    ss_status status = SS_OK;
    const char *category, *path = ss_study_path(study);
    begin(study, table);
    for (size_t i = 0; status == SS_OK && (category = ss_study_category(study, i)); i++)
        if (wanted[i])
            status = add_category(&b, study, category, table, err);
    if (status == SS_OK && b.count == 0)
        status =
            ss_fail(err, SS_EINPUT,
                    "%s has no results of robots here; run 'steerspace simulate %s --robot' first",
                    path, path);
    for (size_t i = 0; status == SS_OK && i < b.count; i++) {
        b.rows[i].mean = ss_robot_results_mean(b.rows[i].results, b.rows[i].count);
        b.rows[i].is_complete = b.rows[i].count == protocol_size(study, wanted, &b.rows[i]);
    }
    if (status == SS_OK)
        qsort(b.rows, b.count, sizeof *b.rows, by_protocol_then_merit);
    for (size_t i = 0; status == SS_OK && i < b.count; i++)
        put_row(&b, &b.rows[i], table);
    for (size_t i = 0; i < b.count; i++)
        free(b.rows[i].results);
    free(b.rows);
    return status;
}

const ss_table_kind ss_robots_table = {.name = "robots", .fill = fill};

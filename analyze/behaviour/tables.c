#include "analyze/behaviour/tables.h"

#include "core/base/array.h"
#include "core/text/number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { PAGE_ROWS = 10000, MAX_PERIODS = 100000 };

static const char *needs_text(unsigned needs)
{
    static const char *const texts[] = {NULL, "goals", "obstacles", "goals, obstacles"};
    return texts[needs];
}

ss_status ss_rules_table(const ss_rules *rules, ss_table **out, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "rule"}, {.name = "needs"}, {.name = "about", .heading = "an agent..."}};
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    for (size_t rule = 0; rule < rules->count; rule++) {
        unsigned needs = SS_NEEDS_GOALS | SS_NEEDS_OBSTACLES;
        for (size_t i = 0; i < rules->pattern_count; i++)
            if (rules->patterns[i].rule == rule)
                needs &= rules->patterns[i].needs;
        ss_table_put_text(table, rules->names[rule]);
        ss_table_put_text(table, needs_text(needs));
        ss_table_put_text(table, rules->abouts[rule]);
    }
    return ss_table_finish(table, SS_OK, out, err);
}

ss_status ss_totals_table(const ss_rules *rules, const ss_episode_log *log,
                          const ss_detection *detection, ss_table **out, ss_error *err)
{
    static const ss_column columns[] = {
        {.name = "rule"},
        {.name = "episodes", .type = SS_COLUMN_INTEGER},
        {.name = "per_agent_hour",
         .type = SS_COLUMN_REAL,
         .decimals = 1,
         .heading = "an agent-hour"},
        {.name = "share",
         .type = SS_COLUMN_REAL,
         .decimals = 1,
         .percent = true,
         .heading = "of the time"},
    };
    ss_table *table = ss_table_create(columns, SS_COUNT(columns));
    char seconds[SS_NUMBER_BYTES];
    ss_format_fixed(seconds, detection->agent_seconds, 0);
    ss_table_set_title(table, "%zu agents, present for %s s in all", detection->people, seconds);
    for (size_t rule = 0; rule < rules->count; rule++) {
        const struct ss_rule_total *total = &log->totals[rule];
        double seconds_seen = detection->lacking[rule] ? NAN : detection->agent_seconds;
        ss_table_put_text(table, rules->names[rule]);
        if (detection->lacking[rule])
            ss_table_put_empty(table);
        else
            ss_table_put_integer(table, (int64_t)total->episodes);
        ss_table_put_real(table, (double)total->episodes * 3600 / seconds_seen);
        ss_table_put_real(table, total->seconds / seconds_seen);
    }
    return ss_table_finish(table, SS_OK, out, err);
}

typedef struct timeline {
    const ss_rules *rules;
    const ss_detection *detection;
    double period;
    size_t row, row_count;
    int64_t counts[SS_MAX_RULES]; /* in the row being made */
    ss_table *table;
} timeline;

static void end_rows_before(timeline *t, size_t row)
{
    for (; t->row < row; t->row++) {
        int64_t total = 0;
        for (size_t rule = 0; rule < t->rules->count; rule++)
            total += t->counts[rule];
        double start = t->detection->start + (double)t->row * t->period;
        ss_table_put_real(t->table, start);
        ss_table_put_real(t->table, ss_min(start + t->period, t->detection->end));
        ss_table_put_integer(t->table, total);
        for (size_t rule = 0; rule < t->rules->count; rule++)
            if (t->detection->lacking[rule])
                ss_table_put_empty(t->table);
            else
                ss_table_put_integer(t->table, t->counts[rule]);
        memset(t->counts, 0, sizeof t->counts);
    }
}

static ss_status count_in_period(void *context, const ss_episode *episode, ss_error *err)
{
    (void)err;
    timeline *t = context;
    double row = (episode->start - t->detection->start + 1e-6) / t->period;
    end_rows_before(t, (size_t)ss_clamp(row, 0, (double)t->row_count - 1));
    t->counts[episode->rule]++;
    return SS_OK;
}

ss_status ss_timeline_table(const ss_rules *rules, ss_episode_log *log,
                            const ss_detection *detection, double period, ss_table **out,
                            ss_error *err)
{
    static const ss_column columns[] = {{.name = "start", .type = SS_COLUMN_REAL, .decimals = 2},
                                        {.name = "end", .type = SS_COLUMN_REAL, .decimals = 2},
                                        {.name = "total", .type = SS_COLUMN_INTEGER}};
    double rows = ss_max(1, ceil((detection->end - detection->start) / period - 1e-6));
    if (rows > MAX_PERIODS)
        return ss_fail(err, SS_EUSAGE, "that makes over %d periods; give longer ones", MAX_PERIODS);
    timeline t = {rules, detection, period, .row_count = (size_t)rows,
                  .table = ss_table_create(columns, SS_COUNT(columns))};
    for (size_t rule = 0; rule < rules->count; rule++)
        ss_table_add_column(t.table, (ss_column){.name = rules->names[rule],
                                                 .type = SS_COLUMN_INTEGER,
                                                 .data_only = log->totals[rule].episodes == 0});
    ss_status status = ss_episode_log_replay(log, (ss_episode_sink){count_in_period, &t}, err);
    end_rows_before(&t, t.row_count);
    return ss_table_finish(t.table, status, out, err);
}

typedef struct pager {
    const ss_rules *rules;
    ss_table_format format;
    FILE *stream;
    const ss_file_labels *labels;
    bool has_further_agents; /* whether any episode has three or more agents */
    ss_table *table;
    size_t rows, pages;
} pager;

static void begin_page(pager *p)
{
    ss_column_type id_type = p->labels->ids.count ? SS_COLUMN_TEXT : SS_COLUMN_INTEGER;
    const ss_column columns[] = {
        {.name = "run"},
        {.name = "rule"},
        {.name = "agent", .type = id_type},
        {.name = "other", .type = id_type},
        {.name = "start", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "end", .type = SS_COLUMN_REAL, .decimals = 2},
        {.name = "further", .heading = "further agents", .data_only = !p->has_further_agents},
    };
    size_t first = p->labels->runs.count == 0;
    p->table = ss_table_create(columns + first, SS_COUNT(columns) - first);
    p->rows = 0;
}

/* Each page is a complete table. Joining them drops CSV's later headers and JSON's inner
 * brackets. */
static void put_joined(const pager *p, const char *text, size_t length, bool is_last)
{
    const char *end = text + length;
    if (p->format == SS_TABLE_JSON && !is_last)
        end -= strlen("\n]\n");
    if (p->pages > 0 && p->format != SS_TABLE_ALIGNED)
        text += strcspn(text, "\n") + 1;
    if (p->pages > 0 && p->format != SS_TABLE_CSV)
        fputs(p->format == SS_TABLE_JSON ? ",\n" : "\n", p->stream);
    fwrite(text, 1, (size_t)(end - text), p->stream);
}

static ss_status end_page(pager *p, bool is_last, ss_error *err)
{
    ss_table *table = p->table;
    p->table = NULL;
    SS_TRY(ss_table_finish(table, SS_OK, &table, err));
    char *text = NULL;
    size_t length = 0;
    FILE *memory = open_memstream(&text, &length);
    ss_status status = memory ? ss_table_write(table, p->format, memory, err) : ss_fail_memory(err);
    if (status == SS_OK)
        put_joined(p, text, length, is_last);
    if (status == SS_OK && (fflush(p->stream) != 0 || ferror(p->stream)))
        status = ss_fail(err, SS_EIO, "cannot write the episodes: %s", strerror(errno));
    if (memory)
        fclose(memory);
    free(text);
    ss_table_free(table);
    p->pages++;
    return status;
}

static void put_id(const pager *p, int64_t id)
{
    if (p->labels->ids.count)
        ss_table_put_text(p->table, ss_labels_text(&p->labels->ids, id));
    else
        ss_table_put_integer(p->table, id);
}

static ss_status put_episode(void *context, const ss_episode *episode, ss_error *err)
{
    pager *p = context;
    if (p->stream && p->rows == PAGE_ROWS) {
        SS_TRY(end_page(p, false, err));
        begin_page(p);
    }
    p->rows++;
    if (p->labels->runs.count)
        ss_table_put_text(p->table, p->labels->runs.items[episode->run].text);
    ss_table_put_text(p->table, p->rules->names[episode->rule]);
    put_id(p, episode->agents[0]);
    if (episode->agent_count > 1)
        put_id(p, episode->agents[1]);
    else
        ss_table_put_empty(p->table);
    ss_table_put_real(p->table, episode->start);
    ss_table_put_real(p->table, episode->end);
    char further[SS_MAX_EPISODE_AGENTS * sizeof(ss_id_text)], *end = further;
    for (size_t role = 2; role < episode->agent_count; role++) {
        int64_t id = episode->agents[role];
        if (end > further)
            *end++ = ' ';
        end = stpcpy(end, ss_show_id(ss_labels_text(&p->labels->ids, id), id).text);
    }
    ss_table_put_text(p->table, end > further ? further : NULL);
    return SS_OK;
}

static ss_status put_episodes(pager *p, ss_episode_log *log, ss_error *err)
{
    static const ss_file_labels none;
    const ss_rules *rules = p->rules;
    p->labels = log->labels ? log->labels : &none;
    for (size_t i = 0; i < rules->pattern_count; i++)
        p->has_further_agents |=
            rules->patterns[i].role_count > 2 && log->totals[rules->patterns[i].rule].episodes > 0;
    begin_page(p);
    return ss_episode_log_replay(log, (ss_episode_sink){put_episode, p}, err);
}

ss_status ss_episodes_write(const ss_rules *rules, ss_episode_log *log, ss_table_format format,
                            FILE *stream, ss_error *err)
{
    pager p = {.rules = rules, .format = format, .stream = stream};
    ss_status status = put_episodes(&p, log, err);
    if (status == SS_OK)
        status = end_page(&p, true, err);
    ss_table_free(p.table);
    return status;
}

ss_status ss_episodes_table(const ss_rules *rules, ss_episode_log *log, ss_table **out,
                            ss_error *err)
{
    pager p = {.rules = rules};
    ss_status status = put_episodes(&p, log, err);
    return ss_table_finish(p.table, status, out, err);
}

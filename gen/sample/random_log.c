#include "gen/sample/random_log.h"

#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

enum { SPANS_PER_SECTION = SS_FOR_BODY, SPANS_PER_COPY = 2 };

ss_status ss_random_log_copy(const ss_random_log *log, ss_random_log *copy, ss_error *err)
{
    *copy = (ss_random_log){.span_count = log->span_count, .draw_capacity = 1};
    for (size_t i = 0; i < log->span_count; i++)
        copy->draw_capacity += log->spans[i].count;
    copy->spans = calloc(log->span_count + 1, sizeof *copy->spans);
    copy->draws = calloc(copy->draw_capacity, sizeof *copy->draws);
    if (!copy->spans || !copy->draws)
        return ss_fail_memory(err);
    for (size_t i = 0; i < log->span_count; i++) {
        ss_random_span span = log->spans[i];
        if (span.count > 0)
            memcpy(copy->draws + copy->draw_count, log->draws + span.first,
                   span.count * sizeof *copy->draws);
        copy->spans[i] = (ss_random_span){.first = copy->draw_count, .count = span.count};
        copy->draw_count += span.count;
    }
    return SS_OK;
}

void ss_random_log_free(ss_random_log *log)
{
    free(log->spans);
    free(log->draws);
    *log = (ss_random_log){0};
}

static unsigned long draw(void *state)
{
    ss_recorder *recorder = state;
    ss_random_log *log = &recorder->log;
    uint32_t bits = 0;
    if (recorder->unread.count > 0) {
        bits = recorder->replay->draws[recorder->unread.first++];
        recorder->unread.count--;
    } else {
        bits = ss_pcg_next(recorder->pcg);
    }
    if (SS_RESERVE(log->draws, log->draw_capacity, log->draw_count + 1)) {
        log->draws[log->draw_count++] = bits;
        recorder->span->count++;
    } else {
        recorder->out_of_memory = true;
    }
    return bits;
}

static double draw_uniform(void *state)
{
    return (double)draw(state) * 0x1p-32;
}

/* This has the range of ss_pcg_type, so that GSL derives the same numbers from the same bits. */
static const gsl_rng_type recorder_type = {
    .name = "recorder", .max = UINT32_MAX, .get = draw, .get_double = draw_uniform};

ss_status ss_recorder_begin(ss_recorder *recorder, gsl_rng *rng, ss_error *err)
{
    const ss_category *category = recorder->category;
    ss_random_log *log = &recorder->log;
    for (size_t i = 0; i < category->section_count; i++) {
        recorder->first_span[i] = log->span_count;
        log->span_count += SPANS_PER_SECTION + SPANS_PER_COPY * (size_t)category->sections[i].most;
    }
    *rng = (gsl_rng){&recorder_type, recorder};
    recorder->span = log->spans = calloc(log->span_count + 1, sizeof *log->spans);
    return log->spans ? SS_OK : ss_fail_memory(err);
}

void ss_recorder_select(ss_recorder *recorder, const ss_spec_section *section, ss_purpose purpose,
                        uint32_t copy)
{
    if (!recorder)
        return;
    size_t place = recorder->first_span[section - recorder->category->sections] + purpose +
                   SPANS_PER_COPY * (size_t)copy;
    ss_random_log *log = &recorder->log;
    ss_random_span *span = &log->spans[place];
    if (span == recorder->span) /* an immediate retry overwrites the previous try */
        log->draw_count = span->first;
    bool replays = recorder->replay && !span->begun;
    recorder->unread = replays ? recorder->replay->spans[place] : (ss_random_span){0};
    *span = (ss_random_span){.first = log->draw_count, .begun = true};
    recorder->span = span;
}

ss_status ss_recorder_end(ss_recorder *recorder, ss_status status, ss_random_log *log,
                          ss_error *err)
{
    if (status == SS_OK && recorder->out_of_memory)
        status = ss_fail_memory(err);
    if (status == SS_OK && log)
        status = ss_random_log_copy(&recorder->log, log, err);
    ss_random_log_free(&recorder->log);
    return status;
}

#include "gen/sample/random_log.h"

#include "core/base/array.h"

#include <stdlib.h>
#include <string.h>

enum { CLIPS_A_SECTION = SS_FOR_BODY, CLIPS_A_COPY = 2 };

ss_status ss_random_log_copy(const ss_random_log *tape, ss_random_log *copy, ss_error *err)
{
    *copy = (ss_random_log){.clip_count = tape->clip_count, .draw_capacity = 1};
    for (size_t i = 0; i < tape->clip_count; i++)
        copy->draw_capacity += tape->clips[i].count;
    copy->clips = calloc(tape->clip_count + 1, sizeof *copy->clips);
    copy->draws = calloc(copy->draw_capacity, sizeof *copy->draws);
    if (!copy->clips || !copy->draws)
        return ss_fail_memory(err);
    for (size_t i = 0; i < tape->clip_count; i++) {
        ss_random_span clip = tape->clips[i];
        if (clip.count > 0)
            memcpy(copy->draws + copy->draw_count, tape->draws + clip.first,
                   clip.count * sizeof *copy->draws);
        copy->clips[i] = (ss_random_span){.first = copy->draw_count, .count = clip.count};
        copy->draw_count += clip.count;
    }
    return SS_OK;
}

void ss_random_log_free(ss_random_log *tape)
{
    free(tape->clips);
    free(tape->draws);
    *tape = (ss_random_log){0};
}

static unsigned long draw(void *state)
{
    ss_recorder *recorder = state;
    ss_random_log *tape = &recorder->tape;
    uint32_t bits = 0;
    if (recorder->unread.count > 0) {
        bits = recorder->replay->draws[recorder->unread.first++];
        recorder->unread.count--;
    } else {
        bits = ss_pcg_next(recorder->chance);
    }
    if (SS_RESERVE(tape->draws, tape->draw_capacity, tape->draw_count + 1)) {
        tape->draws[tape->draw_count++] = bits;
        recorder->clip->count++;
    } else {
        recorder->out_of_memory = true;
    }
    return bits;
}

static double draw_share(void *state)
{
    return (double)draw(state) * 0x1p-32;
}

/* It has the range of ss_pcg_type, so that GSL makes the same numbers of the same bits. */
static const gsl_rng_type recorder_type = {
    .name = "tape", .max = UINT32_MAX, .get = draw, .get_double = draw_share};

ss_status ss_recorder_begin(ss_recorder *recorder, gsl_rng *rng, ss_error *err)
{
    const ss_category *category = recorder->category;
    ss_random_log *tape = &recorder->tape;
    for (size_t i = 0; i < category->section_count; i++) {
        recorder->first_clip[i] = tape->clip_count;
        tape->clip_count += CLIPS_A_SECTION + CLIPS_A_COPY * (size_t)category->sections[i].most;
    }
    *rng = (gsl_rng){&recorder_type, recorder};
    recorder->clip = tape->clips = calloc(tape->clip_count + 1, sizeof *tape->clips);
    return tape->clips ? SS_OK : ss_fail_memory(err);
}

void ss_recorder_cue(ss_recorder *recorder, const ss_spec_section *section, ss_purpose purpose,
                     uint32_t copy)
{
    if (!recorder)
        return;
    size_t place = recorder->first_clip[section - recorder->category->sections] + purpose +
                   CLIPS_A_COPY * (size_t)copy;
    ss_random_log *tape = &recorder->tape;
    ss_random_span *clip = &tape->clips[place];
    if (clip == recorder->clip) /* tried again at once, so its room can be used again */
        tape->draw_count = clip->first;
    bool replays = recorder->replay && !clip->begun;
    recorder->unread = replays ? recorder->replay->clips[place] : (ss_random_span){0};
    *clip = (ss_random_span){.first = tape->draw_count, .begun = true};
    recorder->clip = clip;
}

ss_status ss_recorder_end(ss_recorder *recorder, ss_status status, ss_random_log *tape,
                          ss_error *err)
{
    if (status == SS_OK && recorder->out_of_memory)
        status = ss_fail_memory(err);
    if (status == SS_OK && tape)
        status = ss_random_log_copy(&recorder->tape, tape, err);
    ss_random_log_free(&recorder->tape);
    return status;
}

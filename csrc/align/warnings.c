#include "align/warnings.h"

#include "frontend/level.h"

#define QUIET_DB_Q8 (-45 * 256)
#define NOISY_DB_Q8 (11 * 256)
#define SHORTEST_NOISE_MS 200
#define AUDIBLE_DB_Q8 (38 * 256) /* under the learner */
#define SHORTEST_OTHER_SPEECH_MS 240
#define PERIODIC_Q8 130
#define CLEAR_OF_READING_MS 200
#define ABOVE_FLOOR_DB_Q8 (8 * 256)
/* In a dry room, some sound stops by this much in so short a time. */
#define SUDDEN_DROP_DB_Q8 (14 * 256)
#define DROP_FROM_DB_Q8 (28 * 256) /* under the peak, as the next two are */
#define SUDDEN_MS 60
#define TAIL_START_DB_Q8 (21 * 256)
#define TAIL_END_DB_Q8 (33 * 256)
#define TAIL_RIPPLE_DB_Q8 (6 * 256)
#define SHORTEST_TAIL_MS 70
#define LONGEST_TAIL_MS 650
#define CUT_DB_Q8 (10 * 256)
#define CUT_MS 40

static bool is_noisy(const pron_utterance *utterance) {
    int64_t sums_db_q8[2] = {0, 0};
    uint32_t counts[2] = {0, 0};
    for (uint32_t step = 0; step < utterance->trellis.step_count; step++) {
        int32_t level_db_q8 = utterance->track.level_db_q8[pron_step_to_frame(utterance, step)];
        uint32_t is_speech = !pron_is_background(&utterance->trellis, step) &&
                             pron_step_sounds_spoken(utterance, step);
        bool is_beep = utterance->trellis.owners[step] == PRON_OWNER_MACHINE &&
                       level_db_q8 > utterance->peak_db_q8 - NOISY_DB_Q8;
        if (level_db_q8 > PRON_DIGITAL_SILENCE_DB_Q8 && !is_beep) {
            sums_db_q8[is_speech] += level_db_q8;
            counts[is_speech]++;
        }
    }
    if (!counts[1] || counts[0] < pron_ms_to_steps(utterance, SHORTEST_NOISE_MS))
        return false;
    int32_t noise_db_q8 = pron_divide(sums_db_q8[0], counts[0]);
    return pron_divide(sums_db_q8[1], counts[1]) - noise_db_q8 < NOISY_DB_Q8;
}

static uint32_t steps_in(const pron_utterance *utterance, uint32_t frames) {
    return frames / utterance->trellis.frames_per_step;
}

/* A network that has learnt to pass over faint talkers calls them silence, so a pitch that stands
 * above the floor counts too. An echo only ever falls. */
static uint32_t count_other_speech(const pron_utterance *utterance, const pron_learner *learner,
                                   int32_t floor_db_q8, uint32_t start, uint32_t end) {
    uint32_t count = 0, back = pron_ms_to_steps(utterance, SUDDEN_MS),
             reach = pron_ms_to_steps(utterance, CLEAR_OF_READING_MS), since_loud = 0;
    for (uint32_t step = (uint32_t)pron_max((int32_t)start, (int32_t)back); step + reach < end;
         step++) {
        int32_t level_db_q8 = pron_step_db_q8(utterance, step);
        since_loud = pron_is_loud(learner, level_db_q8) ? 0 : since_loud + 1;
        count += since_loud > reach && level_db_q8 > pron_learner_db_q8(learner) - AUDIBLE_DB_Q8 &&
                 level_db_q8 >= pron_step_db_q8(utterance, step - back) &&
                 utterance->track.voicing_q8[pron_step_to_frame(utterance, step)] >= PERIODIC_Q8 &&
                 (pron_step_sounds_spoken(utterance, step) ||
                  level_db_q8 > floor_db_q8 + ABOVE_FLOOR_DB_Q8);
    }
    return count;
}

static bool has_other_speech(const pron_utterance *utterance, const pron_outline *outline,
                             const pron_learner *learner) {
    uint32_t step_count = utterance->trellis.step_count, count = 0, reached = 0;
    int32_t floor_db_q8 = 0;
    for (uint32_t step = 0; step < step_count; step++)
        if (pron_step_db_q8(utterance, step) > PRON_DIGITAL_SILENCE_DB_Q8)
            floor_db_q8 = pron_min(floor_db_q8, pron_step_db_q8(utterance, step));
    for (uint32_t i = 0; i < outline->spoken_count; i++) {
        count += count_other_speech(utterance, learner, floor_db_q8, reached,
                                    steps_in(utterance, outline->spans[i].start));
        reached = steps_in(utterance, outline->spans[i].end);
    }
    count += count_other_speech(utterance, learner, floor_db_q8, reached, step_count);
    return outline->spoken_count && count >= pron_ms_to_steps(utterance, SHORTEST_OTHER_SPEECH_MS);
}

/* Nothing stops suddenly, and the last loud sound dies away slowly and evenly. */
static bool is_reverberant(const pron_utterance *utterance, const pron_learner *learner) {
    const pron_track *track = &utterance->track;
    uint32_t sudden = SUDDEN_MS * 1000 / utterance->frame_us, frame = 0, tail = 0;
    for (uint32_t i = 0; i + sudden < track->frame_count; i++) {
        const int16_t *level = &track->level_db_q8[i];
        if (level[0] > utterance->peak_db_q8 - DROP_FROM_DB_Q8 &&
            level[0] - level[sudden] >= SUDDEN_DROP_DB_Q8)
            return false;
        frame = pron_is_loud(learner, level[0]) ? i : frame;
    }
    for (int32_t lowest_db_q8 = utterance->peak_db_q8; frame < track->frame_count; frame++) {
        int32_t level_db_q8 = track->level_db_q8[frame];
        if (level_db_q8 < utterance->peak_db_q8 - TAIL_END_DB_Q8) {
            int32_t tail_ms = pron_frames_to_ms(utterance, tail);
            return tail_ms >= SHORTEST_TAIL_MS && tail_ms <= LONGEST_TAIL_MS;
        }
        if (tail && level_db_q8 > lowest_db_q8 + TAIL_RIPPLE_DB_Q8)
            return false;
        lowest_db_q8 = pron_min(lowest_db_q8, level_db_q8);
        tail += lowest_db_q8 < utterance->peak_db_q8 - TAIL_START_DB_Q8;
    }
    return false;
}

/* The learner's voice is still at strength when the audio ends. */
static bool is_cut_off(const pron_utterance *utterance, const pron_outline *outline,
                       const pron_learner *learner) {
    uint32_t step_count = utterance->trellis.step_count, last = pron_ms_to_steps(utterance, CUT_MS);
    uint32_t slot_count = utterance->graph->script.slot_count;
    if (!outline->spoken_count)
        return false;
    /* With words still to come, even a dip between two sounds is mid-speech. */
    bool is_unfinished = !utterance->path[slot_count - 1].end;
    if (is_unfinished)
        last = pron_ms_to_steps(utterance, CLEAR_OF_READING_MS);
    uint32_t strong = 0, first = step_count > last ? step_count - last : 0;
    for (uint32_t step = first; step < step_count; step++)
        strong += pron_step_db_q8(utterance, step) >= pron_learner_db_q8(learner) - CUT_DB_Q8;
    return is_unfinished ? strong > 0 : strong == step_count - first;
}

uint32_t pron_find_warnings(const pron_utterance *utterance, uint32_t clipped_samples,
                            uint32_t frame_samples) {
    uint32_t warnings = 0;
    if (clipped_samples > utterance->track.frame_count * frame_samples / 1000)
        warnings |= PRON_WARNING_CLIPPED;
    if (utterance->peak_db_q8 < QUIET_DB_Q8)
        warnings |= PRON_WARNING_QUIET;
    if (is_noisy(utterance))
        warnings |= PRON_WARNING_NOISY;
    return warnings;
}

uint32_t pron_find_voice_warnings(const pron_utterance *utterance, const pron_outline *outline,
                                  const pron_learner *learner) {
    uint32_t warnings = 0;
    if (has_other_speech(utterance, outline, learner))
        warnings |= PRON_WARNING_OTHER_SPEECH;
    if (outline->spoken_count && is_reverberant(utterance, learner))
        warnings |= PRON_WARNING_REVERBERANT;
    if (outline->is_whispered)
        warnings |= PRON_WARNING_UNVOICED;
    if (is_cut_off(utterance, outline, learner))
        warnings |= PRON_WARNING_CUT_OFF;
    return warnings;
}

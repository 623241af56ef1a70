#include "evidence/head_inputs.h"

#include "base/fixed.h"

#define ONE 1024
#define WORST_COST (12 * PRON_COSTS_PER_NAT)
#define COST_Q10 (ONE / 4 / PRON_COSTS_PER_NAT) /* four nats make 1 */
#define LONGEST_GAP_MS 3000
/* Longer texts must look like the sentences that the head was trained on. */
#define MOST_PHONES 40

int32_t pron_probability_q10(int32_t cost) {
    static const int16_t TABLE[] = {1024, 621, 377, 228, 139, 84, 51, 31, 19, 11, 7, 4, 3, 2, 1, 0};
    int32_t index = cost >> 3;
    return index >= 15 ? 0 : TABLE[index] - (((TABLE[index] - TABLE[index + 1]) * (cost & 7)) >> 3);
}

/* ln(a / b) */
static int16_t log_ratio_q10(uint32_t a, uint32_t b) {
    return (int16_t)pron_round_shift((int64_t)(pron_log2_q16(a) - pron_log2_q16(b)) * PRON_LN2_Q16,
                                     22);
}

static int16_t gap_q10(const pron_utterance *utterance, uint32_t steps) {
    return log_ratio_q10(
        (uint32_t)pron_min(pron_steps_to_ms(utterance, steps), LONGEST_GAP_MS) + 100, 100);
}

static int16_t within(int32_t value, int32_t limit) {
    return (int16_t)pron_clamp(value, -limit, limit);
}

int32_t pron_voice_level_db_q8(const pron_utterance *utterance, uint32_t first, uint32_t end) {
    int64_t sum_db_q8 = 0;
    uint32_t count = 0;
    for (uint32_t i = first; i < end; i++) {
        const pron_segment *segment = &utterance->alignment.segments[i];
        for (uint32_t step = segment->start; step < segment->end; step++, count++)
            sum_db_q8 += utterance->track.level_db_q8[pron_step_to_frame(utterance, step)];
    }
    return pron_divide(sum_db_q8, count);
}

static int16_t *add_phone_profile(const pron_utterance *utterance, const pron_segment *segment,
                                  int16_t *out) {
    int32_t length = segment->end - segment->start;
    for (uint32_t phone = 0; phone < utterance->inventory->phone_count; phone++) {
        pron_hmm hmm = pron_hmm_at(utterance->hmms, phone);
        int32_t costs = 0, probabilities_q10 = 0;
        for (uint32_t step = segment->start; step < segment->end; step++) {
            int32_t cost = pron_best_state_cost(pron_trellis_row(&utterance->trellis, step), hmm);
            costs += pron_min(cost, WORST_COST);
            probabilities_q10 += pron_probability_q10(cost);
        }
        *out++ = (int16_t)(costs * COST_Q10 / length);
        *out++ = (int16_t)(probabilities_q10 / length);
        *out++ = phone == segment->phone ? ONE : 0;
    }
    return out;
}

static void add_fit(const pron_utterance *utterance, const pron_segment *segment,
                    const pron_phone_rank *rank, int16_t *out) {
    int32_t length = segment->end - segment->start, sum = 0, lowest = WORST_COST, highest = 0,
            probabilities_q10 = 0, certainty_q8 = 0;
    for (uint32_t step = segment->start; step < segment->end; step++) {
        int32_t cost =
            pron_min(pron_cost_at(&utterance->trellis, step, utterance->alignment.emissions[step]),
                     WORST_COST);
        sum += cost;
        lowest = pron_min(lowest, cost);
        highest = pron_max(highest, cost);
        probabilities_q10 += pron_probability_q10(cost);
        certainty_q8 += within(utterance->trellis.best_q8[step], 8 * 256);
    }
    out[PRON_PHONE_CUE_MEAN_COST] = (int16_t)(sum * COST_Q10 / length);
    out[PRON_PHONE_CUE_LOWEST_COST] = (int16_t)(lowest * COST_Q10);
    out[PRON_PHONE_CUE_HIGHEST_COST] = (int16_t)(highest * COST_Q10);
    out[PRON_PHONE_CUE_PROBABILITY] = (int16_t)(probabilities_q10 / length);
    out[PRON_PHONE_CUE_CERTAINTY] = (int16_t)(certainty_q8 / length * 4);
    out[PRON_PHONE_CUE_MARGIN] = within(rank->lead / length * COST_Q10, 3 * ONE);
    out[PRON_PHONE_CUE_RANK] = log_ratio_q10(rank->rank, 1);
    out[PRON_PHONE_CUE_DURATION] = log_ratio_q10(
        (uint32_t)pron_min(pron_steps_to_ms(utterance, (uint32_t)length), LONGEST_GAP_MS), 100);
}

static void add_prosody(const pron_evidence *evidence, int32_t voice_db_q8,
                        const pron_segment *segment, int16_t *out) {
    const pron_utterance *utterance = evidence->utterance;
    const pron_track *track = &utterance->track;
    uint32_t first = pron_step_to_frame(utterance, segment->start),
             end = pron_step_to_frame(utterance, segment->end);
    int32_t levels_q8 = 0, peak_q8 = INT16_MIN, voicing_q8 = 0, pitches_q8 = 0, voiced = 0,
            first_pitch_q8 = 0, last_pitch_q8 = 0;
    for (uint32_t frame = first; frame < end; frame++) {
        int32_t level_q8 = within(track->level_db_q8[frame] - voice_db_q8, 30 * 256);
        levels_q8 += level_q8;
        peak_q8 = pron_max(peak_q8, level_q8);
        voicing_q8 += track->voicing_q8[frame];
        if (track->pitch_st_q8[frame]) {
            last_pitch_q8 =
                within(track->pitch_st_q8[frame] - evidence->pitch.median_st_q8, 10 * 256);
            first_pitch_q8 = voiced++ ? first_pitch_q8 : last_pitch_q8;
            pitches_q8 += last_pitch_q8;
        }
    }
    int32_t frames = (int32_t)(end - first);
    out[PRON_PHONE_CUE_MEAN_LEVEL] = (int16_t)(levels_q8 / frames / 2);
    out[PRON_PHONE_CUE_PEAK_LEVEL] = (int16_t)(peak_q8 / 2);
    out[PRON_PHONE_CUE_VOICING] = (int16_t)(voicing_q8 / frames * 4);
    out[PRON_PHONE_CUE_MEAN_PITCH] = (int16_t)(voiced ? pitches_q8 / voiced : 0);
    out[PRON_PHONE_CUE_PITCH_RISE] = (int16_t)(last_pitch_q8 - first_pitch_q8);
}

/* One side of a phone: the gap there, the speech in it, and what comes beyond. The cues of
 * the side after lie in the same order as those before. */
static void add_side(const pron_utterance *utterance, const pron_segment *segment,
                     const pron_segment *other, uint32_t start, uint32_t end,
                     uint32_t words_between, int16_t *out) {
    /* Silence before and after a sentence must not count. */
    out[PRON_PHONE_CUE_GAP_BEFORE] = other ? gap_q10(utterance, end - start) : 0;
    out[PRON_PHONE_CUE_SPEECH_BEFORE] =
        gap_q10(utterance, pron_speech_between(utterance, start, end));
    out[PRON_PHONE_CUE_NOTHING_BEFORE] = other ? 0 : ONE;
    out[PRON_PHONE_CUE_WORD_BREAK_BEFORE] = other && other->word == segment->word ? 0 : ONE;
    out[PRON_PHONE_CUE_OMISSION_BEFORE] = words_between ? ONE : 0;
}

static void add_contest(const pron_contest *contest, int16_t *out) {
    out[PRON_CONTEST_CUE_ODDS] = within(contest->odds_q10, PRON_LONGEST_ODDS_Q10) / 4;
    out[PRON_CONTEST_CUE_CHANCE] = (int16_t)(pron_sigmoid_q16(contest->odds_q10 * 64) / 32);
    out[PRON_CONTEST_CUE_NEAR_ODDS] = contest->near.odds_q10 / 4;
    out[PRON_CONTEST_CUE_NEAR_EVIDENCE] = contest->near.evidence_q10 / 2;
    out[PRON_CONTEST_CUE_ANY_ODDS] = contest->any.odds_q10 / 4;
    out[PRON_CONTEST_CUE_ACCEPTED] = contest->accepted_q10;
    out[PRON_CONTEST_CUE_WEAK_WORD] = contest->place & PRON_PLACE_WEAK_WORD ? ONE : 0;
}

void pron_phone_inputs(const pron_evidence *evidence, int32_t voice_db_q8, uint32_t index,
                       int16_t *out) {
    const pron_utterance *utterance = evidence->utterance;
    const pron_segment *segment = &utterance->alignment.segments[index];
    const pron_segment *before = index ? segment - 1 : NULL;
    const pron_segment *after = index + 1 < utterance->alignment.segment_count ? segment + 1 : NULL;
    int32_t word_before = before ? before->word : -1,
            word_after = after ? after->word : (int32_t)utterance->graph->script.word_count;
    out = add_phone_profile(utterance, segment, out);
    add_fit(utterance, segment, &evidence->phones[index], out);
    add_prosody(evidence, voice_db_q8, segment, out);
    add_side(utterance, segment, pron_starts_sentence(utterance, index) ? NULL : before,
             before ? before->end : 0, segment->start, segment->word - word_before > 1, out);
    add_side(utterance, segment, pron_starts_sentence(utterance, index + 1) ? NULL : after,
             segment->end, after ? after->start : utterance->trellis.step_count,
             word_after - segment->word > 1,
             out + (PRON_PHONE_CUE_GAP_AFTER - PRON_PHONE_CUE_GAP_BEFORE));
    /* One-syllable words carry any stress digit, depending on the dictionary. */
    const pron_script *script = &utterance->graph->script;
    const pron_script_word *word = &script->words[segment->word];
    bool is_long = word->slot_count > 1 ||
                   script->readings[utterance->path[word->first_slot].reading].syllable_count > 1;
    out[PRON_PHONE_CUE_IN_LONG_WORD] = is_long ? ONE : 0;
    out[PRON_PHONE_CUE_STRESSED] = is_long && segment->stress == 1 ? ONE : 0;
    out[PRON_PHONE_CUE_UNSTRESSED] = is_long && segment->stress == 0 ? ONE : 0;
    add_contest(&evidence->contests[index], out + PRON_PHONE_CUES);
}

void pron_sentence_inputs(const pron_evidence *evidence, int16_t out[PRON_SENTENCE_CUES]) {
    const pron_utterance *utterance = evidence->utterance;
    const pron_alignment *alignment = &utterance->alignment;
    uint32_t count = alignment->segment_count, slots = utterance->graph->script.slot_count;
    uint32_t speaking = 0, pausing = 0, pauses = 0, spoken_slots = 0, explained = 0;
    for (uint32_t i = 0; i < count; i++) {
        const pron_segment *segment = &alignment->segments[i];
        speaking += segment->end - segment->start;
        explained += pron_speech_between(utterance, segment->start, segment->end);
        /* A pause at punctuation is no fault. */
        bool is_free = i && segment[-1].word != segment->word &&
                       utterance->graph->script.words[segment[-1].word].ends_phrase;
        uint32_t gap = i && !is_free ? segment->start - segment[-1].end : 0;
        pausing += gap;
        pauses += pron_steps_to_ms(utterance, gap) >= 200;
    }
    for (uint32_t slot = 0; slot < slots; slot++)
        spoken_slots += utterance->path[slot].end != 0;
    uint32_t speech = pron_speech_between(utterance, 0, utterance->trellis.step_count);
    /* One word inserted beside a short text must look like one in a sentence. */
    speech += (uint32_t)pron_min((int32_t)pron_inserted_speech(utterance), (int32_t)explained / 8);
    out[PRON_SENTENCE_CUE_LENGTH] =
        log_ratio_q10((uint32_t)pron_min((int32_t)count, MOST_PHONES), 16);
    out[PRON_SENTENCE_CUE_PHONE_TIME] =
        log_ratio_q10((uint32_t)pron_steps_to_ms(utterance, speaking), 100 * count);
    out[PRON_SENTENCE_CUE_PHONE_AND_PAUSE_TIME] =
        log_ratio_q10((uint32_t)pron_steps_to_ms(utterance, speaking + pausing), 100 * count);
    out[PRON_SENTENCE_CUE_PAUSE_SHARE] =
        (int16_t)pron_divide((int64_t)pausing * 2 * ONE, speaking + pausing);
    out[PRON_SENTENCE_CUE_PAUSE_RATE] = (int16_t)pron_divide((int64_t)pauses * 8 * ONE, count);
    out[PRON_SENTENCE_CUE_EXTRA_SPEECH] =
        (int16_t)pron_divide((int64_t)(speech - explained) * 4 * ONE, speech);
    out[PRON_SENTENCE_CUE_OMITTED_SHARE] =
        (int16_t)pron_divide((int64_t)(slots - spoken_slots) * 4 * ONE, slots);
    out[PRON_SENTENCE_CUE_PITCH_RANGE] =
        within((evidence->pitch.high_st_q8 - evidence->pitch.low_st_q8) / 2, 2 * ONE);
}

#include "judge/sound_inputs.h"

#include "evidence/head_inputs.h"
#include "judge/inputs.h"

#define ONE 1024
#define COST_Q10 (ONE / 2 / PRON_COSTS_PER_NAT) /* two nats make 1 */
#define WORST_STEP_COST (8 * PRON_COSTS_PER_NAT)
#define MOST_PHONES 40 /* longer texts must look like the sentences that it was fitted to */
#define LONGEST_STEPS 50
#define FAINTEST_DB_Q8 (-48 * 256)
#define REACH_STEPS 15
#define IN(name) out[PRON_SOUND_INPUT_##name]

static int32_t steps_of(const pron_segment *segment) {
    return segment->end - segment->start;
}

static int16_t cost_q10(int32_t step_cost) {
    return (int16_t)(pron_clamp(step_cost, -WORST_STEP_COST, WORST_STEP_COST) * COST_Q10);
}

static void count_in(const pron_evidence *evidence, uint32_t index, int32_t times,
                     pron_tally *tally) {
    const pron_segment *segment = &evidence->utterance->alignment.segments[index];
    const pron_contest *contest = &evidence->contests[index];
    tally->count += times;
    tally->steps += times * pron_min(steps_of(segment), LONGEST_STEPS);
    tally->misfit_q10 += times * cost_q10(pron_min(contest->right_cost, contest->near_cost));
    tally->suspicion_q10 += times * (pron_sigmoid_q16(pron_rivals_odds_q10(contest) * 64) / 64);
    tally->certainty_q8 += times * contest->certainty_q8;
}

static void begin_sentence(pron_sound_context *self) {
    const pron_evidence *evidence = self->evidence;
    const pron_segment *segments = evidence->utterance->alignment.segments;
    self->first = self->end;
    self->end = pron_end_of_sentence(evidence->utterance, self->first);
    self->all = (pron_tally){0};
    for (uint32_t i = self->first; i < self->end; i++) {
        count_in(evidence, i, 1, &self->all);
        self->all.rank_q10 += pron_log2_q10(evidence->phones[i].rank);
        if (PRON_HAS_ENGLISH && evidence->head)
            self->all.word_score += evidence->head->word_scores[segments[i].word];
    }
}

static void add_contest(const pron_evidence *evidence, const pron_contest *contest, int16_t *out) {
    uint32_t said = contest->near_rival == PRON_NO_RIVAL
                        ? 1
                        : evidence->rivals->rivals[contest->near_rival].count;
    IN(NEAR_ODDS) = contest->near.odds_q10 / 2;
    IN(ANY_ODDS) = contest->any.odds_q10 / 2;
    IN(NEAR_EVIDENCE) = contest->near.evidence_q10;
    IN(ANY_EVIDENCE) = contest->any.evidence_q10;
    IN(ACCEPTED) = contest->accepted_q10;
    IN(RIGHT_COST) = cost_q10(contest->right_cost);
    IN(NEAR_COST) = cost_q10(contest->near_cost);
    IN(CERTAINTY) = (int16_t)(contest->certainty_q8 * 4);
    IN(IS_UNSTRESSED) = pron_flag_q10(contest->place & PRON_PLACE_UNSTRESSED);
    IN(IS_IN_WEAK_WORD) = pron_flag_q10(contest->place & PRON_PLACE_WEAK_WORD);
    IN(IS_FIRST) = pron_flag_q10(contest->place & PRON_PLACE_FIRST);
    IN(IS_LAST) = pron_flag_q10(contest->place & PRON_PLACE_LAST);
    IN(IS_BY_PAUSE) = pron_flag_q10(contest->is_by_pause);
    IN(RIVAL_DROPS) = pron_flag_q10(said == 0);
    IN(RIVAL_ADDS) = pron_flag_q10(said > 1);
}

static void add_steps(const pron_utterance *utterance, const pron_segment *segment, int16_t *out) {
    int32_t posterior_q10 = 0, lowest = WORST_STEP_COST, voicing_q8 = 0, level_q8 = FAINTEST_DB_Q8;
    for (uint32_t step = segment->start; step < segment->end; step++) {
        int32_t cost =
            pron_cost_at(&utterance->trellis, step, utterance->alignment.emissions[step]);
        posterior_q10 += pron_probability_q10(cost);
        lowest = pron_min(lowest, cost);
        voicing_q8 += utterance->track.voicing_q8[step * utterance->trellis.frames_per_step];
        level_q8 = pron_max(level_q8, pron_step_db_q8(utterance, step) - utterance->peak_db_q8);
    }
    IN(POSTERIOR) = (int16_t)(posterior_q10 / steps_of(segment));
    IN(LOWEST_COST) = cost_q10(lowest);
    IN(VOICING) = (int16_t)(voicing_q8 / steps_of(segment) * 4);
    IN(LEVEL) = (int16_t)(pron_min(level_q8, 0) / 4);
}

static int16_t speech_q10(const pron_utterance *utterance, int32_t start, int32_t end) {
    return pron_log2_q10(1 +
                         (int32_t)pron_speech_between(utterance, (uint32_t)start, (uint32_t)end));
}

static void add_phone(const pron_evidence *evidence, uint32_t index, int16_t *out) {
    const pron_utterance *utterance = evidence->utterance;
    const pron_segment *segment = &utterance->alignment.segments[index];
    const pron_phone_rank *rank = &evidence->phones[index];
    int32_t gap_start = index ? segment[-1].end : 0,
            gap_end = index + 1 < utterance->alignment.segment_count
                          ? segment[1].start
                          : (int32_t)utterance->trellis.step_count;
    IN(COST) = cost_q10(segment->cost / steps_of(segment));
    IN(LEAD) = cost_q10(rank->lead / steps_of(segment));
    IN(MARGIN) = (int16_t)pron_clamp(rank->margin_q8, -8 * ONE, 8 * ONE);
    IN(RANK) = pron_log2_q10(rank->rank);
    IN(LENGTH) = pron_log2_q10(pron_min(steps_of(segment), LONGEST_STEPS));
    IN(IS_VOWEL) = pron_flag_q10(utterance->inventory->phones[segment->phone].is_vowel);
    IN(SPEECH_BEFORE) =
        speech_q10(utterance, pron_max(gap_start, segment->start - REACH_STEPS), segment->start);
    IN(SPEECH_AFTER) =
        speech_q10(utterance, segment->end, pron_min(gap_end, segment->end + REACH_STEPS));
    add_steps(utterance, segment, out);
}

static int16_t loss_q10(int32_t tenths) {
    return (int16_t)(pron_log2_q10(1010 - tenths) - 6 * ONE);
}

static void add_unit(const pron_evidence *evidence, uint32_t syllable, uint32_t index,
                     int16_t *out) {
    const pron_outline *outline = evidence->outline;
    const pron_spoken *own = &outline->spoken[syllable], *first = own, *last = own;
    const pron_head_work *head = PRON_HAS_ENGLISH ? evidence->head : NULL;
    while (first > outline->spoken && first[-1].slot == own->slot && !pron_is_whole_syllable(own))
        first--;
    while (last + 1 < outline->spoken + outline->spoken_count && last[1].slot == own->slot &&
           !pron_is_whole_syllable(own))
        last++;
    int32_t count = 0, cost = 0, ranks = 0, odds_q10 = -PRON_LONGEST_ODDS_Q10, worst = 1000;
    for (uint32_t i = first->first_segment; i < pron_end_segment(last); i++, count++) {
        cost += evidence->contests[i].right_cost;
        ranks += evidence->phones[i].rank;
        if (i != index)
            odds_q10 = pron_max(odds_q10, pron_rivals_odds_q10(&evidence->contests[i]));
        if (head)
            worst = pron_min(worst, head->phone_scores[i]);
    }
    const pron_syllable_evidence *found = &evidence->syllables[syllable];
    IN(SYLLABLE_MARGIN) = cost_q10(found->margin_q8 * PRON_COSTS_PER_NAT / 256);
    IN(SYLLABLE_RANK) = pron_log2_q10(pron_max(found->rank, 1));
    IN(UNIT_SIZE) = pron_log2_q10(count);
    IN(UNIT_COST) = cost_q10(cost / count);
    IN(UNIT_RANK) = (int16_t)(pron_log2_q10(ranks) - IN(UNIT_SIZE));
    IN(UNIT_ODDS) = (int16_t)(odds_q10 / 2);
    IN(PHONE_LOSS) = head ? loss_q10(head->phone_scores[index]) : 0;
    IN(WORD_LOSS) = head ? loss_q10(head->word_scores[own->word]) : 0;
    IN(WORST_PHONE_LOSS) = head ? loss_q10(worst) : 0;
}

static void add_sentence(const pron_sound_context *self, uint32_t index, int16_t *out) {
    const pron_evidence *evidence = self->evidence;
    const pron_outline *outline = evidence->outline;
    pron_tally others = self->all;
    count_in(evidence, index, -1, &others);
    for (uint32_t side = 0; side < 2; side++) {
        uint32_t neighbour = side ? index + 1 : index - 1;
        int32_t odds_q10 = -PRON_LONGEST_ODDS_Q10;
        if (neighbour >= self->first && neighbour < self->end) {
            odds_q10 = pron_rivals_odds_q10(&evidence->contests[neighbour]);
            count_in(evidence, neighbour, -1, &others);
        }
        out[PRON_SOUND_INPUT_ODDS_BEFORE + side] = (int16_t)(odds_q10 / 2);
    }
    IN(OTHERS_COUNT) = pron_log2_q10(pron_min(others.count, MOST_PHONES) + 1);
    IN(OTHERS_MISFIT) = (int16_t)pron_divide(others.misfit_q10, others.count);
    IN(OTHERS_SUSPICION) =
        (int16_t)pron_divide((int64_t)others.suspicion_q10 * 4, others.count + 4);
    IN(MEAN_CERTAINTY) = (int16_t)pron_divide((int64_t)self->all.certainty_q8 * 4, self->all.count);
    IN(MEAN_LENGTH) = (int16_t)(pron_log2_q10(self->all.steps) - pron_log2_q10(self->all.count));
    IN(MEAN_RANK) = (int16_t)(self->all.rank_q10 / self->all.count);
    IN(INSERTED_SHARE) = (int16_t)pron_divide((int64_t)outline->inserted_ms * ONE,
                                              outline->inserted_ms + outline->speaking_ms);
    IN(SENTENCE_LOSS) = evidence->head ? loss_q10(self->all.word_score / self->all.count) : 0;
    IN(IS_SHORT) = pron_flag_q10(pron_is_short_text(evidence));
}

void pron_sound_inputs(pron_sound_context *self, uint32_t index, int16_t out[PRON_SOUND_INPUTS]) {
    const pron_evidence *evidence = self->evidence;
    if (index == self->end)
        begin_sentence(self);
    while (pron_end_segment(&evidence->outline->spoken[self->syllable]) <= index)
        self->syllable++;
    add_contest(evidence, &evidence->contests[index], out);
    add_phone(evidence, index, out);
    add_unit(evidence, self->syllable, index, out);
    add_sentence(self, index, out);
}

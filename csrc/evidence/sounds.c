#include "evidence/evidence.h"

#include "base/fixed.h"

#define FEWEST_STEPS 3u
#define MARGIN_Q8_PER_COST (256 / PRON_COSTS_PER_NAT)

static int16_t step_margin_q8(pron_standing standing, uint32_t steps) {
    return pron_saturate16(pron_divide((int64_t)standing.lead * MARGIN_Q8_PER_COST, steps));
}

static pron_phone_rank rank_of(pron_standing standing, int16_t margin_q8) {
    return (pron_phone_rank){standing.lead, margin_q8, (uint8_t)standing.rank,
                             (uint8_t)standing.heard, (uint8_t)standing.rival};
}

static void find_phone(pron_evidence *evidence, uint32_t index) {
    const pron_utterance *utterance = evidence->utterance;
    const pron_segment *segment = &utterance->alignment.segments[index];
    pron_standing own =
        pron_phone_standing(utterance->inventory, utterance->hmms, &utterance->trellis, segment);
    evidence->phones[index] = rank_of(own, step_margin_q8(own, segment->end - segment->start));
}

/* `steps` are those of the parts in question: a wrong initial is short however long its syllable.
 */
static int16_t syllable_margin_q8(pron_standing standing, uint32_t steps) {
    return step_margin_q8(standing, steps < FEWEST_STEPS ? FEWEST_STEPS : steps);
}

/* Returns how many phones that covers: all but an erhua. */
static uint32_t find_syllable(pron_evidence *evidence, pron_syllable_ranker *ranker,
                              uint32_t index) {
    const pron_utterance *utterance = evidence->utterance;
    const pron_spoken *spoken = &evidence->outline->spoken[index];
    const pron_segment *segments = utterance->alignment.segments + spoken->first_segment;
    uint32_t entry = spoken->source->entry,
             parts = utterance->inventory->syllables[entry].phone_count;
    uint32_t start = segments[0].start, end = segments[parts - 1].end, doubted_steps = 0;
    pron_score_syllables(ranker, &utterance->trellis, start, end);
    for (uint32_t part = 0; part < parts; part++) {
        pron_standing own = pron_part_standing(ranker, entry, part);
        uint32_t steps = segments[part].end - segments[part].start;
        evidence->phones[spoken->first_segment + part] =
            rank_of(own, syllable_margin_q8(own, steps));
        doubted_steps += own.rank > 1 ? steps : 0;
    }
    pron_standing standing = pron_syllable_standing(ranker, entry);
    pron_syllable_evidence *found = &evidence->syllables[index];
    found->rank = (int16_t)standing.rank;
    found->heard = standing.heard;
    found->margin_q8 = syllable_margin_q8(standing, doubted_steps ? doubted_steps : end - start);
    return parts;
}

void pron_find_sounds(pron_evidence *evidence, pron_syllable_ranker *ranker) {
    for (uint32_t i = 0; i < evidence->outline->spoken_count; i++) {
        const pron_spoken *spoken = &evidence->outline->spoken[i];
        uint32_t segment = spoken->first_segment;
        if (pron_is_whole_syllable(spoken))
            segment += find_syllable(evidence, ranker, i);
        for (; segment < pron_end_segment(spoken); segment++)
            find_phone(evidence, segment);
    }
}

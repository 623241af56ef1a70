#include "evidence/findings.h"

#include "base/fixed.h"
#include "evidence/phone_ranks.h"

#define FEWEST_STEPS 3u
#define MARGIN_Q8_PER_COST (256 / PRON_COSTS_PER_NAT)

static void find_phone(pron_findings *findings, uint32_t index) {
    const pron_evidence *evidence = findings->evidence;
    pron_segment *segment = &evidence->alignment.segments[index];
    pron_rank_phone(evidence->inventory, evidence->hmms, &evidence->trellis, segment);
    findings->phones[index] = (pron_phone_finding){
        .margin_q8 = pron_saturate16(
            pron_divide((int64_t)(segment->rival_cost - segment->cost) * MARGIN_Q8_PER_COST,
                        segment->end - segment->start)),
        .rank = segment->rank,
        .heard = segment->rank == 1 ? segment->phone : segment->rival};
}

/* `steps` are those of the parts in question: a wrong initial is short however long its syllable.
 */
static int16_t syllable_margin_q8(pron_standing standing, uint32_t steps) {
    return pron_saturate16(pron_divide((int64_t)standing.lead * MARGIN_Q8_PER_COST,
                                       steps < FEWEST_STEPS ? FEWEST_STEPS : steps));
}

/* Returns how many phones that covers: all but an erhua. */
static uint32_t find_syllable(pron_findings *findings, pron_syllable_ranker *ranker,
                              uint32_t index) {
    const pron_evidence *evidence = findings->evidence;
    const pron_spoken *spoken = &findings->outline->spoken[index];
    pron_segment *segments = evidence->alignment.segments + spoken->first_segment;
    uint32_t entry = spoken->source->entry,
             parts = evidence->inventory->syllables[entry].phone_count;
    uint32_t start = segments[0].start, end = segments[parts - 1].end, doubted_steps = 0;
    pron_score_syllables(ranker, &evidence->trellis, start, end);
    for (uint32_t part = 0; part < parts; part++) {
        pron_standing own = pron_part_standing(ranker, entry, part);
        uint32_t steps = segments[part].end - segments[part].start;
        findings->phones[spoken->first_segment + part] = (pron_phone_finding){
            syllable_margin_q8(own, steps), (uint8_t)own.rank, (uint8_t)own.heard};
        segments[part].rival = (uint8_t)own.rival;
        segments[part].rival_cost = segments[part].cost + own.lead;
        segments[part].rank = (uint8_t)own.rank;
        doubted_steps += own.rank > 1 ? steps : 0;
    }
    pron_standing standing = pron_syllable_standing(ranker, entry);
    pron_syllable_finding *found = &findings->syllables[index];
    found->rank = (int16_t)standing.rank;
    found->heard = standing.heard;
    found->margin_q8 = syllable_margin_q8(standing, doubted_steps ? doubted_steps : end - start);
    return parts;
}

void pron_find_sounds(pron_findings *findings, pron_syllable_ranker *ranker) {
    for (uint32_t i = 0; i < findings->outline->spoken_count; i++) {
        const pron_spoken *spoken = &findings->outline->spoken[i];
        uint32_t segment = spoken->first_segment;
        if (pron_is_whole_syllable(spoken))
            segment += find_syllable(findings, ranker, i);
        for (; segment < pron_end_segment(spoken); segment++)
            find_phone(findings, segment);
    }
}

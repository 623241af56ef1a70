#include "score/judge.h"

#include "base/fixed.h"
#include "rank/phones.h"

#define FEWEST_STEPS 3u
#define MARGIN_Q8_PER_COST (256 / PRON_COSTS_PER_NAT)

static const char *phone_name(const pron_inventory *inventory, uint32_t phone) {
    return phone == PRON_SILENCE ? NULL : inventory->phones[phone].name;
}

static void judge_phone(pron_report *report, pron_evidence *evidence, const pron_spoken *spoken,
                        uint32_t index) {
    pron_segment *segment = &evidence->alignment.segments[spoken->first_segment + index];
    pron_rank_phone(evidence->inventory, evidence->hmms, &evidence->trellis, segment);
    spoken->phones[index].rank = segment->rank;
    spoken->phones[index].heard =
        phone_name(evidence->inventory, segment->rank == 1 ? segment->phone : segment->rival);
    report->phone_margins_q8[spoken->first_segment + index] = pron_saturate16(
        pron_divide((int64_t)(segment->rival_cost - segment->cost) * MARGIN_Q8_PER_COST,
                    segment->end - segment->start));
}

static void judge_by_phones(pron_report *report, pron_evidence *evidence,
                            const pron_spoken *spoken) {
    for (uint32_t i = 0; i < spoken->source->phone_count; i++) {
        judge_phone(report, evidence, spoken, i);
        if (spoken->phones[i].heard)
            pron_strings_add_name(&report->strings, spoken->phones[i].heard);
    }
    const char *heard = pron_strings_end(&report->strings);
    spoken->syllable->heard = *heard ? heard : NULL;
}

/* `steps` are those of the parts in question: a wrong initial is short however long its syllable.
 */
static int16_t syllable_margin_q8(pron_standing standing, uint32_t steps) {
    return pron_saturate16(pron_divide((int64_t)standing.lead * MARGIN_Q8_PER_COST,
                                       steps < FEWEST_STEPS ? FEWEST_STEPS : steps));
}

static void judge_by_syllables(pron_report *report, pron_evidence *evidence,
                               pron_syllable_ranker *ranker, pron_spoken *spoken) {
    const pron_inventory *inventory = evidence->inventory;
    const pron_segment *segments = evidence->alignment.segments + spoken->first_segment;
    uint32_t entry = spoken->source->entry, parts = inventory->syllables[entry].phone_count;
    uint32_t start = segments[0].start, end = segments[parts - 1].end;
    pron_score_syllables(ranker, &evidence->trellis, start, end);
    pron_standing standing = pron_syllable_standing(ranker, entry);
    spoken->syllable->rank = (int16_t)standing.rank;
    spoken->syllable->heard = inventory->syllables[standing.heard].name;
    uint32_t doubted_steps = 0;
    for (uint32_t part = 0; part < parts; part++) {
        pron_standing own = pron_part_standing(ranker, entry, part);
        uint32_t steps = segments[part].end - segments[part].start;
        spoken->phones[part].rank = (int16_t)own.rank;
        spoken->phones[part].heard = phone_name(inventory, own.heard);
        report->phone_margins_q8[spoken->first_segment + part] = syllable_margin_q8(own, steps);
        doubted_steps += own.rank > 1 ? steps : 0;
    }
    spoken->sound_margin_q8 =
        syllable_margin_q8(standing, doubted_steps ? doubted_steps : end - start);
    for (uint32_t erhua = parts; erhua < spoken->source->phone_count; erhua++)
        judge_phone(report, evidence, spoken, erhua);
}

void pron_judge_sounds(pron_report *report, pron_evidence *evidence, pron_syllable_ranker *ranker) {
    for (uint32_t i = 0; i < report->spoken_count; i++) {
        pron_spoken *spoken = &report->spoken[i];
        spoken->tone_margin_q8 = PRON_NO_MARGIN;
        if (spoken->source->entry == PRON_NO_SYLLABLE)
            judge_by_phones(report, evidence, spoken);
        else
            judge_by_syllables(report, evidence, ranker, spoken);
    }
}

static void judge_tone(pron_spoken *spoken, const int32_t log_probabilities_q8[PRON_TONES]) {
    pron_tone *tone = &spoken->syllable->tone;
    int32_t right_q8 = INT16_MIN, wrong_q8 = INT16_MIN, values_q8[PRON_TONES];
    int heard = 0;
    for (int i = 0; i < PRON_TONES; i++) {
        values_q8[i] = pron_saturate16(log_probabilities_q8[i]);
        if (spoken->source->right_tones >> (i + 1) & 1)
            right_q8 = pron_max(right_q8, values_q8[i]);
        else
            wrong_q8 = pron_max(wrong_q8, values_q8[i]);
        if (values_q8[i] > values_q8[heard] ||
            (values_q8[i] == values_q8[heard] && i + 1 == tone->expected))
            heard = i;
    }
    bool may_be_neutral = spoken->source->right_tones >> PRON_NEUTRAL_TONE & 1;
    if (tone->expected == PRON_NEUTRAL_TONE || (may_be_neutral && right_q8 < wrong_q8))
        return;
    tone->heard = (int8_t)(heard + 1);
    if (tone->expected == PRON_NONE)
        return;
    tone->rank = 1;
    for (int i = 0; i < PRON_TONES; i++)
        tone->rank = (int8_t)(tone->rank + (values_q8[i] > right_q8));
    spoken->tone_margin_q8 =
        (int16_t)pron_clamp(right_q8 - wrong_q8, INT16_MIN, PRON_NO_MARGIN - 1);
}

void pron_judge_tones(pron_report *report, const pron_track *track, const pron_tone_model *model,
                      const pron_pitch_range *recording, const pron_pitch_range *speaker,
                      bool gmm_only) {
    for (uint32_t i = 0; i < report->spoken_count; i++) {
        int32_t log_probabilities_q8[PRON_TONES];
        pron_tone_classify(model, track, report->spans, report->spoken_count, i, recording, speaker,
                           gmm_only, log_probabilities_q8);
        judge_tone(&report->spoken[i], log_probabilities_q8);
    }
}

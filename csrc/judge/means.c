#include "judge/means.h"

#include "base/fixed.h"
#include "evidence/scales.h"

#define USUAL_DURATION_MS 250 /* weighs 1, which keeps the powers in range */

/* Sounds, and tones or stress. */
typedef struct means {
    pron_mean sound, tone;
} means;

int16_t pron_blend(int32_t a, int32_t b, int32_t w_q16) {
    int32_t share_q16 = b == PRON_NONE ? PRON_ONE_Q16 : pron_clamp(w_q16, 0, PRON_ONE_Q16);
    return (int16_t)pron_round_shift(a * share_q16 + b * (PRON_ONE_Q16 - share_q16), 16);
}

void pron_mean_add(pron_mean *mean, int32_t score, int32_t duration_ms) {
    int64_t octaves_q16 =
        pron_log2_q16((uint64_t)pron_max(duration_ms, 1)) - pron_log2_q16(USUAL_DURATION_MS);
    int32_t power_q16 = pron_clamp(pron_round_shift(octaves_q16 * mean->p_q16, 16),
                                   -16 * PRON_ONE_Q16, 16 * PRON_ONE_Q16);
    int64_t weight = pron_max(pron_exp2_q16(power_q16), 1);
    mean->sum += weight * score;
    mean->weight += weight;
}

int16_t pron_mean_value(const pron_mean *mean) {
    return mean->weight ? (int16_t)pron_divide(mean->sum, mean->weight) : PRON_NONE;
}

static int32_t duration_ms(const pron_utterance *utterance, uint32_t first_segment,
                           uint32_t end_segment) {
    const pron_segment *segments = utterance->alignment.segments;
    return pron_ms_between(utterance, segments[first_segment].start, segments[end_segment - 1].end);
}

/* Adds the spoken syllables [first, end) of one word. */
static void add_word(means *total, const pron_scores *scores, const pron_evidence *evidence,
                     const pron_weighing *weighing, uint32_t first, uint32_t end) {
    const pron_utterance *utterance = evidence->utterance;
    const pron_spoken *spoken = evidence->outline->spoken;
    for (uint32_t i = first; i < end; i++) {
        uint32_t segment = spoken[i].first_segment, end_segment = pron_end_segment(&spoken[i]);
        int32_t syllable_ms = duration_ms(utterance, segment, end_segment);
        if (pron_is_whole_syllable(&spoken[i]))
            pron_mean_add(&total->sound, scores->syllables[i].sound, syllable_ms);
        else
            for (; segment < end_segment; segment++)
                pron_mean_add(&total->sound, scores->phones[segment],
                              duration_ms(utterance, segment, segment + 1));
        if (scores->syllables[i].tone != PRON_NONE)
            pron_mean_add(&total->tone, scores->syllables[i].tone, syllable_ms);
    }
    int32_t stress = scores->words[spoken[first].word].stress;
    if (weighing->counts_stress && stress != PRON_NONE)
        pron_mean_add(&total->tone, pron_rank_score(1000 - stress, 1000, weighing->k_stress_q16, 0),
                      duration_ms(utterance, spoken[first].first_segment,
                                  pron_end_segment(&spoken[end - 1])));
}

static int16_t combine(const means *total, const pron_weighing *weighing) {
    return pron_blend(pron_mean_value(&total->sound), pron_mean_value(&total->tone),
                      weighing->sound_share_q16);
}

int32_t pron_average_scores(pron_scores *scores, const pron_evidence *evidence,
                            const pron_weighing *weighing) {
    const pron_outline *outline = evidence->outline;
    const means none = {{weighing->p_sound_q16, 0, 0}, {weighing->p_tone_q16, 0, 0}};
    means total = none;
    for (uint32_t first = 0, end; first < outline->spoken_count; first = end) {
        means own = none;
        end = pron_end_of_word(outline, first);
        add_word(&own, scores, evidence, weighing, first, end);
        add_word(&total, scores, evidence, weighing, first, end);
        scores->words[outline->spoken[first].word].score = combine(&own, weighing);
    }
    scores->accuracy = pron_mean_value(&total.sound);
    scores->tone =
        evidence->utterance->inventory->syllable_count ? pron_mean_value(&total.tone) : PRON_NONE;
    return combine(&total, weighing);
}

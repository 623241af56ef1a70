#include "evidence/evidence.h"

#include "base/fixed.h"

#define NEUTRAL (PRON_NEUTRAL_TONE - 1)

static bool is_right(const pron_script_syllable *source, int index) {
    return source->right_tones >> (index + 1) & 1;
}

static int32_t best_right_q8(const pron_script_syllable *source, const int16_t *scores_q8) {
    int32_t right_q8 = PRON_NO_TONE_SCORE;
    for (int i = 0; i <= NEUTRAL; i++)
        if (is_right(source, i))
            right_q8 = pron_max(right_q8, scores_q8[i]);
    return right_q8;
}

static void rank_tone(pron_syllable_evidence *found, const pron_script_syllable *source,
                      const int16_t *scores_q8) {
    int32_t right_q8 = best_right_q8(source, scores_q8), wrong_q8 = PRON_NO_TONE_SCORE;
    int heard = 0;
    for (int i = 0; i < PRON_TONES; i++) {
        if (!is_right(source, i))
            wrong_q8 = pron_max(wrong_q8, scores_q8[i]);
        if (scores_q8[i] > scores_q8[heard] ||
            (scores_q8[i] == scores_q8[heard] && i + 1 == source->tone))
            heard = i;
    }
    /* A model that does not know the neutral tone may take it for any other. */
    if (is_right(source, NEUTRAL) && scores_q8[NEUTRAL] == PRON_NO_TONE_SCORE &&
        (source->tone == PRON_NEUTRAL_TONE || right_q8 < wrong_q8))
        return;
    if (is_right(source, NEUTRAL) && scores_q8[NEUTRAL] >= scores_q8[heard])
        heard = NEUTRAL;
    found->tone_heard = (int8_t)(heard + 1);
    if (!source->tone)
        return;
    found->tone_rank = 1;
    for (int i = 0; i < PRON_TONES; i++)
        found->tone_rank = (int8_t)(found->tone_rank + (scores_q8[i] > right_q8));
    found->tone_margin_q8 = (int16_t)pron_clamp(right_q8 - wrong_q8, INT16_MIN, PRON_NO_MARGIN - 1);
}

static void listen(const pron_evidence *evidence, const pron_tone_model *model,
                   const pron_pitch_range *speaker, uint32_t index, bool gmm_only,
                   int16_t scores_q8[PRON_CONTEST_TONES]) {
    const pron_outline *outline = evidence->outline;
    int32_t log_probabilities_q8[PRON_TONES];
    pron_tone_classify(model, &evidence->utterance->track, outline->spans, outline->spoken_count,
                       index, &evidence->pitch, speaker, gmm_only, log_probabilities_q8);
    scores_q8[NEUTRAL] = PRON_NO_TONE_SCORE;
    if (model->weights && !gmm_only)
        scores_q8[NEUTRAL] =
            pron_tone_join_network(model, &evidence->utterance->trellis, &outline->spans[index],
                                   outline->spoken_count == 1, log_probabilities_q8);
    for (int i = 0; i < PRON_TONES; i++)
        scores_q8[i] = pron_saturate16(log_probabilities_q8[i]);
}

void pron_find_tones(pron_evidence *evidence, const pron_tone_model *model,
                     const pron_pitch_range *speaker, bool gmm_only) {
    for (uint32_t i = 0; i < evidence->outline->spoken_count; i++) {
        pron_syllable_evidence *found = &evidence->syllables[i];
        listen(evidence, model, speaker, i, gmm_only, found->tone_scores_q8);
        rank_tone(found, evidence->outline->spoken[i].source, found->tone_scores_q8);
        /* The judge was fitted to the default model, so it hears that under every method. */
        if (gmm_only && found->tone_margin_q8 != PRON_NO_MARGIN)
            listen(evidence, model, speaker, i, false, found->tone_scores_q8);
    }
}

#include "evidence/stress_model.h"

#include "base/memory.h"
#include "text/script.h"

/* Each row is start, nucleus start, nucleus end, end and the nucleus's phone. */
static bool unpack(const int32_t *rows, int32_t count, pron_syllable_span *spans) {
    for (int32_t i = 0; i < count && i < PRON_MAX_READING_PHONES; i++, rows += 5)
        spans[i] = (pron_syllable_span){(uint16_t)rows[0], (uint16_t)rows[1], (uint16_t)rows[2],
                                        (uint16_t)rows[3], (uint8_t)rows[4]};
    return count >= 1 && count <= PRON_MAX_READING_PHONES;
}

/* Returns how many inputs a syllable has, and writes them unless `out` is NULL. */
int32_t pron_probe_stress_inputs(int16_t *level, int16_t *pitch, uint8_t *voicing,
                                 int32_t frame_count, const int32_t *rows,
                                 const pron_vowel_quality *vowels, int32_t count, int16_t *out) {
    pron_track track = {level, pitch, voicing, (uint32_t)frame_count};
    pron_syllable_span spans[PRON_MAX_READING_PHONES];
    const pron_spoken_word spoken = {&track, spans, vowels, (uint32_t)count};
    pron_word_cues word;
    if (out && unpack(rows, count, spans)) {
        pron_word_cues_init(&word, &spoken);
        for (int32_t i = 0; i < count; i++, out += PRON_STRESS_INPUTS)
            memcpy(out, pron_stress_inputs(&word, (uint32_t)i), sizeof word.inputs_q10);
    }
    return PRON_STRESS_INPUTS;
}

/* `out` gets the error, the score, the margin and the rated score. Returns 0 for a bad model. */
int32_t pron_probe_stress_judge(const uint8_t *bytes, int32_t phone_count, int16_t *level,
                                int16_t *pitch, uint8_t *voicing, int32_t frame_count,
                                const int32_t *rows, const pron_vowel_quality *vowels,
                                int32_t count, const uint8_t *expected, int32_t word_score,
                                int32_t sentence_score, uint8_t *heard, int32_t *out) {
    pron_container pack = {.bytes = bytes, .section_count = 1};
    pron_track track = {level, pitch, voicing, (uint32_t)frame_count};
    pron_syllable_span spans[PRON_MAX_READING_PHONES];
    const pron_spoken_word spoken = {&track, spans, vowels, (uint32_t)count};
    pron_stress_model model;
    if (!pron_stress_open(&model, &pack, (uint32_t)phone_count) || !model.present ||
        !unpack(rows, count, spans))
        return 0;
    pron_stress_verdict verdict =
        pron_stress_judge(&model, &spoken, expected, PRON_STRICTNESS_NORMAL, heard);
    out[0] = verdict.error;
    out[1] = verdict.score;
    out[2] = verdict.margin_q10;
    out[3] = pron_stress_rate(&model, verdict, (uint32_t)count, word_score, sentence_score);
    return 1;
}

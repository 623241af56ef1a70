#include "evidence/evidence.h"

#include "base/fixed.h"
#include "evidence/head_inputs.h"

#define LEAST_FIT_Q10 32 /* where no vowel fits, every trait tends to 0 */

static bool same_sounds(const pron_script *script, uint32_t a, uint32_t b) {
    uint32_t count = pron_reading_phone_count(script, a);
    if (count != pron_reading_phone_count(script, b) ||
        script->readings[a].syllable_count != script->readings[b].syllable_count)
        return false;
    const uint8_t *first = pron_reading_phones(script, a), *second = pron_reading_phones(script, b);
    while (count && first[count - 1] == second[count - 1])
        count--;
    return count == 0;
}

/* The last trait is not a mean but a sum, which is high where several vowels fit alike. */
static pron_vowel_quality quality_of(const pron_utterance *utterance, const pron_spoken *spoken,
                                     const pron_vowel_quality *traits) {
    const pron_segment *vowel = &utterance->alignment.segments[spoken->first_segment];
    for (uint32_t i = 1;
         i < spoken->source->phone_count && !utterance->inventory->phones[vowel->phone].is_vowel;
         i++)
        vowel++;
    int64_t sums_q20[PRON_VOWEL_TRAITS] = {0};
    int32_t total_q10 = 0;
    for (uint32_t phone = 0; traits && phone < utterance->inventory->phone_count; phone++) {
        pron_hmm hmm = pron_hmm_at(utterance->hmms, phone);
        int32_t fit_q10 = 0;
        if (!utterance->inventory->phones[phone].is_vowel)
            continue;
        for (uint32_t step = vowel->start; step < vowel->end; step++)
            fit_q10 += pron_probability_q10(
                pron_best_state_cost(pron_trellis_row(&utterance->trellis, step), hmm));
        fit_q10 /= vowel->end - vowel->start;
        total_q10 += fit_q10;
        for (uint32_t i = 0; i < PRON_VOWEL_TRAITS; i++)
            sums_q20[i] += fit_q10 * traits[phone].traits_q10[i];
    }
    pron_vowel_quality quality;
    for (uint32_t i = 0; i < PRON_VOWEL_TRAITS; i++)
        quality.traits_q10[i] = pron_saturate16(
            pron_divide(sums_q20[i], i + 1 < PRON_VOWEL_TRAITS ? total_q10 + LEAST_FIT_Q10 : 1024));
    return quality;
}

/* Readings that differ in stress alone look the same to the aligner: any of them is right. */
static void find_slot_stress(pron_evidence *evidence, const pron_stress_model *model,
                             pron_strictness strictness, uint32_t first) {
    const pron_utterance *utterance = evidence->utterance;
    const pron_script *script = &utterance->graph->script;
    const pron_spoken *spoken = &evidence->outline->spoken[first];
    pron_syllable_evidence *found = &evidence->syllables[first];
    const pron_script_slot *slot = &script->slots[spoken->slot];
    uint32_t aligned = utterance->path[spoken->slot].reading,
             count = script->readings[aligned].syllable_count;
    pron_vowel_quality vowels[PRON_MAX_READING_PHONES];
    const pron_spoken_word word = {&utterance->track, evidence->outline->spans + first, vowels,
                                   count};
    for (uint32_t i = 0; i < count; i++)
        vowels[i] = quality_of(utterance, &spoken[i], model->traits);
    pron_stress_verdict best = {.score = PRON_NONE};
    for (uint32_t reading = slot->first_reading;
         reading < (uint32_t)slot->first_reading + slot->reading_count; reading++) {
        uint8_t expected[PRON_MAX_READING_PHONES], heard[PRON_MAX_READING_PHONES];
        if (!same_sounds(script, aligned, reading))
            continue;
        bool is_marked = true;
        for (uint32_t i = 0; i < count; i++) {
            expected[i] = script->syllables[script->readings[reading].first_syllable + i].stress;
            is_marked &= expected[i] != PRON_NO_STRESS;
        }
        for (uint32_t i = 0; i < count && !is_marked; i++)
            expected[i] = 0;
        pron_stress_verdict verdict = pron_stress_judge(model, &word, expected, strictness, heard);
        for (uint32_t i = 0; i < count; i++)
            found[i].stress_heard = (int8_t)heard[i];
        if (!is_marked || verdict.score <= best.score)
            continue;
        best = verdict;
        for (uint32_t i = 0; i < count; i++)
            found[i].stress_expected = (int8_t)expected[i];
    }
    /* Where the reading is a guess, the speaker is the likelier to be right. */
    if (script->words[spoken->word].guessed)
        best.error = PRON_STRESS_CORRECT;
    for (uint32_t i = 0; i < count && count > 1; i++)
        found[i].stress = best;
}

void pron_find_stress(pron_evidence *evidence, const pron_stress_model *model,
                      pron_strictness strictness) {
    const pron_spoken *spoken = evidence->outline->spoken;
    for (uint32_t i = 0; i < evidence->outline->spoken_count; i++)
        if (i == 0 || spoken[i].slot != spoken[i - 1].slot)
            find_slot_stress(evidence, model, strictness, i);
}

pron_stress_error pron_first_stress_error(const pron_evidence *evidence, uint32_t first,
                                          uint32_t end) {
    for (uint32_t i = first; i < end; i++)
        if (evidence->syllables[i].stress.error)
            return evidence->syllables[i].stress.error;
    return PRON_STRESS_CORRECT;
}

const pron_stress_verdict *pron_worst_stress(const pron_evidence *evidence, uint32_t first,
                                             uint32_t end) {
    const pron_stress_verdict *worst = NULL;
    for (uint32_t i = first; i < end; i++) {
        const pron_stress_verdict *own = &evidence->syllables[i].stress;
        if (own->score != PRON_NONE && (!worst || own->score < worst->score))
            worst = own;
    }
    return worst;
}

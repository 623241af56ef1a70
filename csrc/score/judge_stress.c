#include "score/judge.h"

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

/* Readings that differ in stress alone look the same to the aligner: any of them is right. */
static void judge_slot_stress(pron_report *report, const pron_evidence *evidence,
                              const pron_stress_model *model, uint32_t first) {
    const pron_script *script = &evidence->graph->script;
    pron_spoken *spoken = &report->spoken[first];
    const pron_script_slot *slot = &script->slots[spoken->slot];
    uint32_t aligned = evidence->path[spoken->slot].reading,
             count = script->readings[aligned].syllable_count;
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
        pron_stress_verdict verdict = pron_stress_judge(
            model, &evidence->track, report->spans + first, expected, count, heard);
        for (uint32_t i = 0; i < count; i++)
            spoken[i].syllable->stress.heard = (int8_t)heard[i];
        if (!is_marked || verdict.score <= best.score)
            continue;
        best = verdict;
        for (uint32_t i = 0; i < count; i++)
            spoken[i].syllable->stress.expected = (int8_t)expected[i];
    }
    for (uint32_t i = 0; i < count && count > 1; i++)
        spoken[i].stress = best;
    if (!spoken->word->stress_error)
        spoken->word->stress_error = best.error;
}

void pron_judge_stress(pron_report *report, const pron_evidence *evidence,
                       const pron_stress_model *model) {
    for (uint32_t i = 0; i < report->spoken_count; i++)
        if (i == 0 || report->spoken[i].slot != report->spoken[i - 1].slot)
            judge_slot_stress(report, evidence, model, i);
}

#include "result/summary.h"

#include "base/fixed.h"
#include "evidence/scales.h"
#include "result/names.h"
#include "result/writer.h"

/* The first two count what was left out as 0, and the others are of what was spoken. */
enum { SCORE, COMPLETENESS, ACCURACY, TONE, FLUENCY, PROSODY };

void pron_record_sentence(pron_sentence_record *record, const pron_result *result, uint32_t slots,
                          bool is_start) {
    const int16_t scores[PRON_SUMMED_SCORES] = {result->score,    result->completeness,
                                                result->accuracy, result->tone,
                                                result->fluency,  result->prosody};
    record->is_handed_over = true;
    if (result->status != PRON_STATUS_OK)
        return;
    if (is_start)
        record->judged_slots = record->mispronounced_words = 0;
    int64_t earlier = record->judged_slots;
    for (uint32_t i = 0; i < PRON_SUMMED_SCORES; i++) {
        if (!earlier || record->scores[i] == PRON_NONE)
            record->scores[i] = scores[i];
        else if (scores[i] != PRON_NONE)
            record->scores[i] = (int16_t)pron_divide(
                record->scores[i] * earlier + (int64_t)scores[i] * slots, earlier + slots);
    }
    record->judged_slots = (uint16_t)pron_min((int32_t)(earlier + slots), record->slots);
    for (uint32_t i = 0; i < result->word_count; i++)
        if (result->words[i].error == PRON_WORD_MISPRONOUNCED)
            record->mispronounced_words++;
}

static int16_t mean_of(const pron_sentence_record *records, uint32_t count, uint32_t which) {
    int64_t sum = 0, total = 0;
    for (const pron_sentence_record *one = records; one < records + count; one++) {
        int64_t weight = one->scores[which] == PRON_NONE ? 0 : one->judged_slots;
        if (which > COMPLETENESS)
            weight *= one->scores[COMPLETENESS];
        sum += weight * one->scores[which];
        total += which > COMPLETENESS ? weight : one->slots;
    }
    return total ? (int16_t)pron_divide(sum, total) : PRON_NONE;
}

void pron_sum_up(pron_passage_summary *summary, const pron_sentence_record *records, uint32_t count,
                 const pron_parameters *parameters) {
    *summary = (pron_passage_summary){.sentence_count = count,
                                      .score = mean_of(records, count, SCORE),
                                      .accuracy = mean_of(records, count, ACCURACY),
                                      .tone = mean_of(records, count, TONE),
                                      .fluency = mean_of(records, count, FLUENCY),
                                      .prosody = mean_of(records, count, PROSODY),
                                      .completeness = mean_of(records, count, COMPLETENESS)};
    summary->grade = summary->score >= pron_tenths(parameters->good_from_q16) ? PRON_GRADE_GOOD
                     : summary->score >= pron_tenths(parameters->medium_from_q16)
                         ? PRON_GRADE_MEDIUM
                         : PRON_GRADE_BAD;
    for (uint32_t i = 0; i < count; i++) {
        summary->sentences_read += records[i].judged_slots > 0;
        summary->mispronounced_words += records[i].mispronounced_words;
    }
}

size_t pron_passage_summary_json(const pron_passage_summary *summary, char *buffer,
                                 size_t capacity) {
    pron_writer json = pron_writer_on(buffer, capacity), *out = &json;
    if (!summary)
        return 0;
    pron_json_enter(out, NULL, '{');
    pron_json_decimal(out, "sentence_count", (int32_t)summary->sentence_count, 0);
    pron_json_decimal(out, "sentences_read", (int32_t)summary->sentences_read, 0);
    pron_json_decimal(out, "mispronounced_words", (int32_t)summary->mispronounced_words, 0);
    pron_json_decimal(out, "duration", summary->duration_ms, 3);
    pron_json_optional(out, "score", summary->score, 1);
    pron_json_string(out, "grade", pron_grade_names[summary->grade]);
    pron_json_optional(out, "accuracy", summary->accuracy, 1);
    pron_json_optional(out, "tone", summary->tone, 1);
    pron_json_optional(out, "fluency", summary->fluency, 1);
    pron_json_optional(out, "prosody", summary->prosody, 1);
    pron_json_optional(out, "completeness", summary->completeness, 1);
    return pron_json_finish(out);
}

/* What is kept of each sentence of a passage, and the summary that they make. */
#ifndef PRON_RESULT_SUMMARY_H
#define PRON_RESULT_SUMMARY_H

#include "base/parameters.h"

#define PRON_SUMMED_SCORES 6

typedef struct pron_sentence_record {
    int16_t scores[PRON_SUMMED_SCORES]; /* means over `judged_slots` */
    uint16_t slots, judged_slots, mispronounced_words;
    bool is_handed_over;
} pron_sentence_record;

/* `result` is of so many slots. Its start replaces an earlier reading, and its rest adds to that. A
 * refusal replaces nothing. */
void pron_record_sentence(pron_sentence_record *record, const pron_result *result, uint32_t slots,
                          bool is_start);
/* Sets all but the duration. */
void pron_sum_up(pron_passage_summary *summary, const pron_sentence_record *records, uint32_t count,
                 const pron_parameters *parameters);

#endif

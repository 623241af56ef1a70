/* The public result, written once from what the stages found. No stage reads it back. */
#ifndef PRON_RESULT_REPORT_H
#define PRON_RESULT_REPORT_H

#include "judge/scores.h"

typedef struct pron_report {
    pron_result result;
    pron_word *words;
    pron_syllable *syllables;
    pron_phone *phones;
    pron_phrase *phrases;
    pron_strings strings;
    uint16_t *pitch_hz; /* NULL unless requested */
} pron_report;

/* `bounds` holds the largest counts of any script that may be reported. */
void pron_report_create(pron_report *report, pron_arena *arena, const pron_inventory *inventory,
                        const pron_script *bounds, uint32_t text_size, uint32_t max_insertions);
/* Writes all that is about the reading, and zeros for what is about the audio or the request. */
void pron_report_write(pron_report *report, const pron_evidence *evidence,
                       const pron_verdicts *verdicts, const pron_scores *scores,
                       const pron_parameters *parameters);
/* Adds the phrases, the pace and whether it was monotone to what is written. */
void pron_report_delivery(pron_report *report, const pron_evidence *evidence,
                          pron_strictness strictness);

#endif

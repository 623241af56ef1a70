/* The result's words, syllables and phones, laid out with their texts and times but no scores. */
#ifndef PRON_SCORE_REPORT_H
#define PRON_SCORE_REPORT_H

#include "miscue/insertions.h"
#include "stress/stress.h"

/* A syllable that was spoken, and where the judges put their findings. */
typedef struct pron_spoken {
    pron_word *word;
    pron_syllable *syllable;
    pron_phone *phones;
    const pron_script_syllable *source;
    uint16_t first_segment, slot;
    int16_t sound_margin_q8, tone_margin_q8;
    pron_stress_verdict stress; /* of its slot; the score is PRON_NONE if that is not judged */
} pron_spoken;

typedef struct pron_report {
    pron_result result;
    pron_word *words;
    pron_syllable *syllables;
    pron_phone *phones;
    pron_pause *pauses;
    pron_strings strings;
    pron_spoken *spoken;
    pron_syllable_span *spans; /* of the spoken syllables */
    int16_t *phone_margins_q8; /* by segment */
    uint32_t syllable_count, phone_count, spoken_count;
    uint32_t max_insertions, insertion_count;
    uint32_t spoken_slots, slot_count;
    int32_t speaking_ms;  /* in the text's own sounds */
    int32_t faltering_ms; /* in insertions and long pauses */
} pron_report;

/* `bounds` holds the largest counts of any script that may be reported. */
void pron_report_create(pron_report *report, pron_arena *arena, const pron_script *bounds,
                        uint32_t text_size, uint32_t max_ms);
/* Without a search, no insertions are looked for. */
void pron_report_lay_out(pron_report *report, const pron_evidence *evidence, pron_search *search,
                         pron_recogniser *recogniser, int32_t long_pause_ms);

/* The end of the run of spoken syllables, from `first`, that belong to one word. */
static inline uint32_t pron_end_of_word(const pron_report *report, uint32_t first) {
    uint32_t end = first + 1;
    while (end < report->spoken_count && report->spoken[end].word == report->spoken[first].word)
        end++;
    return end;
}

#endif

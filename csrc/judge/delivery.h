/* Intonation and pace. They need no memory, and change no score. */
#ifndef PRON_JUDGE_DELIVERY_H
#define PRON_JUDGE_DELIVERY_H

#include "evidence/evidence.h"

/* Whether a text was read, in a language whose pitch does not carry tones. */
static inline bool pron_has_intonation(const pron_evidence *evidence) {
    return PRON_HAS_ENGLISH && !evidence->utterance->inventory->syllable_count &&
           evidence->utterance->graph->script.phrase_count && evidence->outline->spoken_count;
}

/* A phrase ends at punctuation, or after a word with an arrow if another arrow comes before that.
 */
uint32_t pron_end_of_phrase(const pron_script *script, uint32_t first_word);
/* Of the script's words [first_word, end_word). Only a phrase with an arrow gets a verdict. */
pron_intonation pron_judge_intonation(const pron_evidence *evidence, uint32_t first_word,
                                      uint32_t end_word, pron_strictness strictness);
/* 1 or 0; PRON_NONE without intonation, or with too little voice to tell. */
int8_t pron_judge_monotone(const pron_evidence *evidence);
/* From the first word spoken to the last, pauses included. Mandarin counts syllables. PRON_NONE if
 * no words are known. */
int16_t pron_words_per_minute(const pron_evidence *evidence);

#endif

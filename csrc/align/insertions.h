/* Making sense of the speech that the search left between the slots. */
#ifndef PRON_ALIGN_INSERTIONS_H
#define PRON_ALIGN_INSERTIONS_H

#include "align/recognise.h"

#define PRON_INSERTION_SOUNDS 8
#define PRON_INSERTION_TEXT_BYTES 64 /* holds the names of that many sounds */

typedef struct pron_extra_speech {
    uint16_t start, end; /* steps */
    pron_insertion kind;
    uint16_t next_word;
    /* What was said: these words of the text, if it is all or a short run of them, or else these
     * syllables or phones. */
    uint16_t first_word, end_word;
    uint16_t sound_count, sounds[PRON_INSERTION_SOUNDS];
} pron_extra_speech;

/* Finds the next insertion in steps [from, end) of a gap. */
bool pron_next_insertion(const pron_utterance *utterance, uint32_t from, uint32_t end,
                         pron_extra_speech *found);
/* All the readings before the last one, as one repetition of the whole text. */
bool pron_find_earlier_try(const pron_utterance *utterance, pron_extra_speech *found);
/* Says what kind it is and what was said, given the word that follows it. */
void pron_classify_insertion(const pron_utterance *utterance, pron_search *search,
                             pron_recogniser *recogniser, uint32_t next_word,
                             pron_extra_speech *insertion);

#endif

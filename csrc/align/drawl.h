/* Slow speech is counted in syllables, and not in seconds. An acoustic model loses track of a long
 * vowel, above all a third tone with creak in the middle, and hears a second one or none. But a new
 * syllable needs a consonant or a break before it. */
#ifndef PRON_ALIGN_DRAWL_H
#define PRON_ALIGN_DRAWL_H

#include "align/utterance.h"

/* The learner's in steps [start, end), by their sound alone. Fast speech has more. */
uint32_t pron_count_syllables(const pron_utterance *utterance, uint32_t start, uint32_t end);
/* Where a slow slot runs on to a pause without a new syllable, gives it that sound, which would
 * otherwise be an insertion. Leaves the alignment out of date. */
void pron_extend_drawled(pron_utterance *utterance);

#endif

/* Where a step's level knows better than the acoustic model whether it is silent. */
#ifndef PRON_ALIGN_SILENCE_H
#define PRON_ALIGN_SILENCE_H

#include "align/utterance.h"

/* Zeros lie far from every Gaussian, and the nearest may well be a speech sound's. */
void pron_mend_digital_silence(pron_utterance *utterance, uint32_t step);

/* What a text asks for, from the most like speech. A lesson in phonics asks for sounds alone. */
typedef enum pron_asked { PRON_ASKS_WORDS, PRON_ASKS_VOWELS, PRON_ASKS_CONSONANTS } pron_asked;

pron_asked pron_what_is_asked(const pron_script *script, const pron_inventory *inventory);
/* To an acoustic model, a hiss or a held sound with no word around it is noise. Where the text asks
 * for one, a step that stands above the floor is therefore no silence, and only the phones compete.
 * True if it was taken for silence. */
bool pron_mend_lone_sound(pron_utterance *utterance, uint32_t step, pron_asked asked);

#endif

/* Where a step's level knows better than the acoustic model whether it is silent. */
#ifndef PRON_ALIGN_SILENCE_H
#define PRON_ALIGN_SILENCE_H

#include "align/utterance.h"

/* Zeros lie far from every Gaussian, and the nearest may well be a speech sound's. */
void pron_mend_digital_silence(pron_utterance *utterance, uint32_t step);

/* Whether the text asks for consonants alone, as a lesson in phonics does. */
bool pron_lacks_vowels(const pron_script *script, const pron_inventory *inventory);
/* To an acoustic model, a hiss with no vowel beside it is noise. For such a text, a step that
 * stands above the floor is therefore no silence, and only the phones compete. True if it was. */
bool pron_mend_lone_sound(pron_utterance *utterance, uint32_t step);

#endif

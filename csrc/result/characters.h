/* Which hanzi of a word each of its syllables stands for. */
#ifndef PRON_RESULT_CHARACTERS_H
#define PRON_RESULT_CHARACTERS_H

#include "base/strings.h"
#include "pron.h"

/* Names none where the two do not pair off, as in a number or in pinyin. */
void pron_name_characters(pron_syllable *syllables, uint32_t count, const char *word,
                          pron_strings *strings);

#endif

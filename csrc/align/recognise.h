/* Naming speech that has no text: free speech, and insertions. */
#ifndef PRON_ALIGN_RECOGNISE_H
#define PRON_ALIGN_RECOGNISE_H

#include "align/loop.h"
#include "align/syllable_ranks.h"
#include "align/utterance.h"
#include "base/strings.h"

typedef struct pron_recogniser {
    pron_loop loop;
    pron_syllable_ranker *ranker; /* borrowed */
} pron_recogniser;

void pron_recogniser_create(pron_recogniser *self, pron_arena *arena,
                            const pron_utterance *utterance, pron_syllable_ranker *ranker,
                            uint32_t max_steps);
/* Runs the loop alone, and leaves its phones in self->loop. */
void pron_recognise_phones(pron_recogniser *self, const pron_utterance *utterance, uint32_t start,
                           uint32_t end);
/* Lists at most `limit` syllables or phones of the loop's last run, and returns how many. */
uint32_t pron_list_sounds(pron_recogniser *self, const pron_utterance *utterance, uint16_t *sounds,
                          uint32_t limit);

/* Sets the counts of the largest script that free speech of this length can give. */
void pron_free_script_bounds(pron_script *script, const pron_inventory *inventory, uint32_t max_ms);
/* Fills a script, with counts as above, and its text, from the whole recording. */
void pron_recognise_script(pron_recogniser *self, const pron_utterance *utterance,
                           pron_script *script, pron_strings *text);

#endif

/* The costs of all the language's syllables over one span, and the ranks that follow from them.
 *
 * Each onset (the parts before the last) is run forwards once, and each final backwards once; a
 * syllable then costs one pass to find where its two meet best.
 */
#ifndef PRON_ALIGN_SYLLABLE_RANKS_H
#define PRON_ALIGN_SYLLABLE_RANKS_H

#include "align/trellis.h"
#include "base/arena.h"

typedef struct pron_syllable_plan pron_syllable_plan;

typedef struct pron_syllable_ranker {
    const pron_inventory *inventory;
    const pron_hmm_set *hmms;
    pron_syllable_plan *plans;
    int32_t *costs; /* of each syllable */
    int32_t *onsets, *final;
    int32_t *phone_costs;
    uint32_t onset_capacity;
    uint32_t shortest_span; /* 0 until the plans are made */
} pron_syllable_ranker;

typedef struct pron_standing {
    int32_t lead; /* the best rival's cost less the expected one's */
    uint16_t rank;
    uint16_t heard; /* a syllable; or a phone, or PRON_SILENCE for none */
    uint16_t rival; /* the best of the others, in the same terms */
} pron_standing;

void pron_syllable_ranker_create(pron_syllable_ranker *ranker, pron_arena *arena,
                                 const pron_inventory *inventory, const pron_hmm_set *hmms,
                                 uint32_t max_steps);
/* Fills the costs, which the next two calls read. Returns the best syllable. */
uint32_t pron_score_syllables(pron_syllable_ranker *ranker, const pron_trellis *trellis,
                              uint32_t start, uint32_t end);
pron_standing pron_syllable_standing(const pron_syllable_ranker *ranker, uint32_t syllable);
/* An initial or a final is judged by the best syllable that has it, whatever its other part. */
pron_standing pron_part_standing(const pron_syllable_ranker *ranker, uint32_t syllable,
                                 uint32_t part);

#endif

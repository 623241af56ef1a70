/* Recognition with no text: any phones in any order or, where the language ranks syllables, any
 * run of syllables in which each consonant leads to a nucleus. */
#ifndef PRON_ALIGN_LOOP_H
#define PRON_ALIGN_LOOP_H

#include "align/costs.h"
#include "base/arena.h"

typedef struct pron_loop_token pron_loop_token;
typedef struct pron_loop_end pron_loop_end;

typedef struct pron_loop {
    pron_loop_token *tokens;
    pron_loop_end *ends;
    /* What was recognised, silences left out. */
    uint8_t *phones;
    uint16_t *starts, *stops;
    uint32_t count;
} pron_loop;

void pron_loop_create(pron_loop *loop, pron_arena *arena, const pron_inventory *inventory,
                      const pron_hmm_set *hmms, uint32_t max_steps);
void pron_loop_run(pron_loop *loop, const pron_inventory *inventory, const pron_hmm_set *hmms,
                   const pron_costs *costs, const pron_trellis *trellis, uint32_t start,
                   uint32_t end);

#endif

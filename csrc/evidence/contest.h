/* One spoken phone against each of its rivals. This reads only the steps of its bout. */
#ifndef PRON_EVIDENCE_CONTEST_H
#define PRON_EVIDENCE_CONTEST_H

#include "evidence/bout.h"
#include "evidence/phone_ranks.h"

#define PRON_LONGEST_ODDS_Q10 (12 * 1024)

/* A rival's evidence is its log likelihood ratio over the best right reading, compressed. Its
 * weight and bias make that the log odds that it was said. */
typedef struct pron_claim {
    int16_t evidence_q10, odds_q10;
} pron_claim;

/* Costs are for one step. */
typedef struct pron_contest {
    pron_claim near, any;
    uint16_t near_rival;  /* the likeliest, or PRON_NO_RIVAL */
    int16_t accepted_q10; /* the evidence for another right reading; 0 if there is none */
    int16_t right_cost, near_cost;
    int16_t certainty_q8; /* the acoustic model's best log score */
    uint8_t place;
    bool is_by_pause;
    int16_t odds_q10; /* that the phone is wrong: by its margin, until the judge weighs it */
} pron_contest;

static inline int16_t pron_rivals_odds_q10(const pron_contest *contest) {
    return contest->near.odds_q10 > contest->any.odds_q10 ? contest->near.odds_q10
                                                          : contest->any.odds_q10;
}

/* `best_phone` is the best of all the others there. `evidence_q10`, unless NULL, gets a value for
 * each rival that is heard, which is how they are calibrated. */
pron_contest pron_hold_contest(const pron_rivals *rivals, const pron_bout *bout, uint8_t best_phone,
                               int16_t *evidence_q10);

#endif

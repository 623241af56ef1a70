/* What to tell the learner, the most important first, and not yet in words. */
#ifndef PRON_RESULT_TIPS_H
#define PRON_RESULT_TIPS_H

#include "result/units.h"

#define PRON_MOST_TIPS 5

typedef enum pron_tip_kind {
    PRON_TIP_RECORDING,
    PRON_TIP_MISCUE,
    PRON_TIP_FAULT,
    PRON_TIP_INTONATION,
    PRON_TIP_DELIVERY,
    PRON_TIP_GENERAL
} pron_tip_kind;

/* Within a rank, the lower score goes first. */
typedef enum pron_tip_rank {
    PRON_RANK_RECORDING,
    PRON_RANK_OMISSION,
    PRON_RANK_CROSS,
    PRON_RANK_MILD,
    PRON_RANK_DOUBT,
    PRON_RANK_CAUTION
} pron_tip_rank;

typedef struct pron_tip {
    pron_tip_kind kind;
    pron_tip_rank rank;
    int32_t score;
    const char *group, *name; /* of its line, unless it is about a fault */
    pron_fault fault;
    pron_unit unit; /* where it is worst; no word if it is about no place */
    bool is_shared; /* it is also about each other unit with the same fault or miscue */
    int32_t tenths; /* the seconds or the rate that its line gives */
} pron_tip;

typedef struct pron_tips {
    pron_tip items[PRON_MOST_TIPS];
    uint32_t count;
} pron_tips;

/* Never none for a grade below good. */
void pron_choose_tips(pron_tips *tips, const pron_result *result);
/* Keeps it if it is among the most important so far. */
void pron_offer_tip(pron_tips *tips, const pron_tip *tip);
/* On the status for `place` 0, and then on each warning, if there is something to say. */
#define PRON_REMARK_PLACES (1 + PRON_WARNING_COUNT)
bool pron_find_remark(const pron_result *result, uint32_t place, pron_tip *tip);
/* The one thing to say of a unit. */
pron_tip pron_tip_on(const pron_result *result, const pron_unit *unit);
/* Moves on to the next worst unit that the tip is about. Start from the tip's own. */
bool pron_next_place(const pron_result *result, const pron_tip *tip, pron_unit *unit);
/* Whether sandhi has changed its tone. */
bool pron_has_tone_change(const pron_unit *unit);

/* In delivery_tips.c: on pauses, pace, flow and melody. */
void pron_offer_delivery_tips(pron_tips *tips, const pron_result *result);

#endif

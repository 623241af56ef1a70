/* The pack's rules for reading in context (SAYS). A saying is a pattern over the text, and what to
 * say where it fits. tools/pron_tools/lexicon/sayings compiles them. */
#ifndef PRON_TEXT_SAYINGS_H
#define PRON_TEXT_SAYINGS_H

#include "text/pass.h"

/* A saying names those of these that must hold. */
#define PRON_IF_TAIWAN 1u
#define PRON_IF_MIXED_CASE 2u
#define PRON_IF_STARTS_WORD 4u
#define PRON_IF_ENDS_WORD 8u
#define PRON_IF_USUAL_SOUND 16u /* the lexicon has no other for the character in this word */
#define PRON_IF_NO_HANZI 32u    /* in the whole text */

#define PRON_MAX_MARKS 16
#define PRON_SEEN_CHARS 4

/* What the matcher needs of a character. */
typedef struct pron_seen_char {
    uint32_t code, folded;
    uint32_t place;      /* from which it was looked for: 2 * at + 1 + is_backwards, or 0 */
    uint16_t next, kind; /* where matching goes on, and its bit among a set's kinds */
} pron_seen_char;

typedef struct pron_saying {
    uint32_t trigger, start, facts;
    uint32_t entry;                 /* the next one to try, in the index */
    uint32_t end;                   /* of the text that it stands for */
    uint32_t action;                /* where that starts among the lexicon's values */
    uint16_t marks[PRON_MAX_MARKS]; /* places in the text, or phrases that the pattern picked */
    pron_seen_char seen[PRON_SEEN_CHARS]; /* all the patterns look at the same few */
} pron_saying;

/* Prepares to try the sayings that can start with `trigger`, at `start` in the text. */
void pron_sayings_begin(const pron_pass *pass, pron_saying *saying, uint32_t trigger,
                        uint32_t start, uint32_t facts);
/* Moves on to the next that fits. */
bool pron_sayings_next(const pron_pass *pass, pron_saying *saying);
/* 0 outside the section. */
uint32_t pron_saying_value(const pron_pass *pass, uint32_t index);

/* Reads what starts with `first` by a saying. Returns where the text goes on, or 0 if none fits. */
uint32_t pron_read_by_saying(pron_pass *pass, const pron_char *first);

#endif

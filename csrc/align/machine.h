/* Telling a machine's sound from a voice. A beep or a note of music holds its level or its pitch
 * more exactly than anyone can. */
#ifndef PRON_ALIGN_MACHINE_H
#define PRON_ALIGN_MACHINE_H

#include "align/utterance.h"

/* The last tone heard, while it rings on. Starts from all zeros. */
typedef struct pron_machine {
    int16_t level_db_q8;
    uint16_t frames_left;
} pron_machine;

/* How many of the track's last frames the newest one shows to be a machine's. */
uint32_t pron_machine_frames(pron_machine *machine, const pron_utterance *utterance);

#endif
